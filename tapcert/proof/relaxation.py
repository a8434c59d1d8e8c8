"""Turns the duals that HiGHS finds in floats into bounds that hold in integers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.lp.covering import CoveringProgram, Cut
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Mask, ints

Exact = NDArray[Any]
BITS = 24
_FLOAT_BITS = 20
_CLIP_BITS = 8


@dataclass(frozen=True, eq=False)
class Prices:
    """Multipliers and reduced costs in units of 2**-BITS. `paid` is what the rows demand."""

    edges: Exact
    cuts: Exact
    reduced: Exact
    paid: int

    def value(self, lower: Mask, upper: Mask) -> int:
        return self.paid + int(self.reduced[lower | (upper & (self.reduced < 0))].sum())


@dataclass(frozen=True, eq=False)
class Zoom:
    """HiGHS minimises what `prices` leave unpaid, clipped at `cap` and divided by 2**shift."""

    prices: Prices
    cap: int
    shift: int


class Relaxation:
    def __init__(self, problem: Problem, ceiling: int) -> None:
        self.problem = problem
        self.cuts: list[Cut] = []
        self._program = CoveringProgram(problem)
        self._costs = np.array(problem.costs, object) << BITS
        nothing = self.price(np.zeros(problem.tree.size, object), np.zeros(0, object))
        self.zoom_in(nothing, min(max(problem.costs), ceiling) << BITS)

    def add(self, cuts: list[Cut]) -> None:
        self.cuts += cuts
        self._program.add(cuts)

    def zoom_in(self, prices: Prices, gap: int) -> None:
        cap = gap << _CLIP_BITS
        self._charge(Zoom(prices, cap, max(BITS, cap.bit_length() - _FLOAT_BITS)))

    def restore(self, zoom: Zoom) -> None:
        if zoom is not self.zoom:
            self._charge(zoom)

    def solve(self, lower: Mask, upper: Mask, deadline: Deadline) -> tuple[Floats, Prices]:
        self._program.restrict(lower, upper)
        point = self._program.solve(deadline)
        base = self.zoom.prices
        edges = self._exact(point.edge_prices, base.edges)
        edges[0] = 0
        return point.x, self.price(edges, self._exact(point.cut_prices, base.cuts))

    def price(self, edges: Exact, cuts: Exact) -> Prices:
        along, reduced, paid = edges.copy(), self._costs.copy(), 0
        for index in np.flatnonzero(cuts).tolist():
            cut, price = self.cuts[index], cuts[index]
            along[cut.edges] += price
            reduced[cut.links] -= price * cut.weights.astype(object)
            paid += price * cut.bound
        return Prices(edges, cuts, reduced - self.problem.path_sums(along), paid + along.sum())

    def _charge(self, zoom: Zoom) -> None:
        self.zoom, prices = zoom, zoom.prices
        self._program.charge(
            *(
                (np.maximum(np.minimum(part, zoom.cap), -zoom.cap) / (1 << zoom.shift)).astype(
                    float
                )
                for part in (prices.reduced, prices.edges, prices.cuts)
            )
        )

    def _exact(self, floats: Floats, base: Exact) -> Exact:
        floats = np.clip(np.nan_to_num(floats), 0, 2.0**36)
        exact = ints(np.rint(floats * 2.0**BITS)).astype(object) << (self.zoom.shift - BITS)
        exact[: len(base)] += np.maximum(base - self.zoom.cap, 0)
        return exact
