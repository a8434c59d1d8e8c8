"""The arithmetic that closes a case: r(l), v and g of "Steps" on the format's page.

Fractions are slow, so each number is held as an integer multiple of a stated unit. Nothing is
rounded, but for the one ceiling that the page has too.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from ..limits import check_room
from ..records import Combination, Number, Row
from .cases import Case
from .scope import Scope


class Goal(ABC):
    """To show that every cover, or in version 2 every plan, weighs `target` or more.

    The link at position l of the scope has the weight w(l) = `numerators[l] / denominator`.
    """

    def __init__(self, numerators: list[int], denominator: int, target: Number) -> None:
        self.target = target
        divisor = math.gcd(*numerators) or denominator  # So g is 1 if all weights are 0.
        self.g = Fraction(divisor, denominator)
        self.w_over_g = numerators if divisor == 1 else [n // divisor for n in numerators]
        self.ceil_target_over_g = math.ceil(target / self.g)

    @abstractmethod
    def position(self, link: int) -> int:
        """The link's position in the scope. Any other link is rejected."""

    @abstractmethod
    def evaluate(self, combination: Combination) -> "Evaluation":
        """Compute r(l) = w(l) - sum of y a(l), and the sum of y b."""


class CoverGoal(Goal):
    """The goal of version 1, whose steps may cite only the rows in `citable`."""

    def __init__(
        self,
        scope: Scope,
        citable: list[Row],
        numerators: list[int],
        denominator: int,
        target: Number,
    ) -> None:
        super().__init__(numerators, denominator, target)
        self.scope, self.citable = scope, citable

    def position(self, link: int) -> int:
        return self.scope.position(link)

    def evaluate(self, combination: Combination) -> "Evaluation":
        return _evaluate(self, combination)


@dataclass(frozen=True)
class Evaluation:
    """What one combination shows. `r`, `sum_yb` and each v are in units of g / `scale`."""

    goal: Goal
    scale: int
    r: list[int]  # r(l), by the link's position in the scope.
    sum_yb: int  # The sum over the rows of y b.

    def v(self, case: Case) -> int:
        """Start as if no link were fixed, and then correct the term of each fixed link."""
        all_free = self.sum_yb + sum(r for r in self.r if r < 0)
        return all_free + sum(self.gain_from_fixing(link, x) for link, x in case.items())

    def gain_from_fixing(self, position: int, x: int) -> int:
        """A free link adds min(r(l), 0) to v, and a link that is fixed to x adds r(l) x."""
        r = self.r[position]
        return r * x - min(r, 0)

    def rounded_up(self, v: int) -> Fraction:
        """g * ceil(v / g), in the weights' own unit."""
        return self.goal.g * ceil_divide(v, self.scale)

    def closes(self, v: int) -> bool:
        """Whether g * ceil(v / g) >= target. An integer reaches target / g just when it reaches
        the ceiling of that.
        """
        return ceil_divide(v, self.scale) >= self.goal.ceil_target_over_g


def _evaluate(goal: CoverGoal, combination: Combination) -> Evaluation:
    """Compute r(l) = w(l) - sum of y a(l), and the sum of y b.

    With y = unit * multiple, let A(l) be the sum of multiple * 2 a(l), and B that of
    multiple * 2 b. Both are integers. With unit / (2 g) = `factor` / `scale`,

        r(l)       = w(l) - A(l) unit / 2 = (scale * w(l) / g - factor * A(l)) * g / scale
        sum of y b = B unit / 2           = (factor * B) * g / scale

    The two brackets are the integers that are returned.
    """
    scope = goal.scope
    on_edges, on_links, doubled_b = _sum_of_doubled_rows(goal, combination)
    factor, scale = (combination.unit / goal.g / 2).as_integer_ratio()
    largest = max(chain(on_edges, on_links, goal.w_over_g))
    scope.budget.spend(len(on_edges) + len(on_links), factor, scale, largest, doubled_b)
    check_room(max(len(on_edges), len(on_links)), max(factor, scale), largest)

    along_path = scope.tree.path_sums(on_edges, scope.paths)
    r = [
        scale * w - factor * (from_edges + own)
        for w, from_edges, own in zip(goal.w_over_g, along_path, on_links, strict=True)
    ]
    return Evaluation(goal, scale, r, sum_yb=factor * doubled_b)


def _sum_of_doubled_rows(
    goal: CoverGoal, combination: Combination
) -> tuple[list[int], list[int], int]:
    """Add up each multiple times twice its row, as values on edges and on links, and a right side.

    As in a `DoubledRow`, a link's coefficient is its own value plus those of the edges it covers.
    """
    scope = goal.scope
    scope.budget.earn(len(combination.bridges) + len(combination.rows))
    on_edges, on_links, right_side = [0] * scope.tree.size, [0] * len(scope.links), 0
    edges = scope.edges([bridge for bridge, _ in combination.bridges])
    for edge, (_, multiple) in zip(edges, combination.bridges, strict=True):
        # Twice a cover row has 2 on each link through the bridge, and 2 on the right.
        on_edges[edge] += 2 * multiple
        right_side += 2 * multiple
    for index, multiple in combination.rows:
        row = scope.doubled_row(goal.citable, index)
        terms = 1 + len(row.edges) + len(row.positions)
        scope.budget.spend(terms, multiple, row.right_side, max(row.values, default=0))
        for edge in row.edges:
            on_edges[edge] += multiple
        for position, value in zip(row.positions, row.values, strict=True):
            on_links[position] += multiple * value
        right_side += multiple * row.right_side
    return on_edges, on_links, right_side


def ceil_divide(numerator: int, denominator: int) -> int:
    """Python's `//` rounds down, also below zero. The denominator is positive."""
    return (numerator + denominator - 1) // denominator
