"""Refuses a system on which a solver's processes cannot be contained."""

import os
import signal
from importlib import import_module

from tapcert.errors import SolverError

_MODULES = ("fcntl", "resource")
_NAMES = ((os, "killpg"), (os, "setsid"), (os, "wait"), (signal, "SIGKILL"), (signal, "SIGHUP"))


def require_posix(who: str) -> None:
    missing = [name for name in _MODULES if not _can_import(name)]
    missing += [f"{module.__name__}.{name}" for module, name in _NAMES if not hasattr(module, name)]
    if missing:
        raise SolverError(
            f"{who} needs a POSIX system, such as Linux, to end a solver's processes and to lock "
            f"its folder, and this Python has no {', '.join(missing)}. On Windows, run it in WSL"
        )


def _can_import(name: str) -> bool:
    try:
        import_module(name)
    except ImportError:
        return False
    return True
