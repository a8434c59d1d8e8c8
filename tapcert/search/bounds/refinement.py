"""Turns the duals that HiGHS finds in floats into prices that hold in integers.

Floats cannot tell 10**17 from 10**17 + 1. So once the gap is small beside the costs, HiGHS
gets only what the prices so far leave unpaid, magnified. Its answer corrects those prices.
"""

from dataclasses import dataclass

import numpy as np

from tapcert.lp.covering import CoveringProgram, Point
from tapcert.lp.cuts.cut import Cut, spread
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, ints
from tapcert.proof.prices import SCALE, Case, Exact, Prices

_LARGEST_COST = 2**20
_LARGEST_DUAL = 2.0**36
_HEADROOM = 2**8


@dataclass(frozen=True, eq=False)
class Zoom:
    """HiGHS may lower each of `prices` by `cap` at most, and sees no cost beyond `cap`."""

    prices: Prices
    cap: int

    @classmethod
    def outermost(cls, problem: Problem, ceiling: int) -> "Zoom":
        """With no prices yet. `ceiling` is the cost of some cover."""
        nothing = Prices.of(problem, np.zeros(problem.tree.size, object), {})
        return cls(nothing, min(max(problem.costs), ceiling * _HEADROOM) * SCALE)

    @property
    def step(self) -> int:
        """The cost that HiGHS sees as 1."""
        return max(1, self.cap // (SCALE * _LARGEST_COST))

    def seen(self, exact: Exact) -> Floats:
        return np.array(np.clip(exact, -self.cap, self.cap) / (SCALE * self.step), float)

    def exact(self, seen: Floats) -> Exact:
        steps = ints(np.rint(np.clip(seen, 0, _LARGEST_DUAL) * SCALE))
        prices: Exact = steps.astype(object) * self.step
        return prices


class Relaxation:
    def __init__(self, problem: Problem, ceiling: int) -> None:
        self.problem = problem
        self.program = CoveringProgram(problem)
        self._charge(Zoom.outermost(problem, ceiling))

    def is_too_coarse(self, gap: int) -> bool:
        """Whether zooming in on `gap` would show HiGHS much finer costs."""
        return self.zoom.step > 1 and gap * _HEADROOM**2 < self.zoom.cap

    def zoom_in(self, prices: Prices, gap: int) -> None:
        self._charge(Zoom(prices, gap * _HEADROOM))

    def restore(self, zoom: Zoom) -> None:
        if zoom is not self.zoom:
            self._charge(zoom)

    def solve(self, case: Case, deadline: Deadline) -> tuple[Point, Prices]:
        self.program.restrict(case.taken, case.allowed)
        point = self.program.solve(deadline)
        zoom, base = self.zoom, self.zoom.prices
        edges = zoom.exact(point.edge_prices) + np.maximum(base.edges - zoom.cap, 0)
        edges[0] = 0
        cuts = {cut: price - zoom.cap for cut, price in base.cuts.items() if price > zoom.cap}
        found = zoom.exact(np.array(list(point.cut_prices.values())))
        for cut, price in zip(point.cut_prices, found.tolist(), strict=True):
            if price:
                cuts[cut] = cuts.get(cut, 0) + price
        return point, Prices.of(self.problem, edges, cuts)

    def _charge(self, zoom: Zoom) -> None:
        self.zoom, prices = zoom, zoom.prices
        # A cut's surplus has no column, so its price is spread over the cut's terms.
        seen = zoom.seen(np.array(list(prices.cuts.values()), object))
        cuts: dict[Cut, float] = dict(zip(prices.cuts, seen.tolist(), strict=True))
        on_links, on_edges = spread(self.problem, cuts, float)
        self.program.charge(
            zoom.seen(prices.reduced) + on_links, zoom.seen(prices.edges) + on_edges
        )
