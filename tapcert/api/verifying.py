"""Hands files and folders to the verifier, and loads no solver."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tapcert.errors import InputError, printable, shown
from tapcert.verifier import Verdict, verify_document, verify_file
from tapcert.verifier.syntax.grammar import parse_instance
from tapcert.verifier.syntax.reading import FileName, read_json
from tapcert.verifier.verdict import CheckError, FormatError

if TYPE_CHECKING:
    from tapcert.model.instance import Instance

_SUFFIXES = (".cert.json", ".cert.json.gz")

_BYTES_PER_WORKER = 500_000  # Less is checked sooner than a process starts.
_BYTES_PER_OPENING = 2000
_GZIP_RATIO = 4


class PlainJson(str):
    """The name of a file that has passed `verifier_reads`, and need not be parsed for it again."""


def verify(path: FileName, instance: "FileName | Instance | None" = None) -> Verdict:
    """Judge the certificate at `path`. The verdict is truthy when it is valid.

    A false, malformed or missing certificate raises nothing: the verdict gives the reason.
    With `instance`, the certificate must also be about that file, or about an `Instance` such as
    `read` returns. A malformed file raises `InputError`.

    >>> verdict = verify("no-such-file.cert.json")
    >>> verdict.valid, verdict.code
    (False, 'unreadable')
    """
    own = _read_if_needed(instance)
    with _as_plain_json(own) as plain:
        verdict = _verify_one(Path(path), plain)
    _refuse_what_solve_would([verdict], own)
    return verdict


def verify_paths(
    paths: Iterable[Path], instance: "FileName | Instance | None" = None
) -> list[tuple[Path, Verdict]]:
    """Judge files, and the certificates anywhere under folders, on every core when that pays."""
    named = list(paths)
    files = [file for path in named for file in _certificates_under(path) or [path]]
    # A pipe that nobody named may never be written to, and reading it would wait for ever.
    pipes = {file for file in set(files).difference(named) if _is_stream(file)}
    workers = min(_cores(), len(files), sum(map(_effort, files)) // _BYTES_PER_WORKER)
    own = _read_if_needed(instance)
    with _as_plain_json(own) as plain:
        if workers < 2 or not all(map(_is_file, files)):
            refusal = Verdict(False, "not a regular file", "unreadable", 2)
            verdicts = [refusal if file in pipes else _verify_one(file, plain) for file in files]
        else:
            verdicts = _verify_in_parallel(files, plain, workers)
    _refuse_what_solve_would(verdicts, own)
    return list(zip(files, verdicts, strict=True))


def read_certificate(
    path: FileName, instance: "FileName | Instance | None" = None
) -> tuple[Any, Verdict]:
    """The document and its verdict from one reading, so that both are about the same bytes."""
    try:
        document = read_json(path)
    except CheckError as error:
        raise InputError(f"{printable(str(path))}: {error.reason}") from None
    own = _read_if_needed(instance)
    with _as_plain_json(own) as plain:
        verdict = verify_document(document, plain)
    _refuse_what_solve_would([verdict], own)
    return document, verdict


def _verify_one(path: Path, instance: FileName | None) -> Verdict:
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises for a name that is too long.
        reason = f"a folder, where no *{_SUFFIXES[0]} or *{_SUFFIXES[1]} was read"
        return Verdict(False, reason, "unreadable", 2)
    return verify_file(path, instance)


def _verify_in_parallel(
    files: list[Path], instance: FileName | None, workers: int
) -> list[Verdict]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    chunk = 1 + len(files) // (16 * workers)
    # A name such as /dev/fd/5 means another file in another process.
    targets = [file.resolve() for file in files]
    target = instance and os.path.realpath(instance)
    try:
        with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
            return list(pool.map(_verify_one, targets, repeat(target), chunksize=chunk))
    except (BrokenProcessPool, OSError):
        # A worker was killed, or none could start: one process needs the least memory.
        return [_verify_one(file, instance) for file in files]


def _certificates_under(folder: Path) -> list[Path]:
    """A subfolder that cannot be listed is returned too, so that it fails in plain sight."""
    found: list[Path] = []
    seen = set()
    walk = os.walk(folder, onerror=lambda e: found.append(Path(e.filename)), followlinks=True)
    for parent, subfolders, names in walk:
        if (target := os.path.realpath(parent)) in seen:
            subfolders.clear()
            continue
        seen.add(target)
        subfolders.sort()
        found.extend(Path(parent, name) for name in names if name.endswith(_SUFFIXES))
    return sorted(found)


def _is_file(path: FileName) -> bool:
    """Whether any process can open it, any number of times."""
    # Unlike Path's methods, these raise nothing for a name that is too long.
    return os.path.isfile(path) and os.path.isfile(os.path.realpath(path))  # noqa: PTH113


def _is_stream(path: FileName) -> bool:
    return os.path.exists(path) and not (os.path.isdir(path) or _is_file(path))  # noqa: PTH110, PTH112


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _effort(file: Path) -> int:
    try:
        return _BYTES_PER_OPENING + file.stat().st_size * (
            _GZIP_RATIO if file.suffix == ".gz" else 1
        )
    except OSError:
        return 0


def _read_if_needed(instance: "FileName | Instance | None") -> "FileName | Instance | None":
    """The verifier reads JSON instances itself. Other files pass through the solver's readers."""
    if not isinstance(instance, str | os.PathLike) or verifier_reads(instance):
        return instance
    from tapcert.inputs.reading import read_instance

    return read_instance(instance)


@contextmanager
def _as_plain_json(instance: "FileName | Instance | None") -> Iterator[FileName | None]:
    if instance is None or isinstance(instance, str | os.PathLike):
        yield instance
        return
    from tempfile import TemporaryDirectory

    from tapcert.outputs.certificate import instance_as_json

    with TemporaryDirectory(prefix="tapcert-") as folder:
        plain = Path(folder, "instance.json")
        plain.write_text(json.dumps({**instance_as_json(instance), "nodes": list(instance.nodes)}))
        yield plain


def _refuse_what_solve_would(verdicts: list[Verdict], own: "FileName | Instance | None") -> None:
    """A reading that `solve` would refuse for a certificate's connectivity cannot confirm it."""
    if own is None or isinstance(own, str | os.PathLike):
        return
    if any(verdict.valid and verdict.version == 1 for verdict in verdicts):
        _refuse_isolated_nodes(own)
    for verdict in verdicts:
        if verdict.valid and verdict.version > 1 and own.provenance:
            own.provenance.refuse_doubts(verdict.connectivity)


def _refuse_isolated_nodes(instance: "Instance") -> None:
    """The edges of version 1 cannot show them, so the verifier has compared a smaller network."""
    joined = set(chain.from_iterable(instance.edges))
    are_optional = instance.provenance and instance.provenance.has_optional_nodes
    if len(instance.nodes) > max(len(joined), 1) and not are_optional:
        node = next(node for node in instance.nodes if node not in joined)
        raise InputError(f"the instance is not connected: node {shown(node)} has no edge")


def verifier_reads(instance: FileName) -> bool:
    """Whether the file needs no reader but the verifier's, which cannot read a pipe twice."""
    if isinstance(instance, PlainJson):
        return True
    if not _is_file(instance):
        return not _is_stream(instance)
    try:
        parse_instance(read_json(instance))
    except FormatError:
        return False
    return True
