"""Tree augmentation as the solvers see it: cover a tree's edges by paths with integer costs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.model.tree import Ints, Mask, Tree, ints, number_in_preorder

ROOM = 2**62  # Numbers below this fit in 64 bits, and so does the sum or difference of two.


@dataclass(frozen=True, eq=False)
class Problem:
    """Link i joins `first[i]` and `second[i]`. A cover is a collection of such positions.

    The three id arrays lead back to the instance, however often the tree is contracted:
    the bridge above each vertex (-1 at the root), a node of each vertex, and each link.
    `link_ids` ascends.
    """

    tree: Tree
    first: Ints
    second: Ints
    costs: list[int]
    edge_ids: Ints
    node_ids: Ints
    link_ids: Ints

    @cached_property
    def apex(self) -> Ints:
        return self.tree.apexes(self.first, self.second)

    @cached_property
    def cost_array(self) -> NDArray[Any]:
        """The costs in 64 bits if even their total fits, and otherwise as Python's integers."""
        fits = sum(self.costs) < ROOM
        return np.fromiter(self.costs, np.int64 if fits else object, len(self.costs))

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.first.tolist(), self.second.tolist(), strict=True))

    def cost(self, links: Iterable[int]) -> int:
        return sum(self.costs[link] for link in links)

    def loads(self, x: NDArray[Any]) -> NDArray[Any]:
        """x(cov(e)) for each edge e. Entry 0 stands for no edge."""
        return self.tree.loads(self.first, self.second, self.apex, x)

    def path_sums(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each link, the sum of the edges' `values` along its path."""
        sums = self.tree.root_path_sums(values)
        along: NDArray[Any] = sums[self.first] + sums[self.second] - 2 * sums[self.apex]
        return along

    def uncovered(self, links: Iterable[int]) -> list[int]:
        """The edges that none of `links` covers."""
        chosen = links if isinstance(links, np.ndarray) else np.fromiter(links, np.int64)
        paths = self.first[chosen], self.second[chosen], self.apex[chosen]
        loads = self.tree.loads(*paths, np.ones(len(chosen), np.int64))
        missed: list[int] = np.flatnonzero(loads == 0).tolist()
        return missed[1:]

    def restricted(self, edges: Sequence[int] | Ints) -> "Problem":
        """Contract every edge but `edges`, and drop the links that then cover nothing."""
        kept: Mask = np.zeros(self.tree.size, bool)
        kept[ints(edges)] = kept[0] = True
        tops = np.flatnonzero(kept)
        top = np.where(kept, np.arange(self.tree.size), self.tree.parent)
        while not kept[top].all():
            top = top[top]
        block = (np.cumsum(kept) - 1)[top]
        first, second = block[self.first], block[self.second]
        links = np.flatnonzero(first != second)
        costs = self.cost_array[links]
        return Problem(
            Tree(block[self.tree.parent[tops]]),
            first[links],
            second[links],
            self.costs if len(links) == len(self.costs) else costs.tolist(),
            self.edge_ids[tops],
            self.node_ids[tops],
            self.link_ids[links],
        )._knowing(block[self.apex[links]], costs)

    def with_links(self, links: Ints) -> "Problem":
        """The same tree with only the links at these ascending positions."""
        costs = self.cost_array[links]
        return replace(
            self,
            first=self.first[links],
            second=self.second[links],
            costs=costs.tolist(),
            link_ids=self.link_ids[links],
        )._knowing(self.apex[links], costs)

    def rooted_at(self, root: int) -> "Problem":
        """The same problem with the same link positions, its vertices renumbered."""
        if root == 0:
            return self
        edges = [(v, self.tree.parents[v]) for v in self.tree.edges]
        tree, old_vertices, old_edges = number_in_preorder(self.tree.size, edges, root)
        renumbered = np.argsort(old_vertices)
        return replace(
            self,
            tree=tree,
            first=renumbered[self.first],
            second=renumbered[self.second],
            edge_ids=self.edge_ids[ints(old_edges) + 1],
            node_ids=self.node_ids[old_vertices],
        )

    def lifted(self, part: "Problem", links: Iterable[int]) -> list[int]:
        """The positions here of links of a restriction of this problem."""
        positions: list[int] = np.searchsorted(self.link_ids, part.link_ids[list(links)]).tolist()
        return positions

    def _knowing(self, apex: Ints, cost_array: NDArray[Any]) -> "Problem":
        """Fill the cached properties, which a part inherits for less than it takes to compute."""
        vars(self).update(apex=apex, cost_array=cost_array)
        return self
