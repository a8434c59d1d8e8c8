"""One cable listed in both directions would pass for two, and hide a bridge."""

from collections import Counter

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.model.instance import Edge


def undirected_edges(graph: GraphFile, hints: Hints) -> list[Edge]:
    if hints.two_way == "merge":
        return _merged(graph.edges)
    if hints.two_way == "keep" or graph.direction == "undirected":
        return graph.edges
    arcs = set(graph.edges)
    proper = [position for position, (u, v) in enumerate(graph.edges) if u != v]
    opposed = [position for position in proper if graph.edges[position][::-1] in arcs]
    if not opposed:
        return graph.edges
    example = f"{graph.where(opposed[0])}: {shown(graph.edges[opposed[0]])} is listed both ways"
    if graph.direction == "directed" or len(opposed) == len(proper):
        raise InputError(
            f"{example}; pass --two-way merge to read each such pair as one edge, "
            "or --two-way keep for two parallel edges"
        )
    hints.note(f"{example}; such a pair counts as two edges, unless you pass --two-way merge")
    return graph.edges


def _merged(arcs: list[Edge]) -> list[Edge]:
    unanswered: Counter[Edge] = Counter()
    edges = []
    for u, v in arcs:
        if unanswered[v, u]:
            unanswered[v, u] -= 1
        else:
            unanswered[u, v] += 1
            edges.append((u, v))
    return edges
