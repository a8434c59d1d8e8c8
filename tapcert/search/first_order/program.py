"""The covering LP with odd-set rows, solved approximately."""

from collections.abc import Callable
from itertools import compress

import numpy as np

from tapcert.lp.covering import Point
from tapcert.lp.cuts.cut import Cut
from tapcert.lp.cuts.separation import violated_odd_sets
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints, ints
from tapcert.search.first_order import halpern
from tapcert.search.first_order.halpern import Iterate, OddRows, Variables

_TYPICAL_PRICE = 0.2  # As a share of the median cost.
_THRESHOLD = 0.25  # For separation, which must overlook the noise in a point.
_FIRST_STEPS, _STEPS_AFTER_CUTS = (20, 30, 50), (20, 40)  # From one anchor to the next.
_LINKS_WORTH_COMPILING = 50_000


class FirstOrderProgram:
    """Each solve goes on from the last point.

    A point's x may cover some edges slightly less than once. Its dual prices are never negative,
    so they still give a valid lower bound.
    """

    def __init__(self, problem: Problem, costs: Floats) -> None:
        self._problem, self._costs = problem, costs
        self._balance = _TYPICAL_PRICE * float(np.median(costs)) or 1.0
        self._through = problem.loads(np.ones(len(costs)))
        self._x, self._edge_prices = np.zeros(len(costs)), np.zeros(problem.tree.size)
        self._cuts: list[Cut] = []
        self._row_prices = np.zeros(0)

    def solve(self, deadline: Deadline) -> Point:
        return self._iterate(_FIRST_STEPS, deadline)

    def tighten(self, point: Point, rounds: int, deadline: Deadline) -> Point:
        """Cut off the last point and solve again, for at most `rounds` rounds."""
        for _ in range(rounds):
            if deadline.expired or not self._cut_off(point):
                break
            point = self._iterate(_STEPS_AFTER_CUTS, deadline)
        return point

    def _iterate(self, steps_per_anchor: tuple[int, ...], deadline: Deadline) -> Point:
        problem, rows = self._problem, _odd_rows(self._cuts)
        take_step = _stepper(problem)
        values = self._x, self._edge_prices, self._row_prices
        lengths = self._step_lengths(rows)
        for steps in steps_per_anchor:
            iterate = Iterate(self._costs, rows, *map(Variables.anchored_at, values, lengths))
            for step in range(steps):
                if deadline.expired:
                    break
                take_step(problem, iterate, 1 / (step + 2))
            deadline.spend(steps * len(self._costs) // 2)
        reduced = self._costs - rows.coefficients(problem, self._edge_prices, self._row_prices)
        # A `Cut` is twice its row.
        prices = zip(self._cuts, (self._row_prices / 2).tolist(), strict=True)
        priced = {cut: price for cut, price in prices if price}
        return Point(self._x.copy(), reduced, self._edge_prices.copy(), priced)

    def _cut_off(self, point: Point) -> bool:
        """Replace the rows without a price by odd-set rows that `point` violates, if any."""
        priced = self._row_prices > 0
        cuts = list(compress(self._cuts, priced))
        known = {cut.edges.tobytes() for cut in cuts}
        found = violated_odd_sets(self._problem, point, (_THRESHOLD,))
        fresh = [cut for cut in found if cut.edges.tobytes() not in known]
        self._cuts = cuts + fresh
        self._row_prices = np.concatenate([self._row_prices[priced], np.zeros(len(fresh))])
        return bool(found)

    def _step_lengths(self, rows: OddRows) -> tuple[Floats, Floats, Floats]:
        """The method converges if each is at most 1 over the sum of its row or column."""
        every_edge, every_link = np.ones(self._problem.tree.size), np.ones(len(self._costs))
        columns = rows.coefficients(self._problem, every_edge, np.ones(len(rows.sides)))
        for_edges = self._balance / np.maximum(self._through, 1)
        for_edges[0] = 0
        for_rows = self._balance / rows.left_sides(every_link, self._through)
        return 1 / (self._balance * columns), for_edges, for_rows


def _stepper(problem: Problem) -> Callable[[Problem, Iterate, float], None]:
    if len(problem.costs) < _LINKS_WORTH_COMPILING:
        return halpern.take_step
    from tapcert.search.compiled.halpern import take_step

    return take_step


def _odd_rows(cuts: list[Cut]) -> OddRows:
    def flattened(members: list[Ints]) -> tuple[Ints, Ints]:
        rows = np.arange(len(members)).repeat(list(map(len, members)))
        return np.concatenate([ints([]), *members]), rows

    sides = np.array([(len(cut.edges) + 1) / 2 for cut in cuts], float)
    links, edges = [cut.links for cut in cuts], [cut.edges for cut in cuts]
    return OddRows(sides, *flattened(links), *flattened(edges))
