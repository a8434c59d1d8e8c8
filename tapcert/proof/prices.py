"""Dual prices, which are integer multipliers of rows, and the lower bound that they prove."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.lp.cuts.cut import Cut, combined
from tapcert.model.problem import Problem
from tapcert.model.tree import Mask

# A price is an integer multiple of 1 / SCALE of a cost unit. Duals tend to have small
# denominators, and this scale represents those exactly.
SCALE = 2**8 * 3**2 * 5 * 7 * 11 * 13

Exact = NDArray[Any]  # An array of Python's integers, which cannot overflow.


@dataclass(frozen=True, eq=False)
class Case:
    """A case of branch and bound: the covers with all of `taken`, and only links of `allowed`."""

    taken: Mask
    allowed: Mask

    @classmethod
    def every_cover(cls, problem: Problem) -> "Case":
        return cls(np.zeros(len(problem.costs), bool), np.ones(len(problem.costs), bool))

    @property
    def free(self) -> Mask:
        return self.allowed & ~self.taken

    def narrowed(self, zero: list[int], one: list[int]) -> "Case":
        taken, allowed = self.taken.copy(), self.allowed.copy()
        taken[one], allowed[zero] = True, False
        return Case(taken, allowed)


@dataclass(frozen=True, eq=False)
class Prices:
    """A dual price for each cover row and each cut.

    Multiply each row by its price, and add them up. The sum has the right side `right_side`. A
    link's `reduced` cost is its cost minus its coefficient in the sum.
    """

    edges: Exact
    cuts: dict[Cut, int]
    reduced: Exact
    right_side: int

    @classmethod
    def of(cls, problem: Problem, edges: Exact, cuts: dict[Cut, int]) -> "Prices":
        coefficients, right_side = combined(problem, edges, cuts)
        return cls(edges, cuts, np.array(problem.costs, object) * SCALE - coefficients, right_side)

    def value(self, case: Case) -> int:
        """Return SCALE times a lower bound on the cost of every cover in the case."""
        return self.right_side + int(
            self.reduced[case.taken | (case.allowed & (self.reduced < 0))].sum()
        )

    def bound(self, case: Case) -> int:
        """Return that lower bound in cost units. It is rounded up, as costs are integers."""
        return -(-self.value(case) // SCALE)
