"""Improves a plan by solving small regions of it anew (large neighbourhood search)."""

from itertools import islice

import numpy as np

from tapcert.connectivity.cutting.branching import BranchAndCut, Subproblem
from tapcert.connectivity.cutting.incumbent import Incumbent
from tapcert.connectivity.cutting.loop import CuttingPlaneLoop
from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.cutting.regions import Region, region_around
from tapcert.connectivity.reach import Groups, find_groups
from tapcert.methods.answer import Options
from tapcert.model.tree import Floats

_FIRST_NODES, _LEAST_NODES = 30, 15
_GROWTH, _SHRINKAGE = 1.05, 1.1
_FIRST_ROUNDS, _MOST_STALLS, _MOST_SOLVES = 10, 2, 40
_WORK_PER_NODE = 5  # Of the whole network, to contract it around a region.


class RegionSearch:
    """Regions grow while they are solved for no gain, and shrink when they prove too hard."""

    def __init__(self, loop: CuttingPlaneLoop, rng: np.random.Generator) -> None:
        self._loop, self._rng, self._nodes = loop, rng, _FIRST_NODES

    def improve(self, x: Floats, work: float) -> None:
        """Spend so much work where the plan differs from the LP's point x."""
        loop, graph, incumbent = self._loop, self._loop.graph, self._loop.incumbent
        while work > 0 and not loop.finished and 2 * self._nodes < graph.size:
            is_chosen = np.zeros(len(x), bool)
            is_chosen[incumbent.plan] = True
            differing = np.flatnonzero(abs(x - is_chosen) > self._rng.random() / 2)
            if not differing.size:
                return
            centre = graph.links[self._rng.choice(differing), 0]
            usable = loop.planner.optional & ((loop.relaxation.column_of >= 0) | is_chosen)
            region = region_around(graph, incumbent.plan, usable, centre, self._nodes)
            found, own_work = self._search_briefly(region)
            work -= own_work + _WORK_PER_NODE * graph.size
            cost = incumbent.cost
            incumbent.offer_plan(region.whole_plan(found.plan))
            if not found.is_gap_closed:
                self._nodes = max(_LEAST_NODES, int(self._nodes / _SHRINKAGE))
            elif incumbent.cost == cost:
                self._nodes = int(self._nodes * _GROWTH) + 1

    def _search_briefly(self, region: Region) -> tuple[Incumbent, int]:
        """The best plan of the region that a few solves find, and their work."""
        graph, deadline = region.graph, self._loop.deadline
        incumbent = Incumbent(graph, region.present, Options())
        if incumbent.is_gap_closed:
            return incumbent, 0
        groups = find_groups(graph) if self._loop.planner.is_partial else Groups.whole(graph.size)
        planner = Planner(graph, groups, self._rng)
        loop = CuttingPlaneLoop(graph, planner, incumbent, deadline, self._rng)
        *_, solution = islice(loop.rounds(planner.case, _MOST_STALLS), _FIRST_ROUNDS)
        incumbent.raise_bound(solution.bound)
        loop.dive(planner.case, solution)
        branching = BranchAndCut(loop, Subproblem(solution.bound, {}))
        while loop.solves < _MOST_SOLVES and not loop.finished:
            branching.visit_next()
            incumbent.raise_bound(branching.bound)
        return incumbent, loop.work
