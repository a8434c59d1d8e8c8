"""Connectivity 3 beside HiGHS and NetworkX: `python -m benchmarks.connectivity [SEED]`.

Prints the table of docs/connectivity.md. Each solver is a whole process.
"""

import json
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks.connectivity_peers import CONNECTIVITY, PEERS
from benchmarks.families import instance, shuffled
from benchmarks.processes import TAPCERT, measure
from benchmarks.rewire import heading, row

FAMILIES = "geo-cost", "geo-unit", "binary-cost", "ring-cost"
GAP_BY_NODES = {100: 0, 1000: 0.02, 10_000: 0.02}
SECONDS = 60
_GRACE_SECONDS = 5
_RING_STEPS = 2, 3, 5


def liftable(family, nodes, seed):
    """A simple graph that its links can lift, as the peers need.

    The nodes are put in a depth-first order. Each gets a dear link to the next two, round a ring.
    """
    if family == "ring-cost":
        rng = np.random.default_rng(seed)
        edges = [[v, (v + 1) % nodes] for v in range(nodes)]
        pairs = [(v, (v + step) % nodes) for v in range(nodes) for step in _RING_STEPS]
        links = [[u, v, int(rng.integers(1, 101))] for u, v in pairs]
    else:
        drawn = instance(family, nodes, seed)
        edges, links = drawn["edges"], [[*link, 1][:3] for link in drawn["links"]]
    order = list(nx.dfs_preorder_nodes(nx.Graph(edges)))
    dear = 2 * max(cost for _, _, cost in links)
    links += [[v, order[i - step], dear] for i, v in enumerate(order) for step in (1, 2)]
    by_pair = {frozenset(link[:2]): link for link in reversed(links)}
    built = set(map(frozenset, edges))
    links = [link for pair, link in by_pair.items() if pair not in built and len(pair) == 2]
    return shuffled({"edges": edges, "links": links}, seed)


def own_run(path, gap):
    limits = "--gap", gap, "--time-limit", SECONDS, "--connectivity", CONNECTIVITY
    certificate = path.with_suffix(".cert.json")
    solved = measure(*TAPCERT, "solve", path, *limits, "-o", certificate, "--json")
    checked = measure(*TAPCERT, "verify", certificate)
    if solved.code or checked.code:
        raise SystemExit(solved.errors + checked.output)
    answer = json.loads(solved.output)
    return solved.seconds, Fraction(answer["cost"]), Fraction(answer["lower_bound"])


def peer_cell(peer, path, gap, own_seconds, own_cost):
    command = sys.executable, "-m", "benchmarks.connectivity_peers", peer, path, gap, SECONDS
    done = measure(*command, max_seconds=SECONDS + _GRACE_SECONDS)
    if done.code and not done.stopped:
        raise SystemExit(done.errors)
    if done.stopped or (cost := json.loads(done.output)) is None:
        return None
    return f"{done.seconds / own_seconds:.1f}; {float(cost / own_cost):.3f}"


def main(seed=2026):
    heading("Input", "`--gap`", "Proved gap", "Seconds", *PEERS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        for family in FAMILIES:
            cells = dict.fromkeys(PEERS, "")
            for nodes, gap in GAP_BY_NODES.items():
                path.write_text(json.dumps(liftable(family, nodes, int(seed))))
                seconds, cost, bound = own_run(path, gap)
                for peer, smaller in cells.items():
                    has_failed = smaller in ("no plan", "not run")
                    cell = "not run" if has_failed else peer_cell(peer, path, gap, seconds, cost)
                    cells[peer] = cell or "no plan"
                proved = f"{float(cost / bound - 1):.2%}"
                row(f"{family}, {nodes:,} nodes", gap, proved, f"{seconds:.1f}", *cells.values())


if __name__ == "__main__":
    main(*sys.argv[1:])
