import random

import networkx as nx
import numpy as np
import pytest

import tapcert
from tapcert.connectivity.flows import running
from tapcert.connectivity.flows.graph import FlowGraph, Order, spanning_forest
from tapcert.connectivity.outlines import packed
from tapcert.connectivity.reach import find_groups, weakest_cut
from tapcert.model.multigraph import numbered
from tests.connectivity.plain import edge_connectivity


def pairs_of(graph):
    return np.array(list(graph.edges)).reshape(-1, 2)


def groups_of(graph, connectivity):
    instance = tapcert.Instance(graph.edges, [], nodes=graph)
    members = find_groups(numbered(instance, connectivity)[0]).members()
    return sorted(sorted(instance.nodes[node] for node in group) for group in members)


@pytest.mark.parametrize("seed", range(15))
def test_the_weakest_cut_and_the_groups_are_those_of_networkx(seed):
    graph, need = nx.gnm_random_graph(14, 16 + seed, seed), 2 + seed % 3
    found = weakest_cut(14, pairs_of(graph), 14)
    assert found.crossing == nx.cut_size(graph, found.nodes) == nx.edge_connectivity(graph)
    classes = nx.k_edge_components(graph, need)
    assert groups_of(graph, need) == sorted(sorted(nodes) for nodes in classes if len(nodes) > 1)


def test_a_long_chain_of_cliques_falls_into_its_cliques():
    chain = nx.ring_of_cliques(60, 4)
    chain.remove_edge(*next((u, v) for u, v in chain.edges if abs(u - v) > 100))
    assert groups_of(chain, 3) == [list(range(start, start + 4)) for start in range(0, 240, 4)]


def test_repair_mends_what_a_hasty_pruning_takes():
    """Both sides of the cut between the two rings are past the limit on a search."""
    rings = [(start + v, start + (v + 1) % 30) for start in (0, 30) for v in range(30)]
    pairs, rng = np.array([(0, 30), (15, 45), *rings]), np.random.default_rng(0)
    flows = FlowGraph(60, pairs)
    flows.prune(np.array([0]), 2, most_nodes=3)
    assert edge_connectivity(60, pairs[flows.capacities > 0].tolist()) == 1
    flows.repair(Order.shuffled(np.zeros(60, int), rng), 2, np.ones(len(pairs)))
    assert edge_connectivity(60, pairs[flows.capacities > 0].tolist()) == 2


def test_compiled_loops_give_what_plain_python_does(monkeypatch):
    def results():
        rng = np.random.default_rng(1)
        tube = nx.cartesian_product(nx.path_graph(20), nx.cycle_graph(3))
        pairs = pairs_of(nx.convert_node_labels_to_integers(tube))
        order = Order.shuffled(np.zeros(60, np.int64), rng)
        whole, bare = FlowGraph(60, pairs), FlowGraph(60, pairs, np.zeros(len(pairs)))
        bare.repair(order, 3, rng.random(len(pairs)))
        bare.prune(np.flatnonzero(bare.capacities), 2, 60)
        arrays = *whole.weak_cuts(order, 4).cuts, *whole.nest_minimum_cuts(order, 4)
        return [array.tolist() for array in (*arrays, bare.capacities, spanning_forest(60, pairs))]

    monkeypatch.setattr(running, "_FEW_EDGES", np.inf)
    interpreted = results()
    monkeypatch.setattr(running, "_FEW_EDGES", 0)
    monkeypatch.setattr(running, "_SECONDS_PER_EDGE", np.inf)
    assert results() == interpreted


def test_packed_trees_name_the_sets_that_they_were_given():
    rng = random.Random(0)
    sets = [rng.sample(range(9), rng.randint(1, 5)) for _ in range(40)]
    trees, numbers = packed(9, [np.array(nodes) for nodes in sets])
    named = []
    for tree in trees:
        for start, (depth, own) in enumerate(tree):
            named.append(list(own))
            for later_depth, later in tree[start + 1 :]:
                if later_depth <= depth:
                    break
                named[-1] += later
    assert [sorted(named[number]) for number in numbers] == list(map(sorted, sets))
    assert len(trees) < len(sets) / 2
