"""Connectivity augmentation as the solvers see it: numbered nodes, and integer costs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.model.costs import in_common_unit
from tapcert.model.instance import Instance, end_numbers, link_columns
from tapcert.model.problem import ROOM
from tapcert.model.tree import Ints, Mask, ints


@dataclass(frozen=True, eq=False)
class Multigraph:
    """A network on the nodes `range(size)`, which links are to lift to `connectivity`.

    `edges` and `links` have one row of two nodes each. With `every_pair`, `links` is empty.
    """

    size: int
    edges: Ints
    links: Ints
    costs: list[int]
    connectivity: int
    every_pair: bool = False

    @cached_property
    def cost_array(self) -> NDArray[Any]:
        """The costs in 64 bits if even their total fits, and otherwise as Python's integers."""
        return np.array(self.costs, np.int64 if sum(self.costs) < ROOM else object)

    def cost(self, links: Sequence[int] | Ints) -> int:
        return int(self.cost_array[ints(links)].sum())

    def first_at_each_node(self, links: Ints, count: int) -> Mask:
        """Which of these links are among the first `count` of them at one of their ends."""
        ends = self.links[links].ravel()
        by_node = np.argsort(ends, kind="stable")
        place = np.arange(len(ends)) - np.searchsorted(ends[by_node], ends[by_node])
        is_early = np.zeros(len(links), bool)
        is_early[by_node[place < count] // 2] = True
        return is_early

    def with_links(self, pairs: Ints) -> "Multigraph":
        """The same network with these candidates, at cost 1 each."""
        return replace(self, links=pairs.reshape(-1, 2), costs=[1] * len(pairs), every_pair=False)

    def with_every_pair_listed(self) -> "Multigraph":
        """The pairs come in the order by which a certificate numbers them. Listed links stay."""
        if not self.every_pair:
            return self
        return self.with_links(np.column_stack(np.triu_indices(self.size, 1)))


def are_parted(pairs: Ints, part_of: Ints) -> Mask:
    """Which of the pairs have their ends in different parts."""
    parted: Mask = part_of[pairs[:, 0]] != part_of[pairs[:, 1]]
    return parted


def numbered(instance: Instance, connectivity: int) -> tuple[Multigraph, Fraction]:
    """Nodes go by their positions in `instance.nodes`. Also give the unit of the costs."""
    ends, u, v = (np.array(numbers, np.int64) for numbers in end_numbers(instance))
    costs, unit = in_common_unit(link_columns(instance).cost)
    links, every_pair = np.column_stack([u, v]), instance.links == "all"
    size = len(instance.nodes)
    return Multigraph(size, ends.reshape(-1, 2), links, costs, connectivity, every_pair), unit
