"""The odd-set rows x(pi(S)) >= (|delta(S)| + 1) / 2, checked without any flow computation."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from math import lcm

import networkx as nx

from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.rooted import Exact, Pair, Rooted

MOST_PARTIAL_SETS = 50_000


def coefficient(tree: Rooted, link: Pair, odd_set: Collection[int]) -> int:
    """How often a link counts in the row of an odd set of edges."""
    return (sum(edge in odd_set for edge in tree.path(link)) + 1) // 2


def right_side(odd_set: Collection[int]) -> int:
    return len(odd_set) // 2 + 1


def least_surplus(tree: Rooted, x: Mapping[Pair, Exact]) -> Fraction:
    """The most that x falls short of a row, as a negative number, or 0. x must cover each edge.

    Twice the surplus of S's row, plus 1, is the weight of S's cut in the graph where a link weighs
    its x and a tree edge its load less 1. And |delta(S)| is odd when the tree's degrees in S have
    an odd sum. So we decide for one vertex after another whether it is in S, and drop a partial
    set once its cut weighs 1. Partial sets are alike if they agree on that parity, and on the
    vertices that still have an undecided neighbour.
    """
    one = lcm(*(value.denominator for value in x.values()))
    graph = nx.empty_graph(len(tree.parents), nx.MultiGraph)
    slacks = [(tree.ends(edge), load - 1) for edge, load in tree.loads(x).items()]
    graph.add_weighted_edges_from((*ends, int(w * one)) for ends, w in (*x.items(), *slacks) if w)

    undecided = set(graph)
    lightest: dict[tuple[frozenset[int], int], int] = {(frozenset(), 0): 0}
    for v in nx.dfs_preorder_nodes(graph):
        undecided.remove(v)
        decided = [(u, w) for _, u, w in graph.edges(v, data="weight") if u not in undecided]
        done = {u for u in (v, *graph[v]) if undecided.isdisjoint(graph[u])}
        before, lightest = lightest, {}
        for (members, parity), weight in before.items():
            for grown, degree in (members, 0), (members | {v}, tree.degree[v]):
                key = grown - done, (parity + degree) % 2
                total = weight + sum(w for u, w in decided if (u in grown) != (v in grown))
                if total < lightest.get(key, one):
                    lightest[key] = total
        if len(lightest) > MOST_PARTIAL_SETS:
            raise OutOfReachError
    return Fraction(lightest.get((frozenset(), 1), one) - one, 2 * one)
