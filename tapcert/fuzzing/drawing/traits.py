"""Kinds of instance on which solvers tend to go wrong, counted to show what a campaign covered."""

from collections import Counter
from itertools import chain

import networkx as nx

from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.judging.promises import weak_cuts
from tapcert.model.instance import Instance


def traits(
    instance: Instance, *, weighted: bool, connectivity: int | None = None
) -> dict[str, bool]:
    links = links_of(instance)
    found = {
        **(_of_tree(instance) if connectivity is None else _of_graph(instance, connectivity)),
        "20 nodes or more": len(instance.nodes) >= 20,
        "40 links or more": len(links) >= 40,
        "odd cycle of links": not nx.is_bipartite(nx.Graph([link[:2] for link in links])),
    }
    if weighted:
        least, most = min(link.cost for link in links), max(link.cost for link in links)
        found["equal costs"] = least == most
        found["costs within 10%"] = 10 * least < 10 * most <= 11 * least
        found["costs 100 times apart"] = most > 0 and most >= 100 * least
    return found


def _of_tree(instance: Instance) -> dict[str, bool]:
    tree = nx.Graph(instance.edges)
    degree = max(degree for _, degree in tree.degree)
    return {
        "path": degree == 2,
        "degree of 8 or more": degree >= 8,
        "diameter of 10 or more": _diameter(tree) >= 10,
    }


def _of_graph(instance: Instance, connectivity: int) -> dict[str, bool]:
    degrees = Counter(chain.from_iterable(instance.edges))
    weak = sum(degrees[node] < connectivity for node in instance.nodes)
    return {
        "every node a minimum cut": weak == len(instance.nodes),
        "no node a minimum cut": weak == 0,
        "5 minimum cuts or more": len(weak_cuts(instance, [], connectivity)) >= 5,
    }


def _diameter(tree: nx.Graph) -> int:
    *_, farthest = nx.bfs_layers(tree, next(iter(tree)))
    return sum(1 for _ in nx.bfs_layers(tree, farthest[0])) - 1
