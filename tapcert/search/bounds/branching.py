"""Depth-first branch and cut, which closes the gap that cutting planes leave."""

from fractions import Fraction

import numpy as np

from tapcert.lp.covering import Point
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.row_table import RowTable
from tapcert.proof.steps import Branch, Combine, Fix, Proof, Step
from tapcert.search.bounds.cutting_planes import CuttingPlaneLoop
from tapcert.search.bounds.refinement import Refinement

_MAX_STALLS = 2
_DIVE_EVERY = 8
_FIX_SHARE = 0.25

Task = Step | tuple[Case, Prices, Refinement]


class BranchAndCut:
    """Explores the case that takes a link first, because that finds covers sooner.

    A proof lists the case without the link first, so the steps are collected in reverse order.
    """

    def __init__(self, loop: CuttingPlaneLoop) -> None:
        self._loop, self._incumbent = loop, loop.incumbent
        self._problem = loop.incumbent.problem
        self._table = RowTable(self._problem)
        self._visited = 0

    def prove(self, prices: Prices, max_cases: int) -> Proof | None:
        """Return a proof of the target, or None if time runs out or it needs too many cases."""
        relaxation = self._loop.relaxation
        refinement = relaxation.refinement
        steps: list[Step] = []
        tasks: list[Task] = [(Case.every_cover(self._problem), prices, refinement)]
        while tasks:
            task = tasks.pop()
            if not isinstance(task, tuple):
                steps.append(task)
            elif self._visited < max_cases and not self._loop.deadline.expired:
                tasks += self._visit(*task)
            else:
                relaxation.restore(refinement)
                return None
        return Proof(self._incumbent.target, steps[::-1], self._table.rows)

    def _visit(self, case: Case, prices: Prices, refinement: Refinement) -> list[Task]:
        self._visited += 1
        loop, problem = self._loop, self._problem
        if missed := problem.uncovered(np.flatnonzero(case.allowed)):
            bridge = int(problem.edge_ids[missed[0]])
            return [Combine(Fraction(self._incumbent.target), [(bridge, 1)])]
        if not case.free.any():
            self._incumbent.offer_cover(np.flatnonzero(case.taken).tolist())
            return [Combine(Fraction(1), [])]
        if loop.closes(case, prices):
            return [self._table.combine(prices)]
        loop.relaxation.restore(refinement)
        *_, last = loop.rounds(case, prices, _MAX_STALLS)
        if self._visited % _DIVE_EVERY == 0:
            loop.dive(last.point)
        if loop.closes(case, last.prices):
            return [self._table.combine(last.prices)]
        return self._split(case, last.point, last.prices)

    def _split(self, case: Case, point: Point, prices: Prices) -> list[Task]:
        """Fix links if that settles enough of them, or else branch on the most fractional."""
        ids, refinement = self._problem.link_ids, self._loop.relaxation.refinement
        zero, one = self._fixable(case, prices)
        if len(zero) + len(one) >= _FIX_SHARE * case.free.sum():
            fix = Fix(self._table.combine(prices), ids[zero].tolist(), ids[one].tolist())
            return [fix, (case.narrowed(zero, one), prices, refinement)]
        link = int(np.where(case.free, np.minimum(point.x, 1 - point.x), -np.inf).argmax())
        sides = case.narrowed([link], []), case.narrowed([], [link])
        return [Branch(int(ids[link])), *((side, prices, refinement) for side in sides)]

    def _fixable(self, case: Case, prices: Prices) -> tuple[list[int], list[int]]:
        """Find the links that reduced-cost fixing sets to 0, and those that it sets to 1.

        No cover cheaper than the target has one of the former, or lacks one of the latter.
        """
        room = (self._incumbent.target - 1) * SCALE - prices.value(case)
        zero, one = case.free & (prices.reduced > room), case.free & (prices.reduced < -room)
        return np.flatnonzero(zero).tolist(), np.flatnonzero(one).tolist()
