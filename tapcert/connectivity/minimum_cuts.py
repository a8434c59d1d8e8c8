"""Raising an odd connectivity by one is tree augmentation, on the tree of the minimum cuts.

Two minimum cuts of odd size never cross, so each is an edge of one tree (Dinitz, Karzanov and
Lomonosov). A link crosses a cut just when its path in that tree covers the cut's edge.
"""

from dataclasses import dataclass

import numpy as np

from tapcert.connectivity.flows.graph import FlowGraph, Order
from tapcert.connectivity.request import Request
from tapcert.model.instance import Instance, link_columns
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Tree, number_in_preorder
from tapcert.proof.connectivity import Outline


@dataclass(frozen=True, eq=False)
class CutTree:
    """The nodes whose `vertex_of` is below an edge of `tree` are one side of a minimum cut."""

    tree: Tree
    vertex_of: Ints

    def outline(self) -> Outline:
        own: list[list[int]] = [[] for _ in range(self.tree.size)]
        for node, vertex in enumerate(self.vertex_of.tolist()):
            own[vertex].append(node)
        return list(zip(self.tree.depth.tolist(), own, strict=True))[1:]

    def instance(self, request: Request) -> Instance:
        """The tree instance of `docs/certificate-format-2.md`. Its links keep their indices."""
        original, tree = request.instance, self.tree
        edges = [(tree.parents[v], v) for v in tree.edges]
        root = None
        if original.root is not None:
            root = int(self.vertex_of[original.nodes.index(original.root)])
        if request.graph.every_pair:
            return Instance(edges, "all", root, nodes=[0])
        first, second = self.vertex_of[request.graph.links.T].tolist()
        links = zip(first, second, link_columns(original).cost, strict=True)
        return Instance(edges, links, root, nodes=[0])

    def a_node_of(self, vertices: Ints) -> Ints:
        """Each must hold a node, as the root and the leaves do."""
        node_of = np.full(self.tree.size, -1)
        node_of[self.vertex_of] = np.arange(len(self.vertex_of))
        return node_of[vertices]


def tree_of_minimum_cuts(graph: Multigraph) -> CutTree | None:
    """The tree of the cuts with K - 1 edges, or None unless K is even and no cut has fewer."""
    need = graph.connectivity
    flows = FlowGraph(graph.size, graph.edges)
    if need % 2 or (graph.size > 1 and flows.degrees().min() < need - 1):
        return None
    order = Order.shuffled(np.zeros(graph.size, np.int64), np.random.default_rng(0))
    if flows.weak_cuts(order, need - 1).cuts:
        return None
    parents, innermost = flows.nest_minimum_cuts(order, need)
    edges = list(enumerate(parents.tolist()))[1:]
    tree, old_vertices, _ = number_in_preorder(len(parents), edges, 0)
    return CutTree(tree, np.argsort(old_vertices)[innermost])
