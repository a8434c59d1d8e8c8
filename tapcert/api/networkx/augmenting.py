"""`k_edge_augmentation`, with the signature and the exceptions of NetworkX's."""

import math
from collections.abc import Hashable, Iterator
from itertools import combinations
from typing import Any

import networkx as nx

from tapcert.api.networkx.avail import read_offers
from tapcert.api.networkx.planning import plan_from_complement, plan_from_links
from tapcert.errors import Pair


def k_edge_augmentation(
    G: nx.Graph,  # noqa: N803
    k: int,
    avail: Any = None,
    weight: Hashable = None,
    partial: bool = False,
) -> Iterator[Pair]:
    """Yield new edges of least weight with which `G` is k-edge-connected. `G` is not changed.

    `avail` holds `(u, v)` at weight 1, `(u, v, number)` or `(u, v, {weight: number})`, or maps
    `(u, v)` to a number. None offers every pair that is no edge. If these are too few, then
    `NetworkXUnfeasible` is raised, unless `partial` asks for what they can do.

    The verifier checks the edges. The search for lighter ones ends at the optimum, or after about
    10 seconds, or within 1% on over 3,000 pairs. `solve` takes other limits, and gives the proof.

    >>> G = nx.path_graph(4)
    >>> list(k_edge_augmentation(G, 2))
    [(0, 3)]
    >>> list(k_edge_augmentation(G, 2, {(0, 3): 10, (2, 0): 4, (1, 3): 5}))
    [(2, 0), (1, 3)]
    """
    # NetworkX raises these at the call, and everything else at the first edge.
    if G.is_multigraph():
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    return _new_edges(G, k, avail, weight, partial)


def _new_edges(
    graph: nx.Graph, k: int, avail: Any, weight: Hashable, partial: bool
) -> Iterator[Pair]:
    """All are found before the first is yielded, so the caller may add each to the graph."""
    if k <= 0:
        raise ValueError(f"k must be a positive integer, not {k}")
    if len(graph) >= k + 1:
        yield from _lifting_edges(graph, math.ceil(k), avail, weight, partial)
    elif not partial:
        message = f"impossible to {k} connect in graph with less than {k + 1} nodes"
        raise nx.NetworkXUnfeasible(message)
    elif avail is None:  # No two nodes can have k paths, so a partial plan takes every pair.
        yield from [pair for pair in combinations(graph, 2) if not graph.has_edge(*pair)]
    else:
        yield from [offer.pair for offer in read_offers(graph, avail, weight)]


def _lifting_edges(
    graph: nx.Graph, k: int, avail: Any, weight: Hashable, partial: bool
) -> list[Pair]:
    nodes = list(graph)
    number = {node: position for position, node in enumerate(nodes)}
    edges = [(number[u], number[v]) for u, v in graph.edges()]
    if avail is None:
        return [(nodes[u], nodes[v]) for u, v in plan_from_complement(len(nodes), edges, k)]
    offers = read_offers(graph, avail, weight)
    links = [(number[u], number[v]) for (u, v), _ in offers]
    weights = [offer.weight for offer in offers]
    chosen = plan_from_links(len(nodes), edges, links, weights, k, partial=partial)
    if chosen is None:
        raise nx.NetworkXUnfeasible(f"not able to {k}-edge-connect with available edges")
    return [offers[position].pair for position in chosen]
