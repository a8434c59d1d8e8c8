"""Searches for a plan and a lower bound until they meet."""

import numpy as np

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.cutting.branching import BranchAndCut, Fixing, Subproblem
from tapcert.connectivity.cutting.incumbent import Incumbent
from tapcert.connectivity.cutting.loop import CuttingPlaneLoop
from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.cutting.rows import CutRows
from tapcert.connectivity.cutting.writing import write_proof
from tapcert.connectivity.reach import Groups
from tapcert.methods.answer import Options
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Mask
from tapcert.proof.prices import SCALE, Case

_MOST_STALLS = 10


def search(
    graph: Multigraph, groups: Groups, options: Options, first_plan: Ints | None = None
) -> Augmentation:
    """The best plan among the listed links, and the best proof, that the time allows."""
    rng = np.random.default_rng(options.seed)
    planner = Planner(graph, groups, rng)
    if first_plan is None:
        first_plan = planner.complete(planner.forced, planner.relative_costs)
    incumbent = Incumbent(graph, first_plan, options)
    case = Case(planner.forced, np.ones(len(graph.costs), bool))
    root = Subproblem(graph.cost(np.flatnonzero(planner.forced)), {})
    incumbent.raise_bound(root.bound)
    if not incumbent.is_gap_closed and not options.deadline.expired:
        loop = CuttingPlaneLoop(graph, planner, incumbent, options.deadline, rng)
        _cut(loop, root, case)
        branching = BranchAndCut(loop, root, case)
        while not loop.finished:
            branching.visit_next()
    forcing = _forcing(graph, groups, planner.forced, incumbent.bound)
    return Augmentation(incumbent.plan, write_proof(graph.size, root, forcing, incumbent.bound))


def _cut(loop: CuttingPlaneLoop, root: Subproblem, case: Case) -> None:
    """Add rows before any branching, and look for plans between the rounds."""
    for solution in loop.rounds(case, _MOST_STALLS):
        root.improve(solution.bound, solution.prices.multiples)
        loop.incumbent.raise_bound(root.bound)
        if not loop.incumbent.is_gap_closed:
            loop.round_off(solution)
    if not loop.finished:
        loop.dive(case, solution)


def _forcing(graph: Multigraph, groups: Groups, forced: Mask, bound: int) -> Fixing | None:
    """The cuts that nothing lifts demand all of their links, at any price."""
    if not forced.any():
        return None
    rows = {row.key: row for row in map(CutRows(graph).of, groups.cuts) if row.bound}
    return Fixing(dict.fromkeys(rows.values(), SCALE * bound), [], np.flatnonzero(forced).tolist())
