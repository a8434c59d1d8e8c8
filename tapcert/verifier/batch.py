"""Checks files and folders, on every core when that pays."""

import os
from collections.abc import Iterable
from itertools import repeat
from pathlib import Path
from types import SimpleNamespace as Record

from .claim import verify_against
from .reading import FileName
from .verdict import Verdict

_BYTES_PER_WORKER = 500_000  # Less is checked sooner than a process starts.


def verify_paths(
    paths: Iterable[FileName], instance: FileName | Record | None = None
) -> list[tuple[Path, Verdict]]:
    files = [file for path in paths for file in _certificates(Path(path)) or [Path(path)]]
    work = sum(file.stat().st_size + 2000 for file in files if os.access(file, os.R_OK))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = min(cores or 1, len(files), work // _BYTES_PER_WORKER)
    if workers < 2:
        return [(file, verify_against(file, instance)) for file in files]
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        chunk = 1 + len(files) // (16 * workers)
        verdicts = pool.map(verify_against, files, repeat(instance), chunksize=chunk)
        return list(zip(files, verdicts, strict=True))


def _certificates(folder: Path) -> list[Path]:
    """A subfolder that cannot be listed is returned too, so that it fails in plain sight."""
    found: list[Path] = []
    for parent, _, names in os.walk(folder, onerror=lambda e: found.append(Path(e.filename))):
        found.extend(Path(parent, n) for n in names if n.endswith((".cert.json", ".cert.json.gz")))
    return sorted(found)


def line(path: Path, verdict: Verdict) -> str:
    name = str(path) if str(path).isprintable() else ascii(str(path))
    return f"{name}: {('valid', 'INVALID', 'REFUSED')[verdict.exit_code]}: {verdict.reason}"
