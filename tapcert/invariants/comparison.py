"""An exact comparison that keeps both sides."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

Exact = int | Fraction

_RELATIONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}


@dataclass(frozen=True)
class Comparison:
    """One exact claim. It gives the verdict, the failure message and the slack."""

    what: str
    left: Exact
    relation: str
    right: Exact

    def __post_init__(self) -> None:
        if not isinstance(self.left, Exact) or not isinstance(self.right, Exact):
            raise TypeError(f"{self.what}: only integers and fractions decide")

    @property
    def holds(self) -> bool:
        return bool(_RELATIONS[self.relation](self.left, self.right))

    @property
    def slack(self) -> Exact:
        """Negative exactly when the comparison fails."""
        distance = max(self.left - self.right, self.right - self.left)
        return distance if self.holds else -distance

    def __str__(self) -> str:
        return f"{self.what}: expected {self.left} {self.relation} {self.right}"


def at_most(what: str, left: Exact, right: Exact) -> Comparison:
    return Comparison(what, left, "<=", right)


def at_least(what: str, left: Exact, right: Exact) -> Comparison:
    return Comparison(what, left, ">=", right)


def equal(what: str, left: Exact, right: Exact) -> Comparison:
    return Comparison(what, left, "==", right)


def none_of(what: str, offenders: Iterable[object]) -> Comparison:
    return equal(what, sum(1 for _ in offenders), 0)


def same(what: str, found: Iterable[object], due: Iterable[object]) -> Comparison:
    """Two collections have the same members. `what` names those that are in only one."""
    return none_of(what, set(found).symmetric_difference(due))


def at_most_over_root(what: str, left: Exact, right: Exact, k: int) -> Comparison:
    """left <= right / sqrt(k), for a right side that is not negative."""
    return at_most(f"{what}, squared", k * max(left, 0) ** 2, right**2)
