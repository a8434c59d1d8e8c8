"""The optimum of a small tree, by a table over sets of edges. It is quick, and gives no proof."""

from collections import defaultdict
from collections.abc import Iterable

from tapcert.fuzzing.finding import links_of
from tapcert.model.instance import Edge, Instance, Node

# The least cost of covering a set of edges, how many ways tie, a first link and what it leaves.
_Entry = tuple[int, int, int, int]
_NOTHING_LEFT: _Entry = (0, 1, -1, 0)


class CoverTable:
    """Finds cheapest covers by links with integer costs. Links are numbered as they are added."""

    def __init__(self, edges: Iterable[Edge], links: Iterable[tuple[Node, Node, int]]) -> None:
        neighbours: dict[Node, list[Node]] = defaultdict(list)
        for u, v in edges:
            neighbours[u].append(v)
            neighbours[v].append(u)
        self.leaves = [node for node, around in neighbours.items() if len(around) == 1]
        outward = [max(neighbours, key=lambda node: len(neighbours[node]))]
        self._to_root = {outward[0]: 0}
        # The lowest bit is covered first. It goes to a leaf, as the inner edges often follow.
        inner, outer = 1 << len(neighbours) - 2, 1
        for node in outward:
            for child in neighbours[node]:
                if child not in self._to_root:
                    if len(neighbours[child]) == 1:
                        bit, outer = outer, outer << 1
                    else:
                        bit, inner = inner, inner >> 1
                    self._to_root[child] = self._to_root[node] | bit
                    outward.append(child)
        self._every_edge = (1 << len(neighbours) - 1) - 1
        self._over: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        self._count = 0
        self._entries = {0: _NOTHING_LEFT}
        for link in links:
            self.add(*link)

    @classmethod
    def of(cls, instance: Instance) -> "CoverTable":
        return cls(instance.edges, [(u, v, int(cost)) for u, v, cost in links_of(instance)])

    def add(self, u: Node, v: Node, cost: int) -> None:
        left = path = self._to_root[u] ^ self._to_root[v]
        while left:
            self._over[left & -left].append((self._count, ~path, cost))
            left &= left - 1
        self._count += 1
        self._entries = {0: _NOTHING_LEFT}

    @property
    def cost(self) -> int:
        return self._entry(self._every_edge)[0]

    @property
    def ties(self) -> int:
        """At least the number of cheapest covers."""
        return self._entry(self._every_edge)[1]

    @property
    def cover(self) -> list[int]:
        links, left = [], self._every_edge
        while left:
            _, _, link, left = self._entry(left)
            links.append(link)
        return links

    def worth(self, u: Node, v: Node) -> int:
        """The least cost at which a new link would not lower the optimum."""
        path = self._to_root[u] ^ self._to_root[v]
        return self.cost - self._entry(self._every_edge & ~path)[0]

    def _entry(self, uncovered: int) -> _Entry:
        return self._entries.get(uncovered) or self._fill(uncovered)

    def _fill(self, uncovered: int) -> _Entry:
        entries = self._entries
        least, ties, chosen, left = -1, 0, -1, 0
        for link, missed, cost in self._over[uncovered & -uncovered]:
            rest = uncovered & missed
            entry = entries.get(rest) or self._fill(rest)
            cost += entry[0]
            if cost < least or least < 0:
                least, ties, chosen, left = cost, entry[1], link, rest
            elif cost == least:
                ties += entry[1]
        entries[uncovered] = entry = least, ties, chosen, left
        return entry
