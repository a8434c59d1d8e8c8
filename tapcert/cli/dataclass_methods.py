"""Compiles the generated methods of tapcert's dataclasses when they are first called.

Before Python 3.13, a frozen dataclass compiles six methods one by one. A solve defines some fifty
such classes and calls little but `__init__`, so the other five took a tenth of a small run.
This wraps a private function of `dataclasses`, in versions of Python that no longer change, and
only in the command's own process. The methods are still the ones that `dataclasses` writes.
"""

import dataclasses
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

_Method = Callable[..., Any]


def defer_dataclass_methods() -> None:
    if sys.version_info < (3, 13):
        vars(dataclasses)["_create_fn"] = _deferring(vars(dataclasses)["_create_fn"])


def _deferring(create: Callable[..., _Method]) -> Callable[..., _Method]:
    def create_later(name: str, *source: Any, **scope: Any) -> _Method:
        module = (scope.get("globals") or {}).get("__name__", "")
        if name == "__init__" or not module.startswith("tapcert."):
            return create(name, *source, **scope)
        compiled = cache(lambda: create(name, *source, **scope))

        def method(*arguments: Any) -> Any:
            return compiled()(*arguments)

        method.__name__ = name
        return method

    return create_later
