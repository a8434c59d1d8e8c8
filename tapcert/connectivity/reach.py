"""What all the links together reach, and what a plan must do where that is too little."""

from dataclasses import dataclass

import numpy as np

from tapcert.connectivity.flows.graph import FlowGraph, Order, weak_cuts
from tapcert.connectivity.flows.spanning_cuts import spanning_cuts
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints

_THIN = 5  # A network is long and thin if its weak cuts hold each node so many times.


@dataclass(frozen=True, eq=False)
class WeakestCut:
    """The smaller side of a minimum cut, and how many edges and links cross it."""

    nodes: list[int]
    crossing: int


@dataclass(frozen=True, eq=False)
class Groups:
    """The classes of nodes between which all the links together give enough paths.

    `of_node` numbers them. Every two classes are parted by one of the weak `cuts`. A plan takes
    every link between classes, and lifts each cut that splits a class.
    """

    of_node: Ints
    cuts: list[Ints]

    @classmethod
    def whole(cls, size: int) -> "Groups":
        return cls(np.zeros(size, np.int64), [])

    def members(self) -> list[list[int]]:
        """The classes of more than one node."""
        by_group: dict[int, list[int]] = {}
        for node, group in enumerate(self.of_node.tolist()):
            by_group.setdefault(group, []).append(node)
        return [nodes for nodes in by_group.values() if len(nodes) > 1]


def weakest_cut(size: int, pairs: Ints, need: int) -> WeakestCut | None:
    """A minimum cut of the multigraph, or None if `need` or more pairs cross every cut."""
    found = weak_cuts(size, pairs, need)
    if not found.cuts:
        return None
    crossing = min(found.capacities)
    weakest = (
        cut for cut, own in zip(found.cuts, found.capacities, strict=True) if own == crossing
    )
    nodes = min(weakest, key=lambda cut: min(len(cut), size - len(cut)))
    return WeakestCut(sorted(smaller_side(size, nodes).tolist()), crossing)


def out_of_reach(graph: Multigraph) -> WeakestCut | None:
    """The weakest cut that all the links together leave below the connectivity, if any is."""
    if graph.every_pair and graph.size > graph.connectivity:
        return None  # The pairs alone give `size` - 1.
    return weakest_cut(graph.size, _with_all_links(graph), graph.connectivity)


def find_groups(graph: Multigraph, most_nodes: float = np.inf) -> Groups:
    """Split the nodes along weak cuts, until a sweep of each part finds none.

    Once the cuts hold over `most_nodes` in all, it stops, and the classes may be too coarse.
    """
    size, need, pairs = graph.size, graph.connectivity, _with_all_links(graph)
    flows, rng = FlowGraph(size, pairs), np.random.default_rng(0)
    alone = np.flatnonzero(flows.degrees() < need)
    of_node, cuts = np.zeros(size, np.int64), list(alone.reshape(-1, 1))
    of_node[alone] = size + alone
    unused, is_open, has_tried_tree = 2 * size, of_node == 0, most_nodes < np.inf
    while is_open.any() and (listed := sum(map(len, cuts))) <= most_nodes:
        if listed > _THIN * size and not has_tried_tree:
            across = spanning_cuts(size, pairs, np.ones(len(pairs), np.int64), need, rng)
            cuts += across.sides
            of_node = np.unique(of_node * size + across.part_of, return_inverse=True)[1]
            has_tried_tree = True
        found = flows.weak_cuts(Order.shuffled(np.where(is_open, of_node, -1), rng), need)
        is_open = np.isin(of_node, of_node[found.unsettled])
        for side in found.cuts:
            cuts.append(cut := smaller_side(size, side))
            split, parts = np.unique(of_node[cut], return_inverse=True)
            of_node[cut] = unused + parts
            unused += len(split)
    return Groups(of_node, cuts)


def smaller_side(size: int, nodes: Ints) -> Ints:
    if 2 * len(nodes) <= size:
        return nodes
    outside = np.ones(size, bool)
    outside[nodes] = False
    return np.flatnonzero(outside)


def _with_all_links(graph: Multigraph) -> Ints:
    return np.concatenate([graph.edges, graph.with_every_pair_listed().links])
