"""A network placed on the plane, ready to have links drawn over it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tapcert.model.instance import Edge, Instance, Node
from tapcert.reports.pictures.layout import Layout, graph_layout, map_layout, tree_layout
from tapcert.reports.pictures.springs import Pairs
from tapcert.reports.wording import node_names
from tapcert.verifier import records
from tapcert.verifier.network import Network
from tapcert.verifier.tree import Tree

Ends = Sequence[Sequence[Any]]  # Each entry starts with two nodes.


@dataclass(frozen=True)
class Scene:
    """A vertex is a node on a map or in a `graph_scene`, and otherwise a block between bridges.

    `block` takes a vertex to its place in `tree`, whose edge e is `bridges[e - 1]`.
    """

    layout: Layout
    names: dict[Node, str]
    vertex: dict[Node, int]
    tree: Tree
    block: list[int]
    bridges: list[Edge]
    other_edges: list[Edge]

    @cached_property
    def members(self) -> list[list[Node]]:
        members: list[list[Node]] = [[] for _ in self.layout.points]
        for node, v in self.vertex.items():
            members[v].append(node)
        return members

    def caption(self, v: int) -> str:
        nodes = self.members[v]
        first = self.names[nodes[0]] if nodes else ""
        return f"{first} + {len(nodes) - 1:,} more" if len(nodes) > 1 else first

    def exposed(self, links: Ends) -> list[Edge]:
        """The bridges that none of the links protects."""
        ends = ((self.block[self.vertex[u]], self.block[self.vertex[v]]) for u, v, *_ in links)
        loads = self.tree.loads(self.tree.path(u, v) for u, v in ends)
        return [bridge for bridge, load in zip(self.bridges, loads[1:], strict=True) if not load]


def network_scene(instance: Instance, near: Ends) -> Scene:
    """At the network's coordinates if it has them, and else as the tree of all its bridges."""
    network = _all_bridges(instance, instance.root)
    if (layout := map_layout(instance)) is not None:
        return _map_scene(instance, network, layout)
    if instance.root is None and instance.nodes:
        network = _all_bridges(instance, _central_node(instance, network))
    return tree_scene(instance, network, near)


def graph_scene(instance: Instance, near: Ends) -> Scene:
    """Every node and edge of any multigraph, connected or not. No edge counts as a bridge."""
    vertex = {node: v for v, node in enumerate(instance.nodes)}
    pairs = [(u, v) for u, v, *_ in near]
    numbered = [(vertex[u], vertex[v]) for u, v in [*instance.edges, *pairs]]
    layout = map_layout(instance, pairs) or graph_layout(len(vertex), numbered)
    return Scene(
        layout=layout,
        names=node_names(instance),
        vertex=vertex,
        tree=Tree([0]),
        block=[0] * len(layout.points),
        bridges=[],
        other_edges=list(instance.edges),
    )


def captioned_scene(tree: Tree, captions: list[str], near: Pairs) -> Scene:
    """A tree whose nodes are its own vertices."""
    vertices = range(tree.size)
    return Scene(
        layout=tree_layout(tree, near),
        names=dict(enumerate(captions)),
        vertex={v: v for v in vertices},
        tree=tree,
        block=list(vertices),
        bridges=[(tree.parents[v], v) for v in vertices[1:]],
        other_edges=[],
    )


def tree_scene(instance: Instance, network: Network, near: Ends) -> Scene:
    """`near` holds the links that should come out short."""
    vertex = dict(zip(instance.nodes, network.vertices(instance.nodes), strict=True))
    return Scene(
        layout=tree_layout(network.tree, [(vertex[u], vertex[v]) for u, v, *_ in near]),
        names=node_names(instance),
        vertex=vertex,
        tree=network.tree,
        block=list(range(network.tree.size)),
        bridges=_bridges(instance, network),
        other_edges=[],
    )


def _map_scene(instance: Instance, network: Network, layout: Layout) -> Scene:
    return Scene(
        layout=layout,
        names=node_names(instance),
        vertex={node: v for v, node in enumerate(instance.nodes)},
        tree=network.tree,
        block=network.vertices(instance.nodes),
        bridges=_bridges(instance, network),
        other_edges=[edge for i, edge in enumerate(instance.edges) if i not in network.edge_of],
    )


def _bridges(instance: Instance, network: Network) -> list[Edge]:
    return [instance.edges[i] for i in sorted(network.edge_of, key=network.edge_of.__getitem__)]


def _all_bridges(instance: Instance, root: Node | None) -> Network:
    """With every pair allowed, the verifier's tree keeps every bridge."""
    return Network(records.Instance(instance.edges, links=None), root)


def _central_node(instance: Instance, network: Network) -> Node:
    """A node of the block that leaves no side with over half of the tree."""
    tree = network.tree
    centre = max(v for v, end in enumerate(tree.subtree_end) if 2 * (end - v) > tree.size)
    return instance.nodes[network.vertices(instance.nodes).index(centre)]
