"""The bridges of the user's own network, found by removing each edge in turn."""

from collections.abc import Hashable, Sequence

import networkx as nx


def far_sides(
    edges: Sequence[tuple[Hashable, Hashable]], root: Hashable
) -> dict[int, set[Hashable]]:
    """For the position of each bridge, the nodes that it alone joins to `root`."""
    graph = nx.MultiGraph()
    graph.add_edges_from((u, v, position) for position, (u, v) in enumerate(edges))
    sides = {}
    for position, (u, v) in enumerate(edges):
        graph.remove_edge(u, v, position)
        if side := set(graph) - nx.node_connected_component(graph, root):
            sides[position] = side
        graph.add_edge(u, v, position)
    return sides
