"""Other ways to any connectivity: `python -m benchmarks.connectivity_peers PEER FILE GAP SECONDS`.

The network is connected, and is lifted to 3. Prints the cost of the plan as JSON, or null if there
is none in time. No peer loads anything of tapcert, or proves anything.
"""

import json
import random
import sys
import time
from pathlib import Path

CONNECTIVITY = 3


def highs(edges, links, gap, seconds):
    """Solve the integer program, add the cuts that its answer leaves weak, and solve again."""
    import highspy
    import numpy as np

    end, count = time.monotonic() + seconds, len(links)
    size = 1 + max(map(max, edges))
    first, second = np.array([link[:2] for link in links] + edges).T.copy()
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", gap / (1 + gap))  # HiGHS divides by the cost.
    columns = np.arange(count, dtype=np.int32)
    solver.addVars(count, np.zeros(count), np.ones(count))
    solver.changeColsCost(count, columns, np.array([cost for _, _, cost in links], float))
    solver.changeColsIntegrality(count, columns, np.ones(count, np.uint8))

    sides = [[v] for v in range(size)] + weak_sides(size, edges)
    while sides and time.monotonic() < end:
        for side in sides:
            inside = np.zeros(size, bool)
            inside[side] = True
            crossing = np.flatnonzero(inside[first] != inside[second])
            row = crossing[crossing < count].astype(np.int32)
            if (missing := CONNECTIVITY - len(crossing) + len(row)) > 0:
                solver.addRow(missing, np.inf, len(row), row, np.ones(len(row)))
        solver.setOptionValue("time_limit", max(0.0, end - time.monotonic()))
        solver.run()
        chosen = [link for link, x in enumerate(solver.getSolution().col_value) if x > 0.5]
        sides = weak_sides(size, edges + [links[link][:2] for link in chosen])
    return None if sides else chosen


def weak_sides(size, pairs):
    """One side of some cuts of one or two edges, if a connected graph has any.

    Each edge outside a depth-first tree gets a random label, and each tree edge the exclusive or of
    those around it. A bridge then has 0, and the two edges of a cut have the same label.
    """
    around = [[] for _ in range(size)]
    for index, (u, v) in enumerate(pairs):
        around[u].append((v, index))
        around[v].append((u, index))
    order, above, stack = [], {}, [(0, None, None)]
    while stack:
        v, parent, index = stack.pop()
        if v not in above:
            above[v] = parent, index
            order.append(v)
            stack += ((w, v, edge) for w, edge in around[v])
    in_tree, rng = {index for _, index in above.values()}, random.Random(0)
    label, below, outside_labels = [0] * size, [1] * size, {0}
    for index, (u, v) in enumerate(pairs):
        if index not in in_tree:
            outside_labels.add(own := rng.getrandbits(64))
            label[u] ^= own
            label[v] ^= own
    sides, lower = [], {}
    for start, v in reversed(list(enumerate(order))[1:]):
        stop = start + below[v]
        if label[v] and label[v] in lower:
            inner_start, inner_stop = lower[label[v]]
            sides.append(order[start:inner_start] + order[inner_stop:stop])
        elif label[v] in outside_labels:
            sides.append(order[start:stop])
        lower[label[v]] = start, stop
        label[above[v][0]] ^= label[v]
        below[above[v][0]] += below[v]
    return sides


def networkx(edges, links, gap, seconds):
    import networkx as nx

    index_of = {frozenset(link[:2]): index for index, link in enumerate(links)}
    chosen = nx.k_edge_augmentation(nx.Graph(edges), CONNECTIVITY, links)
    return [index_of[frozenset(pair)] for pair in chosen]


PEERS = {"HiGHS": highs, "NetworkX": networkx}


def main(peer, instance, gap, seconds):
    document = json.loads(Path(instance).read_text())
    links = document["links"]
    chosen = PEERS[peer](document["edges"], links, float(gap), float(seconds))
    print(json.dumps(None if chosen is None else sum(links[link][2] for link in chosen)))


if __name__ == "__main__":
    main(*sys.argv[1:])
