"""The terms of "The trace" on the format's page: shadows, their kinds, costs and groups."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from ..network import Network
from ..records import Node, Number, Pair
from ..verdict import require

Shadow = tuple[int, int]  # Two vertices of the tree, the lesser first.
Vector = dict[Shadow, Number]  # A set of shadows has the value 1 on each.
Entry = Pair | tuple[Node, Node, Number]
Kind = Literal["up", "in", "cross", "critical"]  # "cross" is a cross-link that is not critical.


class Run:
    """The tree as the paper sees it, and the shadows that the trace may use.

    `price`, `cheapest`, `dearest` and `group_floors` are costs times `network.denominator`.
    """

    def __init__(self, network: Network, sources: list[tuple[Node, Node, int]]) -> None:
        self.network, self.tree = network, network.tree
        self.children: list[list[int]] = [[] for _ in range(self.tree.size)]
        self.top = list(range(self.tree.size))  # The root's child above each vertex.
        for v, parent in enumerate(self.tree.parents[1:], 1):
            self.children[parent].append(v)
            self.top[v] = self.top[parent] or v
        self.critical = {v for v in range(1, self.tree.size) if len(self.children[v]) != 1}

        self.price: defaultdict[Shadow, int] = defaultdict(lambda: 1)  # 1 is for "all" links.
        for first, second, link in sources:
            self._add_source((first, second), link)
        self.vector([(u, v) for u, v, _ in sources])  # This rejects a shadow with two sources.

        costs = sorted(network.costs[link] for link in network.useful) or [1]
        self.cheapest, self.dearest = costs[0], costs[-1]
        c0 = next((cost for cost in costs if cost > 0), 1)
        self.group_floors = [Fraction(c0)]  # The least cost of each of the groups 1 to p.
        while (floor := self.group_floors[-1] * 3 / 2) < self.dearest:
            self.group_floors.append(floor)

    def _add_source(self, ends: Pair, link: int) -> None:
        u, v = sorted(self.network.vertices(ends))
        lies_on_link = self._is_on_path(u, link) and self._is_on_path(v, link)
        require(lies_on_link, "trace-source", "{} is no shadow of link {}", list(ends), link)
        self.price[u, v] = self.network.costs[link]

    def _is_on_path(self, v: int, link: int) -> bool:
        if link >= len(self.network.paths):
            return False
        first, second, apex = self.network.paths[link]
        if first == second:  # The link covers no bridge.
            return False
        return v >= apex and (self.tree.is_above(v, first) or self.tree.is_above(v, second))

    def vector(self, entries: Sequence[Entry]) -> Vector:
        """Read a list of the trace, whose shadows must be distinct and have a source."""
        found: Vector = {}
        for entry in entries:
            u, v = sorted(self.network.vertices(entry[:2]))
            require(u != v and (u, v) not in found, "trace-repeat", "{} repeats or loops", entry)
            priced = self.network.every_pair or (u, v) in self.price
            require(priced, "trace-unsourced", "{} has no source", entry[:2])
            found[u, v] = entry[2] if len(entry) == 3 else 1
        return {shadow: value for shadow, value in found.items() if value}

    def cost(self, vector: Vector) -> Fraction:
        paid = sum(self.price[shadow] * value for shadow, value in vector.items())
        return Fraction(paid, self.network.denominator)

    def group(self, shadow: Shadow) -> int:
        return bisect_right(self.group_floors, self.price[shadow])

    def kind(self, shadow: Shadow) -> Kind:
        if self.tree.is_above(*shadow):
            return "up"
        if self.top[shadow[0]] == self.top[shadow[1]]:
            return "in"
        return "critical" if self.critical.issuperset(shadow) else "cross"

    def part(self, vector: Vector, *kinds: Kind) -> Vector:
        return {shadow: value for shadow, value in vector.items() if self.kind(shadow) in kinds}

    def by_group(self, vector: Vector) -> defaultdict[int, Vector]:
        groups: defaultdict[int, Vector] = defaultdict(dict)
        for shadow, value in vector.items():
            groups[self.group(shadow)][shadow] = value
        return groups
