"""Solvers for any connectivity, to try the fuzzer on.

tapcert fuzz --solver examples.connectivity_adapters:by_networkx --connectivity 3 --ratio 2
"""

import networkx as nx


def by_networkx(graph, links):
    """`graph` is a `networkx.Graph` that holds the wanted connectivity among its attributes."""
    return list(nx.k_edge_augmentation(graph, graph.graph["connectivity"], avail=links))


def by_degrees(graph, links):
    """Wrong: it lifts each node's degree, and overlooks the cuts with more nodes on both sides."""
    degrees, wanted, bought = dict(graph.degree), graph.graph["connectivity"], []
    for u, v, _ in sorted(links, key=lambda link: link[2]):
        if min(degrees[u], degrees[v]) < wanted:
            bought.append((u, v))
            degrees[u] += 1
            degrees[v] += 1
    return bought
