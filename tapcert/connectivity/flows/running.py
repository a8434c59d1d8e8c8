"""Runs a loop as plain Python until that has taken as long as loading Numba would.

Both ways give the same result, so the clock decides only the speed.
"""

import sys
import time
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

_SECONDS_TO_LOAD = 1.0
_SECONDS_PER_EDGE = 3e-5
_FEW_EDGES = 60  # On fewer, a call into compiled code takes as long as the loop.

_interpreted_seconds = 0.0


def run_loop(loop: Callable[..., None], edges: int, *arguments: object) -> None:
    """`edges` tells how large the graph is."""
    global _interpreted_seconds
    if edges <= _FEW_EDGES:
        loop(*map(_as_views, arguments))
    elif _interpreted_seconds + edges * _SECONDS_PER_EDGE < _SECONDS_TO_LOAD:
        started = time.monotonic()
        loop(*map(_as_views, arguments))
        _interpreted_seconds += time.monotonic() - started
    else:
        _interpreted_seconds = _SECONDS_TO_LOAD
        _compiled_runner(loop.__module__)(loop, *arguments)


def _as_views(argument: Any) -> Any:
    """Python reads a memory view several times faster than an array."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_as_views, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument


@cache
def _compiled_runner(module: str) -> Callable[..., None]:
    """A module of loops lists the functions that they call as `SUBROUTINES`."""
    from tapcert.search.compiled.compiling import run_compiled, subroutine

    for function in sys.modules[module].SUBROUTINES:
        subroutine(function)
    return run_compiled
