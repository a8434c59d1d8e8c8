"""`k_edge_augmentation` beside NetworkX's: `python -m benchmarks.networkx_function`.

Prints the table of docs/networkx.md. Each call is timed in a process of its own.
"""

import json
import random
import sys
import time

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

import tapcert
from benchmarks.processes import measure
from benchmarks.rewire import heading, row

SECONDS = 40
_NEIGHBOURS = 8


def random_tree(nodes):
    rng = random.Random(1)
    return nx.Graph((v, rng.randrange(v)) for v in range(1, nodes)), None


def points(nodes):
    places = np.random.default_rng(1).random((nodes, 2))
    distances, nearest = KDTree(places).query(places, _NEIGHBOURS + 1)
    near = nx.Graph()
    for u, (others, lengths) in enumerate(zip(nearest.tolist(), distances.tolist(), strict=True)):
        near.add_weighted_edges_from(zip([u] * _NEIGHBOURS, others[1:], lengths[1:], strict=True))
    return nx.minimum_spanning_tree(near), {(u, v): w for u, v, w in near.edges(data="weight")}


CASES = [
    ("Karate club", 4, lambda: (nx.karate_club_graph(), None)),
    ("100,000 nodes, 50,000 edges", 1, lambda: (nx.gnm_random_graph(10**5, 50_000, 1), None)),
    ("Random tree, 100,000 nodes", 2, lambda: random_tree(10**5)),
    ("Random tree, 200 nodes", 3, lambda: random_tree(200)),
    ("Ring, 100,000 nodes", 3, lambda: (nx.cycle_graph(10**5), None)),
    ("Path, 1,000 nodes", 100, lambda: (nx.path_graph(1000), None)),
    ("500 points", 2, lambda: points(500)),
    ("100 points", 3, lambda: points(100)),
    ("3,000 points", 3, lambda: points(3000)),
]


def call(case, library):
    _, k, build = CASES[int(case)]
    graph, avail = build()
    function = {"tapcert": tapcert, "NetworkX": nx}[library].k_edge_augmentation
    started = time.monotonic()
    pairs = list(function(graph, k, avail))
    seconds = time.monotonic() - started
    weight = sum(avail.get((u, v)) or avail[v, u] for u, v in pairs) if avail else len(pairs)
    print(json.dumps([weight, seconds]))


def timed(case, library):
    done = measure(sys.executable, "-m", __spec__.name, case, library, max_seconds=SECONDS)
    if done.code and not done.stopped:
        raise SystemExit(done.errors)
    return None if done.stopped else json.loads(done.output)


def main():
    heading("Graph", "k", "Seconds", "NetworkX's time over ours", "Its weight over ours")
    for case, (title, k, _) in enumerate(CASES):
        (weight, seconds), peer = timed(case, "tapcert"), timed(case, "NetworkX")
        cells = (f"{peer[1] / seconds:.2f}", f"{peer[0] / weight:.2f}") if peer else ("stopped", "")
        row(title, k, f"{seconds:.2f}", *cells)


if __name__ == "__main__":
    call(*sys.argv[1:]) if sys.argv[1:] else main()
