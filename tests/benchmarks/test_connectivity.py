import networkx as nx
import pytest

import tapcert
from benchmarks.connectivity import FAMILIES, liftable
from benchmarks.connectivity_peers import highs, networkx, weak_sides


@pytest.mark.parametrize("family", FAMILIES)
def test_the_peers_answer_the_same_question(family):
    document = liftable(family, 14, seed=1)
    edges, links = document["edges"], document["links"]
    exact, greedy = (peer(edges, links, 0, 60) for peer in (highs, networkx))
    for chosen in exact, greedy:
        assert nx.edge_connectivity(nx.Graph(edges + [links[link][:2] for link in chosen])) >= 3
    own = tapcert.solve(tapcert.Instance(edges, links), connectivity=3)
    assert own.lower_bound == sum(links[link][2] for link in exact)


@pytest.mark.parametrize("seed", range(20))
def test_the_peer_finds_a_weak_cut_just_when_there_is_one(seed):
    graph = nx.connected_watts_strogatz_graph(10, 4, 0.5, seed=seed)
    sides = weak_sides(10, list(graph.edges))
    assert bool(sides) == (nx.edge_connectivity(graph) < 3)
    assert all(0 < nx.cut_size(graph, side) < 3 for side in sides)
