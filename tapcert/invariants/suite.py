"""A collection of named invariants about one kind of subject."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from tapcert.invariants.comparison import Comparison

Subject = TypeVar("Subject")
Check = Callable[[Subject], Iterable[Comparison]]


class Suite(Generic[Subject]):
    def __init__(self) -> None:
        self.checks: dict[str, Check[Subject]] = {}

    def invariant(self, name: str) -> Callable[[Check[Subject]], Check[Subject]]:
        """Register a check. Saved failures keep its name, so the name must never change."""

        def register(check: Check[Subject]) -> Check[Subject]:
            self.checks[name] = check
            return check

        return register
