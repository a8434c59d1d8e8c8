"""Finds a cut that too few edges cross: "Checking connectivity" on the page."""

from collections.abc import Collection, Sequence
from random import Random

from ..limits import ITEMS_PER_CONNECTION, Budget
from .graph import Edge


class Connections:
    """A multigraph, in which `_capacity[u][v]` edges join u and v."""

    def __init__(self, size: int, edges: list[Edge]) -> None:
        self._budget = Budget(ITEMS_PER_CONNECTION * (size + len(edges)))
        self._capacity: list[dict[int, int]] = [{} for _ in range(size)]
        for u, v in edges:
            if u != v:
                self._capacity[u][v] = self._capacity[v][u] = self._capacity[u].get(v, 0) + 1
        self._random = Random("tapcert")  # The same order every time, and so the same verdict.

    def weak_cut(self, group: Sequence[int], k: int) -> Collection[int]:
        """A cut that splits the group and has fewer than k edges, or no nodes if there is none."""
        earlier: set[int] = set()
        for node in sorted(group, key=lambda _: self._random.random()):
            if earlier and (cut := self._cut_between(node, earlier, k)):
                return cut
            earlier.add(node)
        return ()

    def _cut_between(self, node: int, earlier: set[int], k: int) -> Collection[int]:
        """Find k edge-disjoint paths, or else the nodes that the last search reached."""
        capacity, used = self._capacity, []
        try:
            for _ in range(k):
                came_from, v = self._search(node, earlier)
                if v is None:
                    return came_from
                while v != node:
                    u = came_from[v]
                    capacity[u][v] -= 1
                    capacity[v][u] += 1
                    used.append((u, v))
                    v = u
            return ()
        finally:
            for u, v in used:
                capacity[u][v] += 1
                capacity[v][u] -= 1

    def _search(self, node: int, earlier: set[int]) -> tuple[dict[int, int], int | None]:
        came_from, queue, work = {node: node}, [node], 0
        for u in queue:
            for v, room in self._capacity[u].items():
                work += 1
                if room and v not in came_from:
                    came_from[v] = u
                    if v in earlier:
                        self._budget.spend(work)
                        return came_from, v
                    queue.append(v)
        return came_from, None
