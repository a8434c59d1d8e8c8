"""Merges the tree's edges, two clusters at a time, into clusters that few links leave.

A link is *inside* a cluster if it covers no other edge, and on its *boundary* if it covers edges
both in and out of it. This is a branch decomposition of the covering problem.
"""

import heapq
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints

# A link more on the boundary makes a cluster's lemmas about this many times as long in all.
_GROWTH = 1.3
# Listing a link in a lemma takes about as long as this many entries of a table.
_ENTRIES_PER_LINK = 100
_MOST_ON_BOUNDARY = 16


@dataclass(frozen=True, eq=False)
class Cluster:
    """One edge, or the union of two `children`, with `size` edges. Each list of links ascends.

    `links` are those of the edge, or of the children's boundaries. Each is now either `settled`
    inside, or on the `boundary`. `rows` has the links of each edge that gets its first link inside
    here. Only from then on must the edge be covered, so every choice on a boundary has a cost.
    """

    children: tuple["Cluster", ...]
    size: int
    links: list[int]
    settled: list[int]
    boundary: list[int]
    rows: dict[int, list[int]]


@dataclass(frozen=True, eq=False)
class _Root:
    """A cluster without a parent so far. `met` counts each boundary link's edges in it."""

    met: dict[int, int]
    waiting_rows: dict[int, list[int]]
    neighbours: set[int]


def hierarchy(problem: Problem, edges: Ints, most_links: int, deadline: Deadline) -> list[Cluster]:
    """Merge `edges` while a merge has at most `most_links` links, and return the clusters left."""
    merger = _Merger(problem, most_links)
    narrow = problem.restricted(edges)
    covering: list[list[int]] = [[] for _ in edges]
    neighbours: list[set[int]] = [set() for _ in edges]
    positions = problem.link_ids.searchsorted(narrow.link_ids).tolist()
    for link, ends in zip(positions, narrow.pairs, strict=True):
        if deadline.expired:
            return []
        path = [edge - 1 for edge in narrow.tree.path(*ends)]
        for place in path:
            covering[place].append(link)
        for first, second in pairwise(path):
            neighbours[max(first, second)].add(min(first, second))
    for edge, links, earlier in zip(edges.tolist(), covering, neighbours, strict=True):
        if deadline.expired:
            return []
        merger.add((), dict.fromkeys(links, 1), {edge: links}, earlier)
    while merger.queue and not deadline.expired:
        merger.merge_cheapest()
    return [] if merger.queue else merger.roots


class _Merger:
    """Always makes the merge that adds least to the proof and to the tables.

    A lemma lists every link inside its cluster, so adding one edge at a time would give a proof of
    quadratic size. Merging small clusters first keeps it near n log n, wherever the root is.
    """

    def __init__(self, problem: Problem, most_links: int) -> None:
        self._clusters: list[Cluster] = []
        self.queue: list[tuple[float, int, int]] = []
        self._roots: dict[int, _Root] = {}
        self._lengths: list[int] = problem.path_sums(np.ones(problem.tree.size, np.int64)).tolist()
        self._most_links = most_links

    @property
    def roots(self) -> list[Cluster]:
        return [self._clusters[number] for number in self._roots]

    def add(
        self,
        children: tuple[Cluster, ...],
        met: dict[int, int],
        rows: dict[int, list[int]],
        neighbours: set[int],
    ) -> None:
        leaving = {link: times for link, times in met.items() if times < self._lengths[link]}
        settled = met.keys() - leaving.keys()
        waiting = {edge: links for edge, links in rows.items() if settled.isdisjoint(links)}
        due = {edge: links for edge, links in rows.items() if edge not in waiting}
        size = sum(child.size for child in children) or 1
        number = len(self._clusters)
        self._clusters.append(
            Cluster(children, size, sorted(met), sorted(settled), sorted(leaving), due)
        )
        self._roots[number] = _Root(leaving, waiting, neighbours)
        for other in neighbours:
            self._roots[other].neighbours.add(number)
            self._consider(other, number)

    def merge_cheapest(self) -> None:
        _, a, b = heapq.heappop(self.queue)
        if a not in self._roots or b not in self._roots:
            return
        first, second = self._roots.pop(a), self._roots.pop(b)
        neighbours = (first.neighbours | second.neighbours) - {a, b}
        for other in neighbours:
            self._roots[other].neighbours.difference_update((a, b))
        met = Counter(first.met)
        met.update(second.met)
        rows = first.waiting_rows | second.waiting_rows
        self.add((self._clusters[a], self._clusters[b]), met, rows, neighbours)

    def _consider(self, a: int, b: int) -> None:
        first, second = self._roots[a].met, self._roots[b].met
        shared = first.keys() & second.keys()
        links = len(first) + len(second) - len(shared)
        settled = sum(first[link] + second[link] == self._lengths[link] for link in shared)
        if links <= self._most_links and links - settled <= _MOST_ON_BOUNDARY:
            size = self._clusters[a].size + self._clusters[b].size
            work = size * _GROWTH ** (links - settled) + 2**links / _ENTRIES_PER_LINK
            heapq.heappush(self.queue, (work, a, b))
