"""Column generation: solve the LP on a core, and add the links that its prices overpay."""

import math

import numpy as np

from tapcert.lp.core_program import CoreProgram
from tapcert.lp.covering import NOISE, Point
from tapcert.lp.cuts.cut import Cut
from tapcert.lp.cuts.separation import violated_odd_sets
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints, ints
from tapcert.proof.prices import SCALE, Case
from tapcert.proof.row_table import proof_by_prices
from tapcert.proof.steps import Proof
from tapcert.search.bounds.refinement import Refinement
from tapcert.search.core.odd_sets import leaving_links, leaving_sums, smaller_side
from tapcert.search.core.selection import best_at_each_vertex

_FIRST_PER_VERTEX, _ADDED_PER_VERTEX, _KEPT_PER_VERTEX = 4, 3, 6


class CoreRelaxation:
    """The LP with odd-set rows on all links of `problem`, of which HiGHS sees only `links`.

    `reduced` holds the reduced costs of all links at the last optimum, in floats.
    """

    def __init__(self, problem: Problem, cover: list[int], rng: np.random.Generator) -> None:
        self._problem, self._rng = problem, rng
        self._cover = ints(cover)  # It stays in the core, which is then always feasible.
        dearest = problem.with_links(ints([int(problem.cost_array.argmax())]))
        self._scaling = Refinement.initial(dearest, problem.cost(cover))
        capped = np.minimum(problem.cost_array, self._scaling.cap // SCALE)
        self._costs = self.reduced = np.asarray(capped / self._scaling.unit, float)
        self.links = np.union1d(cover, self.best(np.arange(len(capped)), _FIRST_PER_VERTEX))
        self._program = CoreProgram(problem.with_links(self.links), self._costs[self.links], [])
        self._sets: dict[Cut, Ints] = {}
        self._value_at_last_drop = math.inf

    @property
    def core(self) -> Problem:
        return self._program.problem

    def solve(self, deadline: Deadline) -> Point:
        """Solve and price until no link is overpaid or the time is up. The point is the core's."""
        while True:
            point = self._program.solve(deadline)
            if deadline.expired:
                return point
            self.reduced = self._reduced_costs(point)
            overpaid = self.reduced < -NOISE
            overpaid[self.links] = False
            if not overpaid.any():
                return point
            added = self.best(np.flatnonzero(overpaid), _ADDED_PER_VERTEX)
            self._move_to(np.union1d(self._worth_keeping(point), added))

    def cut_off(self, point: Point) -> bool:
        """Add odd-set rows that `point` violates, and return whether there were any."""
        cuts = violated_odd_sets(self.core, point)
        if cuts:
            self._program.drop_slack_cuts()
            self._program.add(cuts)
            self._sets |= {cut: smaller_side(self._problem.tree, cut.edges) for cut in cuts}
        return bool(cuts)

    def proof(self, point: Point) -> Proof:
        """Round the point's prices to integers, and write what they prove for the core alone."""
        prices = self._scaling.corrected(self.core, point)
        return proof_by_prices(self.core, prices, prices.bound(Case.every_cover(self.core)))

    def best(self, links: Ints, count: int) -> Ints:
        """Up to `count` of `links` at each vertex, with low reduced costs."""
        return best_at_each_vertex(self._problem, links, self.reduced[links], count, self._rng)

    def _reduced_costs(self, point: Point) -> Floats:
        on_edges = point.edge_prices.copy()
        for cut, price in point.cut_prices.items():
            on_edges[cut.edges] += price
        reduced: Floats = self._costs - self._problem.path_sums(on_edges)
        if point.cut_prices:
            sets = [self._sets[cut] for cut in point.cut_prices]
            reduced -= leaving_sums(self._problem, sets, np.array(list(point.cut_prices.values())))
        return reduced

    def _worth_keeping(self, point: Point) -> Ints:
        """Thin out a large core, but only at a new low of the LP, so that pricing cannot cycle."""
        value = float(self._costs[self.links] @ point.x)
        is_large = len(self.links) > _KEPT_PER_VERTEX * self._problem.tree.size
        if not is_large or value > self._value_at_last_drop - NOISE:
            return self.links
        self._value_at_last_drop = value
        basic = self.links[self._program.basic_links()]
        kept = [self._cover, basic, self.best(self.links, _KEPT_PER_VERTEX)]
        return np.unique(np.concatenate(kept))

    def _move_to(self, links: Ints) -> None:
        """Change the core, and keep the cuts and the basis."""
        earlier, core = self._program, self._problem.with_links(links)
        sets = [self._sets[cut] for cut in earlier.cuts]
        cuts = [
            Cut(leaving, np.ones(len(leaving), np.int64), cut.edges, cut.bound)
            for cut, leaving in zip(earlier.cuts, leaving_links(core, sets), strict=True)
        ]
        self.links, self._sets = links, dict(zip(cuts, sets, strict=True))
        self._program = CoreProgram(core, self._costs[links], cuts)
        self._program.start_from(earlier)
