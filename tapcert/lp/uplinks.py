"""Finds the cheapest cover by up-links and its dual, which is the classical 2-approximation."""

import heapq
from dataclasses import dataclass

from tapcert.model.problem import Problem


@dataclass(frozen=True)
class UpLinkCover:
    """A cover, and a dual price for each edge.

    Each link is split at its apex into two halves, and the prices along a half add up to at most
    the link's cost. The total of the prices is at least the cost of `links`, and at most twice the
    value of the cut LP.
    """

    links: list[int]
    duals: list[int]


def cover_by_up_links(problem: Problem) -> UpLinkCover:
    """Split each link at its apex, and cover the tree optimally by the halves."""
    tree = problem.tree
    duals, tight = _raise_duals(problem)
    covered = [False] * tree.size
    links = set()
    for edge in tree.edges:
        if not covered[edge]:
            link, bottom = tight[edge]
            links.add(link)
            for below in tree.climb(bottom, edge):
                covered[below] = True
    return UpLinkCover(sorted(links), duals)


def _raise_duals(problem: Problem) -> tuple[list[int], list[tuple[int, int]]]:
    """From the leaves up, raise each edge's price until some half-link over it is tight."""
    tree, apexes = problem.tree, problem.apex.tolist()
    # A half-link's reduced cost is its key minus the `paid` of its heap. Higher apexes win ties.
    heaps: list[list[tuple[int, int, int, int]]] = [[] for _ in range(tree.size)]
    for link, ends in enumerate(problem.pairs):
        for end in ends:
            if end != apexes[link]:
                heapq.heappush(heaps[end], (problem.costs[link], apexes[link], link, end))
    paid, duals, tight = [0] * tree.size, [0] * tree.size, [(-1, -1)] * tree.size
    for edge in reversed(tree.edges):
        heap, parent = heaps.pop(), tree.parents[edge]
        while heap[0][1] >= edge:
            heapq.heappop(heap)
        key, _, link, bottom = heap[0]
        duals[edge], tight[edge], paid[edge] = key - paid[edge], (link, bottom), key
        if len(heap) > len(heaps[parent]):
            heap, heaps[parent] = heaps[parent], heap
            paid[edge], paid[parent] = paid[parent], paid[edge]
        for key, apex, link, bottom in heap:
            if apex < parent:
                heapq.heappush(heaps[parent], (key - paid[edge] + paid[parent], apex, link, bottom))
    return duals, tight
