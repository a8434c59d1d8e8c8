"""Turns the duals that HiGHS finds in floats into exact prices, by iterative refinement.

Floats cannot tell 10**17 from 10**17 + 1. So once the gap is small compared with the costs, we
subtract the exact duals found so far from the costs, scale up what is left, and solve again. The
new duals are then added to the old ones as a correction.
"""

from dataclasses import dataclass

import numpy as np

from tapcert.lp.covering import CoveringProgram, Point
from tapcert.lp.cuts.cut import Cut, summed_coefficients
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, ints
from tapcert.proof.prices import SCALE, Case, Exact, Prices

_LARGEST_COST = 2**20
_LARGEST_DUAL = 2.0**36
_HEADROOM = 2**8


@dataclass(frozen=True, eq=False)
class Refinement:
    """One level of iterative refinement: the exact `prices` that the next solve corrects.

    The solve may lower each price by at most `cap`, and the costs that HiGHS gets are clipped at
    `cap`.
    """

    prices: Prices
    cap: int

    @classmethod
    def initial(cls, problem: Problem, ceiling: int) -> "Refinement":
        """The first level, where every price is 0. `ceiling` is the cost of some cover."""
        nothing = Prices.of(problem, np.zeros(problem.tree.size, object), {})
        return cls(nothing, min(max(problem.costs), ceiling * _HEADROOM) * SCALE)

    @property
    def unit(self) -> int:
        """The exact cost that is passed to HiGHS as 1."""
        return max(1, self.cap // (SCALE * _LARGEST_COST))

    def to_floats(self, exact: Exact) -> Floats:
        return np.array(np.clip(exact, -self.cap, self.cap) / (SCALE * self.unit), float)

    def to_exact(self, floats: Floats) -> Exact:
        multiples = ints(np.rint(np.clip(floats, 0, _LARGEST_DUAL) * SCALE))
        prices: Exact = multiples.astype(object) * self.unit
        return prices

    def corrected(self, problem: Problem, point: Point) -> Prices:
        """The exact prices after the solve that gave `point`."""
        base, cap = self.prices, self.cap
        edges = self.to_exact(point.edge_prices) + np.maximum(base.edges - cap, 0)
        edges[0] = 0
        cuts = {cut: price - cap for cut, price in base.cuts.items() if price > cap}
        found = self.to_exact(np.array(list(point.cut_prices.values())))
        for cut, price in zip(point.cut_prices, found.tolist(), strict=True):
            if price:
                cuts[cut] = cuts.get(cut, 0) + price
        return Prices.of(problem, edges, cuts)


class Relaxation:
    """The covering LP at one level of refinement. Each solve gives exact dual prices."""

    def __init__(self, problem: Problem, ceiling: int) -> None:
        self.problem = problem
        self.program = CoveringProgram(problem)
        self._set_refinement(Refinement.initial(problem, ceiling))

    def needs_refinement(self, gap: int) -> bool:
        """Whether `gap` is so small that a new level would give HiGHS much finer costs."""
        return self.refinement.unit > 1 and gap * _HEADROOM**2 < self.refinement.cap

    def refine(self, prices: Prices, gap: int) -> None:
        self._set_refinement(Refinement(prices, gap * _HEADROOM))

    def restore(self, refinement: Refinement) -> None:
        if refinement is not self.refinement:
            self._set_refinement(refinement)

    def solve(self, case: Case, deadline: Deadline) -> tuple[Point, Prices]:
        self.program.restrict(case.taken, case.allowed)
        point = self.program.solve(deadline)
        return point, self.refinement.corrected(self.problem, point)

    def _set_refinement(self, refinement: Refinement) -> None:
        self.refinement, prices = refinement, refinement.prices
        # The LP has no variable for a cut's surplus, so the cut's price is added to the costs of
        # the variables in the cut.
        floats = refinement.to_floats(np.array(list(prices.cuts.values()), object))
        cuts: dict[Cut, float] = dict(zip(prices.cuts, floats.tolist(), strict=True))
        on_links, on_edges = summed_coefficients(self.problem, cuts, float)
        self.program.set_costs(
            refinement.to_floats(prices.reduced) + on_links,
            refinement.to_floats(prices.edges) + on_edges,
        )
