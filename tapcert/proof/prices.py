"""Multipliers of rows in integers, and the bound that they prove."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.lp.cuts.cut import Cut, combined
from tapcert.model.problem import Problem
from tapcert.model.tree import Mask

# Prices count 1/SCALE of a cost. Duals tend to have small denominators, which this keeps exact.
SCALE = 2**8 * 3**2 * 5 * 7 * 11 * 13

Exact = NDArray[Any]  # Python's integers, which cannot overflow.


@dataclass(frozen=True, eq=False)
class Case:
    """The covers that have every link of `taken` and only links of `allowed`."""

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
    """The rows, times their prices, demand `paid` and leave each link its `reduced` cost."""

    edges: Exact
    cuts: dict[Cut, int]
    reduced: Exact
    paid: int

    @classmethod
    def of(cls, problem: Problem, edges: Exact, cuts: dict[Cut, int]) -> "Prices":
        charged, paid = combined(problem, edges, cuts)
        return cls(edges, cuts, np.array(problem.costs, object) * SCALE - charged, paid)

    def value(self, case: Case) -> int:
        """No cover of the case costs less than this over SCALE."""
        return self.paid + int(self.reduced[case.taken | (case.allowed & (self.reduced < 0))].sum())

    def bound(self, case: Case) -> int:
        return -(-self.value(case) // SCALE)
