"""Best-first branch and cut. Its tree proves the least bound of its leaves at any moment."""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from tapcert.connectivity.cutting.loop import CuttingPlaneLoop
from tapcert.connectivity.cutting.prices import Multiples, RowPrices
from tapcert.connectivity.cutting.relaxation import Solution
from tapcert.connectivity.cutting.size import ProofSize
from tapcert.model.tree import Mask
from tapcert.proof.prices import SCALE, Case

_MOST_STALLS = 2
_DIVE_EVERY = 20
_FIX_SHARE = 0.1
_PROBED_LINKS, _PROBE_PIVOTS, _RELIABLE = 8, 40, 2
_LEAST_GAIN = 1e-6


@dataclass(frozen=True)
class Fixing:
    """By `reason`, every plan with a link of `zero`, or without one of `one`, is too dear."""

    reason: Multiples
    zero: list[int]
    one: list[int]


@dataclass(eq=False)
class Subproblem:
    """A case, in which `reason` proves `bound`.

    Once it is split, it is narrowed by `fixing`, and has the `sides` without and with `link`.
    """

    bound: int
    reason: Multiples
    fixing: Fixing | None = None
    link: int = -1
    sides: list["Subproblem"] = field(default_factory=list)

    def improve(self, bound: int, reason: Multiples) -> None:
        if bound > self.bound:
            self.bound, self.reason = bound, reason


class BranchAndCut:
    def __init__(self, loop: CuttingPlaneLoop, root: Subproblem) -> None:
        case = loop.planner.case
        self._loop, self._incumbent = loop, loop.incumbent
        self._numbers, self._visited = count(), 0
        self._open: list[tuple[int, int, Subproblem, Case]] = []
        self._closed_at = self._incumbent.cost  # What the closed cases and the fixings prove.
        self._gains = np.zeros((2, len(case.taken)))  # Pseudocosts: sums, down and up.
        self._probes = np.zeros(len(case.taken), np.int64)
        self.size = ProofSize(loop.graph)
        self._push(root, case)

    @property
    def bound(self) -> int:
        return min(self._closed_at, self._open[0][0]) if self._open else self._closed_at

    def visit_next(self) -> None:
        """Close or split the open case of least bound."""
        loop = self._loop
        _, _, subproblem, case = heapq.heappop(self._open)
        self.size.add_step(subproblem.reason, -1)
        if not (case.free & loop.planner.optional).any():
            self._settle(subproblem, case)
        else:
            for solution in loop.rounds(case, _MOST_STALLS):
                subproblem.improve(solution.bound, solution.prices.multiples)
            if subproblem.bound < self._incumbent.target:
                self._split(subproblem, case, solution)
        if not subproblem.sides:
            self._closed_at = min(self._closed_at, subproblem.bound)
            self.size.add_step(subproblem.reason)

    def _settle(self, subproblem: Subproblem, case: Case) -> None:
        """With every link fixed, no float is needed: they are a plan, or miss some cut."""
        loop = self._loop
        reason: Multiples = {}
        if rows := loop.finder.violated(case.taken.astype(float), loop.deadline):
            reason = {rows[0]: SCALE * self._incumbent.target}
        else:
            self._incumbent.offer_plan(np.flatnonzero(case.taken))
        subproblem.improve(RowPrices.of(loop.graph, reason).bound(case), reason)

    def _split(self, subproblem: Subproblem, case: Case, solution: Solution) -> None:
        free = case.free & self._loop.planner.optional
        link = self._choose_link(free, solution)
        self._visited += 1
        if self._visited % _DIVE_EVERY == 0:
            self._loop.dive(case, solution)
        target, prices = self._incumbent.target, solution.prices
        room = (target - 1) * SCALE - solution.value
        free[link] = False
        zero = np.flatnonzero(free & (prices.reduced > max(room, 0))).tolist()
        one = np.flatnonzero(free & (prices.reduced < -max(room, 0))).tolist()
        if len(zero) + len(one) > _FIX_SHARE * free.sum():
            subproblem.fixing = Fixing(prices.multiples, zero, one)
            self.size.add_step(prices.multiples)
            self._closed_at = min(self._closed_at, target)
            case = case.narrowed(zero, one)
        subproblem.link = link
        for side in case.narrowed([link], []), case.narrowed([], [link]):
            subproblem.sides.append(Subproblem(subproblem.bound, subproblem.reason))
            self._push(subproblem.sides[-1], side)

    def _choose_link(self, free: Mask, solution: Solution) -> int:
        """The link whose two sides raise the bound most, by probing or by earlier probes."""
        links, x = solution.fractional, solution.x
        if not links.size:
            return int(np.where(free, x, -1).argmax())
        distances = np.stack([x[links], 1 - x[links]])
        usual = (self._gains.sum(axis=1) + _LEAST_GAIN) / max(1, self._probes.sum())
        probes = self._probes[links]
        rates = np.where(probes > 0, self._gains[:, links] / np.maximum(probes, 1), usual[:, None])
        gains = np.maximum(rates * distances, _LEAST_GAIN)
        promising = np.argsort(-gains.prod(axis=0), kind="stable")
        relaxation = self._loop.relaxation
        before = relaxation.program.objective()
        for i in promising[probes[promising] < _RELIABLE][:_PROBED_LINKS].tolist():
            column = int(relaxation.column_of[links[i]])
            after = [
                relaxation.program.probe(column, value, _PROBE_PIVOTS, self._loop.deadline)
                for value in (0, 1)
            ]
            gains[:, i] = np.maximum(np.array(after) - before, _LEAST_GAIN)
            if np.isfinite(after).all():
                self._gains[:, links[i]] += gains[:, i] / distances[:, i]
                self._probes[links[i]] += 1
        return int(links[gains.prod(axis=0).argmax()])

    def _push(self, subproblem: Subproblem, case: Case) -> None:
        """Of equal bounds the newest comes first, so that the search goes deep and finds plans."""
        self.size.add_step(subproblem.reason)
        heapq.heappush(self._open, (subproblem.bound, -next(self._numbers), subproblem, case))
