"""Finds a cut that too few edges cross: "Checking connectivity" on the page."""

from collections import OrderedDict, deque
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

from ..limits import ITEMS_PER_CONNECTION, Budget
from .graph import Edge

Reached = dict[int, int]  # The nodes that one search has reached, each with the one before it.

_FIRST_PATIENCE = 10  # For each neighbour of the node.
_OPERATIONS_PER_SEARCH = 20


class Connections:
    """A multigraph in which nodes are merged, once no cut of fewer than `k` edges can split them.

    `_room[u][v]` is the number of edges between u and v, less the flow from u to v. A flow between
    two nodes stays in place when they are merged. It then only goes round, so the room out of any
    set is still the number of edges that cross it.
    """

    def __init__(self, size: int, edges: list[Edge], k: int) -> None:
        # A plain dict would be slow to scan after many of its keys are gone.
        self._room: list[dict[int, int]] = [OrderedDict() for _ in range(size)]
        for u, v in edges:
            if u != v:
                self._room[u][v] = self._room[v][u] = self._room[u].get(v, 0) + 1
        self._k, self._merged_into = k, list(range(size))
        # Loops and repeats earn nothing, as they would pack into a tiny file.
        neighbouring_pairs = sum(map(len, self._room)) // 2
        self._budget = Budget(ITEMS_PER_CONNECTION * (size + neighbouring_pairs))

    def weak_cut(self, groups: Sequence[Sequence[int]]) -> list[int] | None:
        """One side of a cut that has fewer than k edges and splits one of these disjoint groups."""
        rank = self._adjacency_ranks()
        for group in sorted(filter(None, groups), key=self._count_neighbours, reverse=True):
            first, *others = sorted(group, key=rank.__getitem__)
            for node in others:
                if side := self._send_flow(node, first):
                    return self._smaller_side(side)
                self._merge(node, first)
        return None

    def _count_neighbours(self, group: Sequence[int]) -> int:
        """Groups with many go first, or each path between two hubs would scan them both."""
        return sum(len(self._room[v]) for v in group)

    def _smaller_side(self, side: Reached) -> list[int]:
        inside = [v for v, into in enumerate(self._merged_into) if into in side]
        outside = [v for v, into in enumerate(self._merged_into) if into not in side]
        return min(inside, outside, key=len)

    def _adjacency_ranks(self) -> dict[int, int]:
        """Next comes the node with the most edges to those before it, and of equals the one that
        was met last. Its paths are then short, but any order would give the same answer.
        """
        rank: dict[int, int] = {}
        edges_back = [0] * len(self._room)
        heap = [(0, 0, v) for v in range(len(self._room))]
        while len(rank) < len(self._room):
            if (u := heappop(heap)[-1]) not in rank:
                rank[u] = len(rank)
                for v, edges in self._room[u].items():
                    if v not in rank:
                        edges_back[v] += edges
                        heappush(heap, (-edges_back[v], -len(rank), v))
        return rank

    def _send_flow(self, source: int, sink: int) -> Reached | None:
        """Send k units between the two nodes, or return a side that has no room for more.

        Either direction will do. On a long ring, the flow that is in place makes one of them quick,
        so a search that runs out of patience turns round.
        """
        sent, patience = 0, _FIRST_PATIENCE * len(self._room[source])
        while sent < self._k:
            path, side = self._search(source, sink, patience)
            if side:
                return side
            if path:
                sent += self._augment(path, most=self._k - sent)
            else:
                source, sink, sent, patience = sink, source, -sent, 2 * patience
        return None

    def _search(self, source: int, sink: int, patience: int) -> tuple[list[int], Reached]:
        """Search breadth first from both ends, always on the side that will have done less work.

        Return a path with room, or else all that one end can reach, or neither once more than
        `patience` neighbours have been looked at.
        """
        if self._room[source].get(sink):
            return [source, sink], {}
        ahead = _Search(self._room, source, backwards=False)
        behind = _Search(self._room, sink, backwards=True)
        meeting = None
        while meeting is None and ahead.work + behind.work <= patience:
            if ahead.work_after_next <= behind.work_after_next:
                search, other = ahead, behind
            else:
                search, other = behind, ahead
            meeting = search.advance(other)
            if not search.queue:
                return [], search.reached
        self._budget.spend(_OPERATIONS_PER_SEARCH + ahead.work + behind.work)
        if meeting is None:
            return [], {}
        return [*reversed(ahead.way_back(meeting)), *behind.way_back(meeting)[1:]], {}

    def _augment(self, path: list[int], most: int) -> int:
        """Send as much along the path as it has room for, up to `most`, and return how much."""
        room = self._room
        amount = min(most, *(room[u][v] for u, v in pairwise(path)))
        for u, v in pairwise(path):
            room[u][v] -= amount
            room[v][u] += amount
        return amount

    def _merge(self, node: int, into: int) -> None:
        room = self._room
        for v, outwards in room[node].items():
            inwards = room[v].pop(node)
            if v != into:
                room[into][v] = room[into].get(v, 0) + outwards
                room[v][into] = room[v].get(into, 0) + inwards
        room[node].clear()
        self._merged_into[node] = into


class _Search:
    """One end's half of a search. `work` counts the neighbours that it has looked at."""

    def __init__(self, room: list[dict[int, int]], start: int, *, backwards: bool) -> None:
        self._room, self._backwards, self.start = room, backwards, start
        self.reached, self.queue = {start: start}, deque([start])
        self.work, self.work_after_next = 0, len(room[start])

    def advance(self, other: "_Search") -> int | None:
        """Reach the neighbours of the next node, up to one that the other half reaches too."""
        room, reached, backwards, goal = self._room, self.reached, self._backwards, other.start
        u = self.queue.popleft()
        for v in room[u]:
            self.work += 1
            if v not in reached and (room[v][u] if backwards else room[u][v]):
                reached[v] = u
                self.queue.append(v)
                if goal in room[v] and (room[goal][v] if backwards else room[v][goal]):
                    other.reached.setdefault(v, goal)
                if v in other.reached:
                    return v
        if self.queue:
            self.work_after_next = self.work + len(room[self.queue[0]])
        return None

    def way_back(self, node: int) -> list[int]:
        way = [node]
        while way[-1] != self.start:
            way.append(self.reached[way[-1]])
        return way
