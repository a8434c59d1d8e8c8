"""Searches for a plan and a lower bound until they meet.

Work on the bound and work on the plan take turns of growing length. Work is counted in steps and
never in seconds, so that a run can be repeated.
"""

import math
from collections import deque
from fractions import Fraction

import numpy as np

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.cutting.branching import BranchAndCut, Subproblem
from tapcert.connectivity.cutting.improving import RegionSearch
from tapcert.connectivity.cutting.incumbent import Incumbent
from tapcert.connectivity.cutting.loop import CuttingPlaneLoop
from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.cutting.relaxation import Solution
from tapcert.connectivity.cutting.size import ProofSize
from tapcert.connectivity.cutting.writing import write_proof
from tapcert.connectivity.reach import Groups
from tapcert.methods.answer import Options
from tapcert.model.deadline import EarlyDeadline
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints
from tapcert.proof.prices import SCALE

_FIRST_SOLVES = 12
# Branching starts once so many rounds together close less than this share of the gap.
_RECENT_ROUNDS, _LEAST_PROGRESS = 10, Fraction(1, 25)
_TOO_LONG = "The search ended early, as a longer proof would be past the verifier's limits."


def search(
    graph: Multigraph, groups: Groups, options: Options, first_plan: Ints | None = None
) -> Augmentation:
    """The best plan among the listed links, and the best proof, that the time allows."""
    rng, deadline = np.random.default_rng(options.seed), EarlyDeadline(options.deadline)
    planner = Planner(graph, groups, rng)
    if first_plan is None:
        first_plan = planner.complete(planner.forced, planner.relative_costs)
    incumbent, forced = Incumbent(graph, first_plan, options), np.flatnonzero(planner.forced)
    root = Subproblem(graph.cost(forced), {})
    incumbent.raise_bound(root.bound)
    if not (incumbent.is_gap_closed or deadline.expired):
        loop = CuttingPlaneLoop(graph, planner, incumbent, deadline, rng)
        _take_turns(_BoundSearch(loop, root, deadline), RegionSearch(loop, rng), loop)
    notes = () if incumbent.is_gap_closed or deadline.expired else (_TOO_LONG,)
    proof = write_proof(graph.size, root, incumbent.bound, forced.tolist(), groups.cuts)
    return Augmentation(incumbent.plan, proof, notes=notes)


def _take_turns(bounds: "_BoundSearch", regions: RegionSearch, loop: CuttingPlaneLoop) -> None:
    """The plan gets a quarter as much work after each turn in which it has not improved."""
    solves, share = _FIRST_SOLVES, 1.0
    while not loop.finished:
        point = bounds.advance(solves)
        cost = loop.incumbent.cost
        regions.improve(point.x, share * loop.work / 2)
        if bounds.is_full and loop.incumbent.cost == cost:
            return
        solves, share = 2 * solves, 1.0 if loop.incumbent.cost < cost else share / 4


class _BoundSearch:
    """Adds rows for as long as they help, and then branches, until the proof `is_full`."""

    def __init__(self, loop: CuttingPlaneLoop, root: Subproblem, deadline: EarlyDeadline) -> None:
        self._loop, self._root, self._deadline = loop, root, deadline
        self._recent_values: deque[int] = deque(maxlen=_RECENT_ROUNDS)
        self._branching: BranchAndCut | None = None
        self._point: Solution
        self.is_full = False

    def advance(self, solves: int) -> Solution:
        """Solve about so many LPs. Return the last point that was found before any branching."""
        loop, last_solve = self._loop, self._loop.solves + solves
        if self._branching is None:
            if self._cut_until_stalled(last_solve):
                self._branching = BranchAndCut(loop, self._root)
            loop.dive(loop.planner.case, self._point)
        else:
            while loop.solves < last_solve and not (loop.finished or self.is_full):
                self._branching.visit_next()
                if self._admit(self._branching.size):
                    loop.incumbent.raise_bound(self._branching.bound)
        return self._point

    def _cut_until_stalled(self, last_solve: int) -> bool:
        """Return False if the turn ends first."""
        loop, incumbent, recent = self._loop, self._loop.incumbent, self._recent_values
        for point in loop.rounds(loop.planner.case, math.inf):
            self._point = point
            if point.bound > self._root.bound:
                size = ProofSize(loop.graph)
                size.add_step(point.prices.multiples)
                if not self._admit(size):
                    break
                self._root.improve(point.bound, point.prices.multiples)
                incumbent.raise_bound(point.bound)
            if not incumbent.is_gap_closed:
                loop.round_off(point)
            recent.append(point.value)
            gain, gap = point.value - recent[0], SCALE * incumbent.target - recent[0]
            if loop.finished or (len(recent) == _RECENT_ROUNDS and gain < _LEAST_PROGRESS * gap):
                break
            if loop.solves >= last_solve:
                return False
        return True

    def _admit(self, size: ProofSize) -> bool:
        """Whether the proof can be verified. If so, keep back the time for that."""
        self.is_full = not size.is_verifiable()
        if not self.is_full:
            self._deadline.reserve = size.seconds
        return not self.is_full
