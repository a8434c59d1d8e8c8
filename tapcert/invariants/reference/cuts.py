"""Plans for any connectivity, by going through every cut and every set of links."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tapcert.invariants.reference import OutOfReachError

MOST_NODES = 16
MOST_LINKS = 16

Pairs = Sequence[tuple[int, int]]


def bits(members: Collection[int]) -> int:
    return sum(1 << member for member in set(members))


def members(mask: int) -> tuple[int, ...]:
    return tuple(member for member in range(mask.bit_length()) if mask >> member & 1)


@dataclass(frozen=True)
class Cuts:
    """A network on `range(size)` and its links. A set of nodes or links is a mask of bits.

    A cut goes by its side without the last node.
    """

    size: int
    edges: Pairs
    links: Pairs
    connectivity: int

    def side(self, nodes: Collection[int]) -> int:
        """This is 0 for a set that is no cut."""
        return bits(set(range(self.size)).difference(nodes) if self.size - 1 in nodes else nodes)

    @cached_property
    def edges_across(self) -> dict[int, int]:
        """d(S) for each cut."""
        return {side: edges.bit_count() for side, edges in self._across(self.edges).items()}

    @cached_property
    def links_across(self) -> dict[int, int]:
        return self._across(self.links)

    @cached_property
    def present(self) -> int:
        """The network's own connectivity, or the wanted one if that is less."""
        return min([self.connectivity, *self.edges_across.values()])

    @cached_property
    def reachable(self) -> int:
        """The connectivity with all the links, or the wanted one if that is less."""
        return min([self.connectivity, *map(self.with_all_links, self.edges_across)])

    def with_all_links(self, side: int) -> int:
        return self.edges_across[side] + self.links_across[side].bit_count()

    @cached_property
    def weak(self) -> list[int]:
        return [side for side, edges in self.edges_across.items() if edges < self.connectivity]

    @cached_property
    def rows(self) -> list[tuple[int, int]]:
        """The links across each weak cut, and b(S), the number of them that a plan has."""
        rows = set()
        for side in self.weak:
            links = self.links_across[side]
            rows.add((links, min(self.connectivity - self.edges_across[side], links.bit_count())))
        return sorted(rows, key=lambda row: (row[0].bit_count() - row[1], row))

    def broken_rows(self, links: Collection[int]) -> Iterator[tuple[int, int]]:
        chosen = bits(links)
        return (row for row in self.rows if (row[0] & chosen).bit_count() < row[1])

    @cached_property
    def plans(self) -> list[int]:
        if len(self.links) > MOST_LINKS:
            raise OutOfReachError
        left = np.arange(1 << len(self.links))
        for links, least in self.rows:
            left = left[np.bitwise_count(left & links) >= least]
        return list(left.tolist())

    def cheapest_plan(self, costs: Sequence[int]) -> tuple[int, ...]:
        plans, totals = self.plans, [0]
        for cost in costs:
            totals += [total + cost for total in totals]
        return members(min(plans, key=totals.__getitem__))

    def _across(self, pairs: Pairs) -> dict[int, int]:
        """A pair crosses a set if it has an odd number of ends in it."""
        if self.size > MOST_NODES:
            raise OutOfReachError
        across = [0]
        for node in range(self.size - 1):
            at_node = bits([k for k, (u, v) in enumerate(pairs) if (u == node) != (v == node)])
            across += [crossing ^ at_node for crossing in across]
        return dict(enumerate(across[1:], 1))
