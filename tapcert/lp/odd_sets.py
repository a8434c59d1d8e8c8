"""Exact separation of the odd-set rows, the {0, 1/2}-Chvatal-Gomory cuts of the cut LP.

Give each tree edge the capacity x(cov(e)) - 1 and each link the capacity x. Once the cut rows
hold, the row of a vertex set is violated exactly when an odd number of tree edges leave the
set and its cut has capacity below 1.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import networkx as nx
import numpy as np

from tapcert.lp.linear_system import Exact
from tapcert.model.tree import Tree, ints

Pair = tuple[int, int]
OddSet = frozenset[int]  # The tree edges that leave the vertex set.


def violated_odd_sets(tree: Tree, x: Mapping[Pair, Exact]) -> list[OddSet]:
    """Some violated rows, and none only when x satisfies them all. x must cover every edge."""
    one = math.lcm(*(value.denominator for value in x.values()))
    amounts = [int(value * one) for value in x.values()]
    first, second = ints([u for u, _ in x]), ints([v for _, v in x])
    loads = tree.loads(first, second, tree.apexes(first, second), np.array(amounts, object))
    capacities = [(*pair, amount) for pair, amount in zip(x, amounts, strict=True)]
    capacities += [(v, tree.parents[v], loads[v] - one) for v in tree.edges if loads[v] > one]

    graph, members = _merged(tree.size, capacities, one)
    odd = {v for v in graph if sum(_degree(tree, member) for member in members[v]) % 2}
    components = list(nx.connected_components(graph))
    sides = [part for part in components if len(part & odd) % 2]
    if not sides:
        for part in components:
            if part & odd:
                sides.extend(_light_odd_sides(graph.subgraph(part).copy(), odd, one))
    found = (_boundary(tree, [v for group in side for v in members[group]]) for side in sides)
    return list(dict.fromkeys(found))


def _degree(tree: Tree, v: int) -> int:
    return len(tree.children[v]) + (v != 0)


def _boundary(tree: Tree, vertices: list[int]) -> OddSet:
    touched = Counter(edge for v in vertices for edge in (v, *tree.children[v]))
    return frozenset(edge for edge, ends in touched.items() if ends == 1 and edge)


def _merged(
    size: int, capacities: list[tuple[int, int, int]], one: int
) -> tuple[nx.Graph, dict[int, list[int]]]:
    """Merge vertices joined by capacity 1 or more, which no violated cut separates."""
    groups = nx.utils.UnionFind(range(size))
    while True:
        between: Counter[Pair] = Counter()
        for u, v, capacity in capacities:
            a, b = groups[u], groups[v]
            if a != b:
                between[min(a, b), max(a, b)] += capacity
        capacities = [(*pair, capacity) for pair, capacity in between.items()]
        strong = [pair for pair, capacity in between.items() if capacity >= one]
        if not strong:
            break
        for pair in strong:
            groups.union(*pair)
    members = defaultdict(list)
    for v in range(size):
        members[groups[v]].append(v)
    graph = nx.Graph()
    graph.add_nodes_from(members)
    graph.add_weighted_edges_from(capacities, weight="capacity")
    return graph, members


def _light_odd_sides(graph: nx.Graph, odd: set[int], one: int) -> Iterator[set[int]]:
    """A least odd cut is among the cuts of a Gomory-Hu tree (Padberg and Rao)."""
    cuts = nx.gomory_hu_tree(graph)
    for u, v, capacity in list(cuts.edges(data="weight")):
        if capacity < one:
            side = nx.node_connected_component(nx.restricted_view(cuts, [], [(u, v)]), u)
            if len(side & odd) % 2:
                yield side
