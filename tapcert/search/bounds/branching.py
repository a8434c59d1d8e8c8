"""Branch and cut, depth first, for the gap that cuts alone leave."""

from fractions import Fraction

import numpy as np

from tapcert.lp.covering import Point
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.row_table import RowTable
from tapcert.proof.steps import Branch, Combine, Fix, Proof, Step
from tapcert.search.bounds.cutting_planes import Bounder
from tapcert.search.bounds.refinement import Zoom

_PATIENCE = 2
_DIVE_EVERY = 8
_FIX_SHARE = 0.25

Task = Step | tuple[Case, Prices, Zoom]


class Brancher:
    """Takes each link before it drops it, as that finds covers sooner.

    A proof lists the cases the other way round, so the steps are gathered last to first.
    """

    def __init__(self, bounder: Bounder) -> None:
        self._bounder, self._standing = bounder, bounder.standing
        self._problem = bounder.standing.problem
        self._table = RowTable(self._problem)
        self._visited = 0

    def prove(self, prices: Prices, max_cases: int) -> Proof | None:
        """A proof of the target, unless that takes too long or too many cases."""
        relaxation = self._bounder.relaxation
        zoom = relaxation.zoom
        steps: list[Step] = []
        tasks: list[Task] = [(Case.every_cover(self._problem), prices, zoom)]
        while tasks:
            task = tasks.pop()
            if not isinstance(task, tuple):
                steps.append(task)
            elif self._visited < max_cases and not self._bounder.deadline.expired:
                tasks += self._visit(*task)
            else:
                relaxation.restore(zoom)
                return None
        return Proof(self._standing.target, steps[::-1], self._table.rows)

    def _visit(self, case: Case, prices: Prices, zoom: Zoom) -> list[Task]:
        self._visited += 1
        bounder, problem = self._bounder, self._problem
        if missed := problem.uncovered(np.flatnonzero(case.allowed)):
            bridge = int(problem.edge_ids[missed[0]])
            return [Combine(Fraction(self._standing.target), [(bridge, 1)])]
        if not case.free.any():
            self._standing.offer_cover(np.flatnonzero(case.taken).tolist())
            return [Combine(Fraction(1), [])]
        if bounder.closes(case, prices):
            return [self._table.combine(prices)]
        bounder.relaxation.restore(zoom)
        *_, last = bounder.rounds(case, prices, _PATIENCE)
        if self._visited % _DIVE_EVERY == 0:
            bounder.dive(last.point)
        if bounder.closes(case, last.prices):
            return [self._table.combine(last.prices)]
        return self._split(case, last.point, last.prices)

    def _split(self, case: Case, point: Point, prices: Prices) -> list[Task]:
        ids, zoom = self._problem.link_ids, self._bounder.relaxation.zoom
        zero, one = self._fixable(case, prices)
        if len(zero) + len(one) >= _FIX_SHARE * case.free.sum():
            fix = Fix(self._table.combine(prices), ids[zero].tolist(), ids[one].tolist())
            return [fix, (case.narrowed(zero, one), prices, zoom)]
        link = int(np.where(case.free, np.minimum(point.x, 1 - point.x), -np.inf).argmax())
        sides = case.narrowed([link], []), case.narrowed([], [link])
        return [Branch(int(ids[link])), *((side, prices, zoom) for side in sides)]

    def _fixable(self, case: Case, prices: Prices) -> tuple[list[int], list[int]]:
        """The free links that no cover below the target has, and those that each one has."""
        room = (self._standing.target - 1) * SCALE - prices.value(case)
        zero, one = case.free & (prices.reduced > room), case.free & (prices.reduced < -room)
        return np.flatnonzero(zero).tolist(), np.flatnonzero(one).tolist()
