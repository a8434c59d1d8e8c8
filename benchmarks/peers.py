"""What one would do without tapcert: `python -m benchmarks.peers PEER INSTANCE GAP SECONDS`.

Prints the cost and the solver's own, unproved, lower bound as JSON. Each peer loads only what
it needs, and nothing of tapcert.
"""

import json
import sys
from pathlib import Path


def highs(edges, links, gap, seconds):
    import highspy
    import numpy as np

    bridges, paths = _paths(edges, links)
    solver, count = highspy.Highs(), len(links)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("mip_rel_gap", gap / (1 + gap))  # HiGHS divides by the cost.
    nothing = np.zeros(0, np.int32)
    solver.addRows(bridges, np.ones(bridges), np.full(bridges, np.inf), 0, nothing, nothing, [])
    starts = np.cumsum([0, *map(len, paths)], dtype=np.int32)
    rows = np.fromiter((bridge for path in paths for bridge in path), np.int32)
    costs = np.array([cost for _, _, cost in links], float)
    bounds = np.zeros(count), np.ones(count)
    solver.addCols(count, costs, *bounds, len(rows), starts[:-1], rows, np.ones(len(rows)))
    solver.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    solver.run()
    values = solver.getSolution().col_value
    return [link for link, x in enumerate(values) if x > 0.5], solver.getInfo().mip_dual_bound


def cbc(edges, links, gap, seconds):
    import mip

    bridges, paths = _paths(edges, links)
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.threads, model.max_mip_gap = 0, 1, gap / (1 + gap)
    chosen = [model.add_var(var_type=mip.BINARY, obj=cost) for _, _, cost in links]
    rows = [[] for _ in range(bridges)]
    for variable, path in zip(chosen, paths, strict=True):
        for bridge in path:
            rows[bridge].append(variable)
    for row in rows:
        model.add_constr(mip.xsum(row) >= 1)
    model.optimize(max_seconds=seconds)
    return [link for link, x in enumerate(chosen) if (x.x or 0) > 0.5], model.objective_bound


def networkx(edges, links, gap, seconds):
    import networkx as nx

    # NetworkX takes no multigraph, so a repeated edge gets a node at its middle.
    graph, cheapest = nx.Graph(), {}
    for index, (u, v) in enumerate(edges):
        nx.add_path(graph, [u, ("middle", index), v] if graph.has_edge(u, v) else [u, v])
    for index, (u, v, _) in sorted(enumerate(links), key=lambda pair: -pair[1][2]):
        cheapest[frozenset((u, v))] = index
    offered = [links[index] for index in cheapest.values()]
    chosen = nx.k_edge_augmentation(graph, 2, offered)
    return [cheapest[frozenset(pair)] for pair in chosen], None


PEERS = {"HiGHS": highs, "CBC": cbc, "NetworkX": networkx}


def _paths(edges, links):
    """The number of bridges, and those that each link covers."""
    around = {}
    for index, (u, v) in enumerate(edges):
        around.setdefault(u, []).append((v, index))
        around.setdefault(v, []).append((u, index))
    queue = [edges[0][0]]
    above = {queue[0]: (0, None, None)}
    for u in queue:
        for v, index in around[u]:
            if v not in above:
                above[v] = above[u][0] + 1, u, index
                queue.append(v)

    def path(u, v):
        while u != v:
            if above[u][0] < above[v][0]:
                u, v = v, u
            _, u, index = above[u]
            yield index

    spanning = {index for _, _, index in above.values()} - {None}
    on_cycles = {
        e for index, pair in enumerate(edges) if index not in spanning for e in path(*pair)
    }
    row = {index: number for number, index in enumerate(sorted(spanning - on_cycles))}
    return len(row), [[row[e] for e in path(u, v) if e in row] for u, v, _ in links]


def main(peer, instance, gap, seconds):
    document = json.loads(Path(instance).read_text())
    links = [(u, v, cost[0] if cost else 1) for u, v, *cost in document["links"]]
    chosen, bound = PEERS[peer](document["edges"], links, float(gap), float(seconds))
    cost = sum(links[link][2] for link in chosen) if chosen else None
    print(json.dumps({"cost": cost, "lower_bound": bound}))


if __name__ == "__main__":
    main(*sys.argv[1:])
