"""Compiles a loop, or loads it from Numba's cache."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# No loop allocates, so none needs Numba's counting of references, which is slow.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
_compiled: dict[Callable[..., Any], Any] = {}


def subroutine(function: Function) -> Function:
    """Let compiled loops call the function."""
    register_jitable(forceinline=True, **_OPTIONS)(function)
    return function


def run_compiled(function: Callable[..., None], *arguments: object) -> None:
    """Every call of one function must pass arguments of the same types."""
    if function not in _compiled:
        signature = tuple(map(numba.typeof, arguments))
        try:
            _compiled[function] = numba.njit(signature, cache=True, **_OPTIONS)(function)
        except Exception:  # The cache is unwritable, full or damaged.
            _compiled[function] = numba.njit(signature, **_OPTIONS)(function)
    _compiled[function](*arguments)
