"""Odd-set rows as sets of vertices, which give a coefficient to links inside and outside a core.

A link covers an odd number of the row's edges just when it has one end in the set. So a doubled
row is the sum of its cover rows, plus 1 on each link that leaves the set.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Tree


def smaller_side(tree: Tree, edges: Ints) -> Ints:
    """The vertices on the smaller side of the cut that consists of `edges`."""
    changes = np.sort(np.concatenate([edges, tree.end[edges]]))
    if 2 * (changes[1::2] - changes[::2]).sum() > tree.size:
        changes = np.concatenate([[0], changes, [tree.size]])
    starts, lengths = changes[::2], changes[1::2] - changes[::2]
    vertices: Ints = np.arange(lengths.sum()) + (starts - lengths.cumsum() + lengths).repeat(
        lengths
    )
    return vertices


def leaving_sums(problem: Problem, sets: Sequence[Ints], prices: NDArray[Any]) -> NDArray[Any]:
    """For each link, the total price of the sets that hold exactly one of its ends."""
    at_vertex = np.zeros(problem.tree.size, prices.dtype)
    for vertices, price in zip(sets, prices, strict=True):
        at_vertex[vertices] += price
    sums: NDArray[Any] = at_vertex[problem.first] + at_vertex[problem.second]
    for label in _layers(problem.tree.size, sets):
        inside = np.flatnonzero(label[problem.first] == label[problem.second])
        sums[inside] -= 2 * prices[label[problem.first[inside]]]
    return sums


def leaving_links(problem: Problem, sets: Sequence[Ints]) -> list[Ints]:
    """For each set, the links with exactly one end in it, in ascending order."""
    count, keys = len(problem.costs), [np.zeros(0, np.int64)]
    for label in _layers(problem.tree.size, sets):
        first, second = label[problem.first], label[problem.second]
        for own in first, second:
            links = np.flatnonzero((own >= 0) & (first != second))
            keys.append(own[links] * count + links)
    owners, links = np.divmod(np.sort(np.concatenate(keys)), count)
    return np.split(links, owners.searchsorted(np.arange(len(sets))))[1:]


def _layers(size: int, sets: Sequence[Ints]) -> list[Ints]:
    """Pack the sets into layers of disjoint ones, so that one pass over the links serves many.

    A layer labels each vertex with the index of its set, or else with a negative number of its own.
    """
    layers: list[Ints] = []
    for index, vertices in enumerate(sets):
        label = next((layer for layer in layers if layer[vertices].max() < 0), None)
        if label is None:
            layers.append(label := ~np.arange(size))
        label[vertices] = index
    return layers
