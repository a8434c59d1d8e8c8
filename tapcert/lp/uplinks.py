"""Finds the cheapest cover by up-links and its dual, which is the classical 2-approximation."""

import heapq
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapcert.model.problem import ROOM, Problem
from tapcert.model.tree import Ints, Mask, Tree

_HALVES_PER_BAND = 8
# In the time that a half spends in the heaps, arrays move this many halves up one level.
_MOVES_PER_HALF = 40
_MOVES_PER_LEVEL = 2000  # The overhead of a level, however few halves it has.


@dataclass(frozen=True)
class UpLinkCover:
    """A cover, and a dual price for each edge.

    Each link is split at its apex into two halves, and the prices along a half add up to at most
    the link's cost. The total of the prices is at least the cost of `links`, and at most twice the
    value of the cut LP.
    """

    links: list[int]
    duals: list[int]


class _Halves(NamedTuple):
    """Each half climbs from its bottom to its link's apex.

    A half's rank is its apex times the number of links, plus its link. Of two halves with the same
    reduced cost, the one of lesser rank comes first.
    """

    bottoms: Ints
    costs: NDArray[Any]
    ranks: Ints

    def at(self, positions: Ints | slice) -> "_Halves":
        return _Halves(self.bottoms[positions], self.costs[positions], self.ranks[positions])


# For each edge: its price, and the rank and the bottom of the half that the price makes tight.
_Duals = tuple[list[int], list[int], list[int]]


def cover_by_up_links(problem: Problem) -> UpLinkCover:
    """Split each link at its apex, and cover the tree optimally by the halves.

    From the leaves up, each edge's price rises until some half over it is tight. From the root
    down, each edge that is still uncovered then takes its tight half.
    """
    tree, count = problem.tree, len(problem.costs)
    halves = _useful_halves(problem)
    raise_duals = _raise_by_levels if _is_shallow(tree, halves, count) else _raise_by_heaps
    duals, ranks, bottoms = raise_duals(tree, halves, count)
    covered = [False] * tree.size
    links = set()
    for edge in tree.edges:
        if not covered[edge]:
            links.add(ranks[edge] % count)
            for below in tree.climb(bottoms[edge], edge):
                covered[below] = True
    return UpLinkCover(sorted(links), duals)


def _useful_halves(problem: Problem) -> _Halves:
    """Split the links. If they are many, drop most of the halves that can never be tight.

    A half loses to one from the same bottom that climbs as high and comes first. Sorting would
    find all of those, but it is quicker to compare bands of heights.
    """
    size, count = problem.tree.size, len(problem.costs)
    bottoms = np.concatenate([problem.first, problem.second])
    apexes, costs = (np.concatenate([row, row]) for row in (problem.apex, problem.cost_array))

    def halves(kept: Ints) -> _Halves:
        return _Halves(bottoms[kept], costs[kept], apexes[kept] * count + kept % count)

    if not (most_bands := len(bottoms) // (size * _HALVES_PER_BAND)):
        return halves(np.flatnonzero(bottoms != apexes))
    levels = problem.tree.depth + 1
    bands = min(most_bands, int(levels.max()))
    # After a bottom's bands comes a cell for the halves that climb no edge.
    cells = bottoms * (bands + 1) + levels[apexes] * bands // levels[bottoms]
    cheapest = np.full((size, bands + 1), costs.max() + 1, costs.dtype)
    to_beat = cheapest.copy()
    np.minimum.at(cheapest.ravel(), cells, costs)
    to_beat[:, 1:] = np.minimum.accumulate(cheapest, axis=1)[:, :-1]
    to_beat[:, -1] = 0
    kept = np.flatnonzero(costs < to_beat.ravel()[cells])
    left, cells = halves(kept), cells[kept]
    _, first_ranks = _first_in_groups(left, cells, cheapest.size)
    return left.at(np.flatnonzero(left.ranks <= first_ranks[cells]))


def _first_in_groups(halves: _Halves, groups: Ints, count: int) -> tuple[NDArray[Any], Ints]:
    """Return the cost and the rank of the half that comes first in each of `count` groups."""
    costs, ranks = np.zeros(count, halves.costs.dtype), np.full(count, ROOM)
    costs[groups] = halves.costs
    np.minimum.at(costs, groups, halves.costs)
    np.minimum.at(ranks, groups, np.where(halves.costs == costs[groups], halves.ranks, ROOM))
    return costs, ranks


def _is_shallow(tree: Tree, halves: _Halves, count: int) -> bool:
    """Whether moving every half up level by level is quicker than keeping the halves in heaps."""
    allowed = _MOVES_PER_HALF * len(halves.ranks)
    if allowed < _MOVES_PER_LEVEL:
        return False
    lengths = tree.depth[halves.bottoms] - tree.depth[halves.ranks // count]
    moves = min(lengths.sum(), 2 * tree.depth.sum())
    return bool(moves + _MOVES_PER_LEVEL * tree.depth.max() <= allowed)


def _raise_by_levels(tree: Tree, halves: _Halves, count: int) -> _Duals:
    """Price all the edges of one depth at once. The `rising` halves hold their reduced costs."""
    depth = tree.depth
    vertices, vertex_starts = _by_level(depth)
    entering, half_starts = _by_level(depth[halves.bottoms])
    place = np.empty(tree.size, np.int64)  # Of each vertex within its level.
    place[vertices] = np.arange(tree.size) - vertex_starts[depth[vertices]]
    duals = np.zeros(tree.size, halves.costs.dtype)
    ranks, bottoms = np.zeros((2, tree.size), np.int64)
    rising, edges = halves.at(slice(0)), vertices[:0]
    for level in range(int(depth.max()), 0, -1):
        own = vertices[vertex_starts[level] : vertex_starts[level + 1]]
        fresh = halves.at(entering[half_starts[level] : half_starts[level + 1]])
        rising = _Halves(*map(np.concatenate, zip(rising, fresh, strict=True)))
        edges = np.concatenate([edges, fresh.bottoms])
        groups = place[edges]
        duals[own], ranks[own] = prices, first_ranks = _first_in_groups(rising, groups, len(own))
        rising.costs[:] -= prices[groups]
        to_beat = first_ranks[groups]
        tight = np.flatnonzero(rising.ranks == to_beat)
        bottoms[edges[tight]] = rising.bottoms[tight]
        edges = tree.parent[edges]
        goes_on: Mask = (rising.ranks <= to_beat) & (rising.ranks < edges * count)
        if len(edges) > 2 * len(own) * level:  # Then many halves share both edge and apex.
            cells = groups * level + depth[rising.ranks // count]
            goes_on &= rising.ranks == _first_in_groups(rising, cells, len(own) * level)[1][cells]
        kept = np.flatnonzero(goes_on)
        rising, edges = rising.at(kept), edges[kept]
    return duals.tolist(), ranks.tolist(), bottoms.tolist()


def _by_level(depths: Ints) -> tuple[Ints, Ints]:
    """Return the positions in the order of their depths, and where each depth starts."""
    narrow = depths.astype(np.min_scalar_type(depths.max()))  # Short integers sort in linear time.
    return np.argsort(narrow, kind="stable"), np.append(0, np.cumsum(np.bincount(depths)))


def _raise_by_heaps(tree: Tree, halves: _Halves, count: int) -> _Duals:
    """Keep the halves below each edge in a heap, and merge the smaller heap into the larger.

    An entry holds a half's key, rank and bottom as the digits of one integer. The half's reduced
    cost is its key minus the `paid` of its heap.
    """
    size = tree.size
    apex_unit = count * size
    key_unit = size * apex_unit
    heaps: list[list[int]] = [[] for _ in range(size)]
    for bottom, cost, rank in zip(*(column.tolist() for column in halves), strict=True):
        heapq.heappush(heaps[bottom], cost * key_unit + rank * size + bottom)
    paid, duals, ranks, bottoms = ([0] * size for _ in range(4))
    for edge in reversed(tree.edges):
        heap, parent = heaps.pop(), tree.parents[edge]
        while heap[0] % key_unit >= edge * apex_unit:
            heapq.heappop(heap)
        key, rest = divmod(heap[0], key_unit)
        ranks[edge], bottoms[edge] = divmod(rest, size)
        duals[edge], paid[edge] = key - paid[edge], key
        if len(heap) > len(heaps[parent]):
            heap, heaps[parent] = heaps[parent], heap
            paid[edge], paid[parent] = paid[parent], paid[edge]
        shift = (paid[parent] - paid[edge]) * key_unit
        for entry in heap:
            if entry % key_unit < parent * apex_unit:
                heapq.heappush(heaps[parent], entry + shift)
    return duals, ranks, bottoms
