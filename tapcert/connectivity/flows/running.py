"""Runs a loop as plain Python until that has taken as long as loading its compiled form would.

Both ways give the same result, so the clock decides only the speed.
"""

import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

_SECONDS_PER_EDGE = 3e-5
_FEW_EDGES = 60  # On fewer, a call into compiled code takes as long as the loop.

_seconds_to_load = 1.0  # As the last loop took: an instant from the cache, and else seconds.
_interpreted_seconds: dict[Callable[..., None], float] = defaultdict(float)
_loaded: set[Callable[..., None]] = set()


def run_loop(loop: Callable[..., None], edges: int, *arguments: object) -> None:
    """`edges` tells how large the graph is."""
    global _seconds_to_load
    expected = _interpreted_seconds[loop] + edges * _SECONDS_PER_EDGE
    if edges <= _FEW_EDGES:
        loop(*map(_as_views, arguments))
    elif loop in _loaded:
        _compiled_runner(loop.__module__)(loop, *arguments)
    elif expected < _seconds_to_load:
        _interpreted_seconds[loop] += _timed(loop, *map(_as_views, arguments))
    else:
        _seconds_to_load = _timed(_compiled_runner(loop.__module__), loop, *arguments)
        _loaded.add(loop)


def _timed(function: Callable[..., None], *arguments: object) -> float:
    started = time.thread_time()
    function(*arguments)
    return time.thread_time() - started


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
