"""Plants compiled modules in this process, and in every Python process that a test starts."""

import builtins
import marshal
import mmap
import os
import resource
from pathlib import Path

from tests.faults.planting import replace_on_import

VARIABLE = "TAPCERT_PLANTED"
MOST_PROBES = 2**14
_SECONDS_OF_A_SUBPROCESS = 40


def plant_everywhere(codes, folder):
    """Returns the bytes that probes set, which all those processes share."""
    (folder / "codes").write_bytes(marshal.dumps(codes))
    (folder / "probes").write_bytes(bytes(MOST_PROBES))
    (folder / "sitecustomize.py").write_text(f"import {__name__}\n{__name__}.inherit()\n")
    os.environ[VARIABLE] = str(folder)
    os.environ["PYTHONPATH"] += f"{os.pathsep}{folder}"
    return _plant(folder)


def inherit():
    _, hard = resource.getrlimit(resource.RLIMIT_CPU)
    resource.setrlimit(resource.RLIMIT_CPU, (_SECONDS_OF_A_SUBPROCESS, hard))
    _plant(Path(os.environ[VARIABLE]))


def _plant(folder):
    codes = marshal.loads((folder / "codes").read_bytes())
    replace_on_import(codes, lambda loader: codes[loader.name])
    with (folder / "probes").open("r+b") as file:
        builtins.__probes__ = mmap.mmap(file.fileno(), 0)
    return builtins.__probes__
