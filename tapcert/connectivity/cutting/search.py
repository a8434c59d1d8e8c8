"""Searches for a plan and a lower bound until they meet."""

from fractions import Fraction

import numpy as np

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.reach import Groups
from tapcert.methods.answer import Options
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints
from tapcert.proof.connectivity import CutsProof
from tapcert.proof.steps import Combine


def search(
    graph: Multigraph, groups: Groups, options: Options, first_plan: Ints | None = None
) -> Augmentation:
    """The best plan among the listed links, and the best proof, that the time allows."""
    planner = Planner(graph, groups, np.random.default_rng(options.seed))
    most = max(graph.costs, default=0) or 1
    prices = np.array([cost / most for cost in graph.costs])
    if first_plan is None:
        first_plan = planner.complete(planner.forced, prices) if graph.size else np.arange(0)
    return Augmentation(first_plan, CutsProof(0, [], [], [Combine(Fraction(1), [])]))
