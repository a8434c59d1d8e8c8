"""Kinds of instance on which solvers tend to go wrong, counted to show what a campaign covered."""

import networkx as nx

from tapcert.fuzzing.finding import links_of
from tapcert.model.instance import Instance


def traits(instance: Instance, *, weighted: bool) -> dict[str, bool]:
    tree, links = nx.Graph(instance.edges), links_of(instance)
    degree = max(degree for _, degree in tree.degree)
    found = {
        "path": degree == 2,
        "degree of 8 or more": degree >= 8,
        "diameter of 10 or more": _diameter(tree) >= 10,
        "20 nodes or more": len(tree) >= 20,
        "40 links or more": len(links) >= 40,
        "odd cycle of links": not nx.is_bipartite(nx.Graph([link[:2] for link in links])),
    }
    if weighted:
        least, most = min(link.cost for link in links), max(link.cost for link in links)
        found["equal costs"] = least == most
        found["costs within 10%"] = 10 * least < 10 * most <= 11 * least
        found["costs 100 times apart"] = most > 0 and most >= 100 * least
    return found


def _diameter(tree: nx.Graph) -> int:
    *_, farthest = nx.bfs_layers(tree, next(iter(tree)))
    return sum(1 for _ in nx.bfs_layers(tree, farthest[0])) - 1
