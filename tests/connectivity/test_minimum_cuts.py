import random
from itertools import combinations

import networkx as nx
import pytest

import tapcert
from tapcert.connectivity.minimum_cuts import tree_of_minimum_cuts
from tapcert.model.multigraph import numbered


def graph_of(edges, size, connectivity):
    return numbered(tapcert.Instance(edges, [], nodes=range(size)), connectivity)[0]


def sides_by_enumeration(graph):
    """The side without node 0 of each cut, by the number of edges across it."""
    edges = graph.edges.tolist()
    for count in range(1, graph.size):
        for side in map(frozenset, combinations(range(1, graph.size), count)):
            yield side, sum((u in side) != (v in side) for u, v in edges)


def sides_of(cut_tree):
    everything = frozenset(range(len(cut_tree.vertex_of)))
    for edge in cut_tree.tree.edges:
        below = frozenset(
            node for node in everything if cut_tree.tree.is_above(edge, cut_tree.vertex_of[node])
        )
        yield everything - below if 0 in below else below


def barely_connected(rng, size, connectivity):
    """Random edges are dropped for as long as the connectivity holds."""
    edges = [pair for pair in combinations(range(size), 2) for _ in range(connectivity)]
    rng.shuffle(edges)
    graph = nx.Graph()
    graph.add_edges_from(edges, capacity=connectivity)
    for u, v in edges[rng.randrange(3) :]:
        graph[u][v]["capacity"] -= 1
        if nx.maximum_flow_value(graph, u, v) < connectivity:
            graph[u][v]["capacity"] += 1
    return [(u, v) for u, v, count in graph.edges(data="capacity") for _ in range(count)]


@pytest.mark.parametrize("odd", [1, 3, 5])
def test_the_tree_has_each_minimum_cut_once(odd):
    rng = random.Random(odd)
    inner_cuts = 0
    for _ in range(25):
        size = rng.randint(2, 8)
        graph = graph_of(barely_connected(rng, size, odd), size, odd + 1)
        expected = [side for side, across in sides_by_enumeration(graph) if across == odd]
        found = list(sides_of(tree_of_minimum_cuts(graph)))
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
        inner_cuts += sum(1 < len(side) < size - 1 for side in expected)
    assert inner_cuts


def test_the_centre_of_a_clique_holds_no_node():
    cut_tree = tree_of_minimum_cuts(graph_of(combinations(range(4), 2), 4, 4))
    assert cut_tree.tree.size == 5
    assert len(set(cut_tree.vertex_of.tolist())) == 4


def test_a_tube_of_triangles_is_a_long_chain_of_cuts():
    rings = 40
    tube = nx.convert_node_labels_to_integers(
        nx.cartesian_product(nx.path_graph(rings), nx.cycle_graph(3))
    )
    cut_tree = tree_of_minimum_cuts(graph_of(tube.edges, 3 * rings, 4))
    between_rings, at_the_ends = rings - 1, 6
    assert len(cut_tree.tree.edges) == between_rings + at_the_ends


@pytest.mark.parametrize(("edges", "connectivity"), [(nx.cycle_graph(5).edges, 3), ([(0, 1)], 4)])
def test_there_is_no_tree_unless_an_odd_connectivity_rises_by_one(edges, connectivity):
    assert tree_of_minimum_cuts(graph_of(edges, 2, connectivity)) is None


@pytest.mark.parametrize("links", ["all", list(combinations(range(10), 2))], ids=["all", "listed"])
@pytest.mark.parametrize("method", ["auto", "rewire", "reduce", "two-approx"])
def test_each_method_lifts_the_petersen_graph_by_a_proof_on_the_tree(method, links):
    graph = nx.petersen_graph()
    result = tapcert.solve(graph, links, connectivity=4, method=method)
    lifted = nx.Graph()
    for u, v in [*graph.edges, *result.links]:
        lifted.add_edge(u, v, weight=lifted.get_edge_data(u, v, {"weight": 0})["weight"] + 1)
    assert nx.stoer_wagner(lifted)[0] == 4
    assert result.lower_bound <= 5 <= result.cost <= (10 if method == "two-approx" else 7)
    assert ("trace" in result.certificate) == (method == "rewire")


@pytest.mark.parametrize("method", ["rewire", "reduce", "two-approx"])
@pytest.mark.parametrize(
    ("graph", "connectivity", "cause"),
    [
        (nx.cycle_graph(5), 3, "cannot aim for an odd one such as 3"),
        (nx.cycle_graph(5), 4, "connectivity is below 3"),
        (nx.empty_graph(3), 2, "connectivity is below 1"),
        (nx.empty_graph(3), 1, "cannot aim for an odd one such as 1"),
    ],
)
def test_the_methods_for_trees_say_what_applies_elsewhere(method, graph, connectivity, cause):
    with pytest.raises(tapcert.InputError, match=f"{cause}; only auto and mip apply"):
        tapcert.solve(graph, "all", connectivity=connectivity, method=method)


@pytest.mark.parametrize("links", ["all", [(0, 1, 5)]], ids=["all", "listed"])
@pytest.mark.parametrize("method", ["auto", "rewire", "reduce", "two-approx"])
def test_a_network_that_is_strong_enough_needs_no_link(method, links):
    result = tapcert.solve(nx.complete_graph(6), links, connectivity=4, method=method)
    assert (result.links, result.status) == ([], "optimal")
