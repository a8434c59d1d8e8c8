"""What NetworkX says of a multigraph, for tests that must not ask tapcert."""

from collections import Counter

import networkx as nx


def edge_connectivity(nodes, pairs):
    graph = nx.empty_graph(nodes)
    counts = Counter(frozenset(pair) for pair in pairs)
    graph.add_weighted_edges_from((*ends, n) for ends, n in counts.items() if len(ends) == 2)
    return nx.stoer_wagner(graph)[0] if nx.is_connected(graph) else 0


def is_simple(pairs):
    return len({frozenset(pair) for pair in pairs if pair[0] != pair[1]}) == len(pairs)
