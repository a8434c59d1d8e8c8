"""Rooted trees numbered in preorder."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


def ints(values: Sequence[int] | NDArray[Any]) -> Ints:
    return np.asarray(values, dtype=np.int64)


class Tree:
    """Vertex 0 is the root, and the subtree of v is `range(v, ends[v])`.

    An edge goes by the number of its lower end, so the edges are `range(1, size)`.
    The arrays have singular names. Lists serve scalar code, and are made when it first asks.
    """

    def __init__(self, parents: list[int] | Ints) -> None:
        self.parent = ints(parents)
        self.size = len(parents)
        self.edges = range(1, self.size)
        # A subtree ends with the last child of the last child, and so on.
        last = np.arange(self.size)
        np.maximum.at(last, self.parent, np.arange(self.size))
        for _ in range(self.size.bit_length()):
            last = last[last]
        self.end = last + 1

    @cached_property
    def parents(self) -> list[int]:
        parents: list[int] = self.parent.tolist()
        return parents

    @cached_property
    def ends(self) -> list[int]:
        ends: list[int] = self.end.tolist()
        return ends

    @cached_property
    def depth(self) -> Ints:
        return ints(self.root_path_sums(np.ones(self.size, np.int64)) - 1)

    @cached_property
    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in range(self.size)]
        for v in self.edges:
            children[self.parents[v]].append(v)
        return children

    @cached_property
    def leaves(self) -> list[int]:
        """The vertices without children. The root is never one."""
        return [v for v in self.edges if self.ends[v] == v + 1]

    def is_above(self, top: int, v: int) -> bool:
        """Whether `top` is v or one of its ancestors."""
        return top <= v < self.ends[top]

    def apex(self, u: int, v: int) -> int:
        """The lowest common ancestor."""
        while not self.is_above(u, v):
            u = self.parents[u]
        return u

    def climb(self, v: int, top: int) -> list[int]:
        """The edges from v up to its ancestor `top`."""
        edges = []
        while v != top:
            edges.append(v)
            v = self.parents[v]
        return edges

    def path(self, u: int, v: int) -> list[int]:
        """The edges from u to v, in order."""
        apex = self.apex(u, v)
        return self.climb(u, apex) + self.climb(v, apex)[::-1]

    def apexes(self, first: Ints, second: Ints) -> Ints:
        """Lowest common ancestors: for u < v, the least parent among u + 1, ..., v."""
        low, high = np.minimum(first, second), np.maximum(first, second)
        # Two runs of 2**(level - 1) vertices cover that range.
        levels = np.frexp(high - low)[1].astype(np.int8)
        apex, least, span = low.copy(), self.parent, 1
        for level in range(1, int(levels.max(initial=0)) + 1):
            fits = np.flatnonzero(levels == level)
            apex[fits] = np.minimum(least[low[fits] + 1], least[high[fits] - span + 1])
            least, span = np.minimum(least[:-span], least[span:]), 2 * span
        return apex

    def subtree_sums(self, values: NDArray[Any]) -> NDArray[Any]:
        running = np.concatenate([np.zeros(1, values.dtype), np.cumsum(values)])
        sums: NDArray[Any] = running[self.end] - running[:-1]
        return sums

    def root_path_sums(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each vertex, the sum of `values` over it and its ancestors."""
        steps = np.concatenate([values, np.zeros(1, values.dtype)])
        np.subtract.at(steps, self.end, values)
        return np.cumsum(steps[:-1])

    def loads(self, first: Ints, second: Ints, apex: Ints, weights: NDArray[Any]) -> NDArray[Any]:
        """For each edge, the total weight of the paths through it. Exact on object arrays."""
        marks = np.zeros(self.size, weights.dtype)
        np.add.at(marks, first, weights)
        np.add.at(marks, second, weights)
        np.subtract.at(marks, apex, 2 * weights)
        return self.subtree_sums(marks)


def number_in_preorder(
    size: int, edges: Iterable[tuple[int, int]], root: int
) -> tuple[Tree, list[int], list[int]]:
    """Root a tree. Also give each new vertex's old number and the position of its edge."""
    around: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for position, (u, v) in enumerate(edges):
        around[u].append((v, position))
        around[v].append((u, position))
    parents: list[int] = []
    old_vertices, old_edges = [], []
    stack = [(root, -1, 0)]
    while stack:
        v, arrival, parent = stack.pop()
        stack.extend((w, edge, len(parents)) for w, edge in reversed(around[v]) if edge != arrival)
        parents.append(parent)
        old_vertices.append(v)
        old_edges.append(arrival)
    return Tree(parents), old_vertices, old_edges
