"""Finds the region of the tree that suits dynamic programming."""

import numpy as np

from tapcert.model.components import components
from tapcert.model.kernel import edges_in_a_row
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Mask

_EDGES_PER_LEAVING_LINK = 4
_EROSIONS = 4
_SMALLEST_CORE = 12

Meetings = tuple[Ints, Ints, Ints]  # Pairs of edges that meet, and how many links pass both.


def narrow_region(problem: Problem, most_load: int) -> Ints:
    """Return many edges with at most `most_load` links each, which few links leave."""
    every_link = np.ones(len(problem.costs), bool)
    is_narrow = problem.loads(every_link * 1) <= most_load
    is_narrow[0] = False
    if is_narrow[1:].all():
        return np.flatnonzero(is_narrow)
    lesser, greater, shared = edges_in_a_row(problem, every_link)
    kept = (lesser > 0) & (shared > 0) & (is_narrow[lesser] | is_narrow[greater])
    meetings = lesser[kept], greater[kept], shared[kept]
    if not _has_core(is_narrow, meetings):
        return np.zeros(0, np.int64)
    return _best_region(is_narrow, meetings)


def _has_core(is_narrow: Mask, meetings: Meetings) -> bool:
    """Whether some narrow edges hold together far from the wide ones. Most trees have none, and
    this spares them the loading of SciPy.
    """
    first, second, shared = meetings
    core, size = is_narrow.copy(), len(is_narrow)
    for _ in range(_EROSIONS):
        side = np.where(core, 1, -2)
        pull = np.bincount(first, shared * side[second], size)
        core &= pull + np.bincount(second, shared * side[first], size) > 0
    within = core[first] & core[second]
    return bool(
        np.bincount(components(size, first[within], second[within])).max() >= _SMALLEST_CORE
    )


def _best_region(is_narrow: Mask, meetings: Meetings) -> Ints:
    """Each edge earns 1, and a link pays a fee wherever it leaves. That is a minimum cut."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    source, sink, narrow = 0, len(is_narrow), np.flatnonzero(is_narrow)
    node = np.where(is_narrow, np.arange(sink), sink)
    first, second, fees = (
        node[meetings[0]],
        node[meetings[1]],
        meetings[2] * _EDGES_PER_LEAVING_LINK,
    )
    tails = np.concatenate([np.full_like(narrow, source), first, second]).astype(np.int32)
    heads = np.concatenate([narrow, second, first]).astype(np.int32)
    values = np.concatenate([np.ones_like(narrow), fees, fees]).astype(np.int32)
    capacity = csr_array((values, (tails, heads)), (sink + 1, sink + 1))
    unsaturated = capacity > maximum_flow(capacity, source, sink).flow
    reached = breadth_first_order(unsaturated, source, return_predecessors=False)
    return np.sort(reached[1:]).astype(np.int64)
