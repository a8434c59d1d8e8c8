"""A network placed on the plane, ready to have links drawn over it."""

from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace as Record

from tapcert.model.instance import Instance, Node
from tapcert.reports.layout import Layout, map_layout, tree_layout
from tapcert.reports.wording import node_names
from tapcert.verifier.network import Network
from tapcert.verifier.tree import Tree


@dataclass(frozen=True)
class Scene:
    """A vertex is a node on a map, and otherwise a whole block between bridges.

    `block` takes a vertex to its place in `tree`, whose edge e is drawn as `bridges[e - 1]`.
    """

    layout: Layout
    names: list[str]
    vertex: dict[Node, int]
    tree: Tree
    block: list[int]
    bridges: list[tuple[int, int]]
    other_edges: list[tuple[int, int]]
    merged: list[int]

    def loads(self, pairs: Sequence[tuple[Node, Node]]) -> list[int]:
        """For each bridge, how many of the pairs protect it."""
        ends = ((self.block[self.vertex[u]], self.block[self.vertex[v]]) for u, v in pairs)
        return self.tree.loads(self.tree.path(u, v) for u, v in ends)[1:]


def network_scene(instance: Instance) -> Scene:
    """At the network's coordinates if it has them, and else as the tree of all its bridges."""
    network = _all_bridges(instance, instance.root)
    if (layout := map_layout(instance)) is not None:
        return _map_scene(instance, network, layout)
    if instance.root is None and instance.nodes:
        network = _all_bridges(instance, _central_node(instance, network))
    return tree_scene(instance, network)


def tree_scene(instance: Instance, network: Network) -> Scene:
    tree, names = network.tree, node_names(instance)
    vertex = dict(zip(instance.nodes, network.vertices(instance.nodes), strict=True))
    members: list[list[str]] = [[] for _ in range(tree.size)]
    for node, v in vertex.items():
        members[v].append(names[node])
    return Scene(
        layout=tree_layout(tree.parents),
        names=[f"{own[0]} + {len(own) - 1:,} more" if own[1:] else "".join(own) for own in members],
        vertex=vertex,
        tree=tree,
        block=list(range(tree.size)),
        bridges=[(tree.parents[v], v) for v in range(1, tree.size)],
        other_edges=[],
        merged=[v for v, own in enumerate(members) if len(own) > 1],
    )


def _map_scene(instance: Instance, network: Network, layout: Layout) -> Scene:
    vertex = {node: v for v, node in enumerate(instance.nodes)}
    edges = [(vertex[u], vertex[v]) for u, v in instance.edges]
    return Scene(
        layout=layout,
        names=list(node_names(instance).values()),
        vertex=vertex,
        tree=network.tree,
        block=network.vertices(instance.nodes),
        bridges=[
            edges[index] for index in sorted(network.edge_of, key=network.edge_of.__getitem__)
        ],
        other_edges=[edge for index, edge in enumerate(edges) if index not in network.edge_of],
        merged=[],
    )


def _all_bridges(instance: Instance, root: Node | None) -> Network:
    """With every pair allowed, the verifier's tree keeps every bridge."""
    return Network(Record(edges=instance.edges, links=None), root)


def _central_node(instance: Instance, network: Network) -> Node:
    """A node of the block that leaves no side with over half of the tree."""
    tree = network.tree
    centre = max(v for v, end in enumerate(tree.ends) if 2 * (end - v) > tree.size)
    return instance.nodes[network.vertices(instance.nodes).index(centre)]
