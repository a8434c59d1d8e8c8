"""Exact separation of the odd-set rows, the {0, 1/2}-Chvatal-Gomory cuts of the cut LP.

Give each tree edge the capacity x(cov(e)) - 1 and each link the capacity x. Once the cut rows
hold, the row of a vertex set is violated exactly when an odd number of tree edges leave the
set and its cut has capacity below 1.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

import networkx as nx
import numpy as np

from tapcert.lp.exact.linear_system import Exact
from tapcert.model.tree import Tree, ints

Pair = tuple[int, int]
OddSet = frozenset[int]  # The tree edges that leave the vertex set.

_FLOAT_GRID = 720_720  # Divisible by 1 to 16, so the usual fractions land on it exactly.


def violated_odd_sets(tree: Tree, x: Mapping[Pair, Exact]) -> list[OddSet]:
    """Some violated rows, and none only when x satisfies them all. x must cover every edge."""
    one = math.lcm(*(value.denominator for value in x.values()))
    return _light_odd_cuts(tree, {pair: int(value * one) for pair, value in x.items()}, one, one)


def clearly_violated_odd_sets(tree: Tree, x: Mapping[Pair, float]) -> list[OddSet]:
    """Run the same search at a point in floats, with a margin for their rounding errors."""
    amounts = {pair: round(value * _FLOAT_GRID) for pair, value in x.items()}
    return _light_odd_cuts(tree, amounts, _FLOAT_GRID, _FLOAT_GRID * 99 // 100)


def odd_components(tree: Tree, joined: Iterable[Pair]) -> list[OddSet]:
    """Return odd sets that a point violates if its links and slack edges all lie in `joined`."""
    graph, members = _merged(tree.size, [(u, v, 1) for u, v in joined], 1)
    boundaries = (_boundary(tree, members[v]) for v in graph if 0 not in members[v])
    return [boundary for boundary in boundaries if len(boundary) % 2]


def _light_odd_cuts(tree: Tree, x: dict[Pair, int], one: int, limit: int) -> list[OddSet]:
    if all(amount % one == 0 for amount in x.values()):
        return []  # The rows hold for every cover.
    first, second = ints([u for u, _ in x]), ints([v for _, v in x])
    amounts = np.array(list(x.values()), object)
    loads = tree.loads(first, second, tree.apexes(first, second), amounts)
    capacities = [(u, v, amount) for (u, v), amount in x.items() if amount > 0]
    capacities += [(v, tree.parents[v], loads[v] - one) for v in tree.edges if loads[v] > one]
    if found := odd_components(tree, [(u, v) for u, v, _ in capacities]):
        return found

    graph, members = _merged(tree.size, capacities, limit)
    odd = {v for v in graph if sum(_degree(tree, member) for member in members[v]) % 2}
    for part in nx.connected_components(graph):
        if part & odd:
            for side in _light_odd_sides(graph.subgraph(part).copy(), odd, limit):
                # Either side will do, and the row with fewer edges is sparser.
                sides = ([v for group in s for v in members[group]] for s in (side, part - side))
                found.append(min((_boundary(tree, vertices) for vertices in sides), key=len))
    return found


def _degree(tree: Tree, v: int) -> int:
    return len(tree.children[v]) + (v != 0)


def _boundary(tree: Tree, vertices: list[int]) -> OddSet:
    touched = Counter(edge for v in vertices for edge in (v, *tree.children[v]))
    return frozenset(edge for edge, ends in touched.items() if ends == 1 and edge)


def _merged(
    size: int, capacities: list[tuple[int, int, int]], limit: int
) -> tuple[nx.Graph, dict[int, list[int]]]:
    """Merge vertices joined by a capacity of `limit` or more. No violated cut separates them."""
    groups = nx.utils.UnionFind(range(size))
    while True:
        between: Counter[Pair] = Counter()
        for u, v, capacity in capacities:
            a, b = groups[u], groups[v]
            if a != b:
                between[min(a, b), max(a, b)] += capacity
        capacities = [(*pair, capacity) for pair, capacity in between.items()]
        strong = [pair for pair, capacity in between.items() if capacity >= limit]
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


def _light_odd_sides(graph: nx.Graph, odd: set[int], limit: int) -> Iterator[set[int]]:
    """A least odd cut is among the cuts of a Gomory-Hu tree (Padberg and Rao)."""
    cuts = nx.gomory_hu_tree(graph)
    for u, v, capacity in list(cuts.edges(data="weight")):
        if capacity < limit:
            side = nx.node_connected_component(nx.restricted_view(cuts, [], [(u, v)]), u)
            if len(side & odd) % 2:
                yield side
