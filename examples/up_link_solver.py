"""The classical 2-approximation as a program: an instance file in, `[[u, v], ...]` out.

tapcert fuzz --command "python examples/up_link_solver.py" --weighted --ratio 2
"""

import json
import sys
from collections import defaultdict


def rooted(edges):
    """Each node's path to the root, the node itself first. Parents come before children."""
    around = defaultdict(list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    order = [edges[0][0]]
    paths = {order[0]: order[:]}
    for u in order:
        for v in around[u]:
            if v not in paths:
                paths[v] = [v, *paths[u]]
                order.append(v)
    return paths


def augment(edges, links):
    """Split each link at its apex, and cover the tree at least cost by the halves."""
    paths = rooted(edges)
    # A half covers the edge above each of its nodes.
    halves = [
        (set(paths[start]) - set(paths[end]), (u, v))
        for u, v, _ in links
        for start, end in ((u, v), (v, u))
    ]
    unpaid = [cost for _, _, cost in links for _ in range(2)]
    bought = []
    for node in reversed(list(paths)[1:]):
        through = [k for k, (nodes, _) in enumerate(halves) if node in nodes]
        cheapest = min(through, key=unpaid.__getitem__)
        price = unpaid[cheapest]
        for k in through:
            unpaid[k] -= price
        bought.append((node, cheapest))
    covered, chosen = set(), set()
    for node, k in reversed(bought):
        if node not in covered:
            covered |= halves[k][0]
            chosen.add(halves[k][1])
    return list(chosen)


if __name__ == "__main__":
    instance = json.load(sys.stdin)
    priced = [(*link, 1)[:3] for link in instance["links"]]
    print(json.dumps(augment(instance["edges"], priced)))
