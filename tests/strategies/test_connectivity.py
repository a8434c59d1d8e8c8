"""The strategies for any connectivity keep their promises, by NetworkX's count."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import find, given, settings
from hypothesis.errors import InvalidArgument

from tapcert import Instance
from tapcert_strategies import connectivity_instances, graphs
from tests.connectivity.plain import edge_connectivity, is_simple


def draws(strategy, count):
    drawn = []
    settings(max_examples=count)(given(strategy)(lambda value: drawn.append(value)))()
    return drawn


def minimum_cuts(graph, connectivity):
    sides = (set(s) for k in range(1, len(graph)) for s in combinations(range(1, len(graph)), k))
    return [side for side in sides if nx.cut_size(graph, side) == connectivity]


@pytest.mark.parametrize("multigraphs", [False, True])
@pytest.mark.parametrize("connectivity", range(6))
def test_a_graph_has_just_the_connectivity(connectivity, multigraphs):
    for graph in draws(graphs(connectivity, max_nodes=14, multigraphs=multigraphs), 25):
        assert edge_connectivity(graph, graph.edges()) == connectivity
        assert list(graph) == list(range(len(graph)))
        assert graph.is_multigraph() == multigraphs
        assert multigraphs or is_simple(graph.edges)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"max_links": 5, "max_cost": 9},
        {"start": 0, "parallel_links": True, "min_cost": 0, "max_cost": 3, "fractions": True},
        {"multigraphs": True, "parallel_links": True},
        {"multigraphs": True, "start": 0, "partial": True, "max_cost": 9},
        {"partial": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("connectivity", [1, 2, 3, 5])
def test_the_links_reach_the_connectivity_unless_partial(connectivity, options):
    for instance in draws(connectivity_instances(connectivity, max_nodes=12, **options), 15):
        nodes, edges = instance.nodes, instance.edges
        both = [*edges, *(link[:2] for link in instance.links)]
        assert edge_connectivity(nodes, edges) == options.get("start", connectivity - 1)
        assert (edge_connectivity(nodes, both) < connectivity) == options.get("partial", False)
        assert len(nodes) <= 12
        assert len(instance.links) <= options.get("max_links", 80)
        least, most = options.get("min_cost", 1), options.get("max_cost", 1)
        assert all(least <= link.cost <= most for link in instance.links)
        if "multigraphs" not in options:
            assert set(nodes) == set(range(len(nodes)))
            assert is_simple(edges if "parallel_links" in options else both)


@pytest.mark.parametrize(("connectivity", "multigraphs"), [(2, False), (4, True)])
def test_minimum_cuts_often_cross_at_an_even_connectivity(connectivity, multigraphs):
    def cross(graph):
        pairs = combinations(minimum_cuts(graph, connectivity), 2)
        return any(a & b and a - b and b - a for a, b in pairs)

    drawn = draws(graphs(connectivity, max_nodes=8, multigraphs=multigraphs), 40)
    assert sum(map(cross, drawn)) >= 4


def test_minimum_cuts_of_a_simple_graph_nest_at_an_odd_connectivity():
    def nest(graph):
        return any(1 < len(side) < len(graph) - 1 for side in minimum_cuts(graph, 3))

    assert sum(map(nest, draws(graphs(3, min_nodes=6, max_nodes=8), 40))) >= 4


def test_disconnected_multigraphs_have_islands_isolated_nodes_loops_and_parallel_edges():
    seen = Counter()
    for graph in draws(graphs(0, max_nodes=10, multigraphs=True), 60):
        seen["islands"] += sum(len(part) > 1 for part in nx.connected_components(graph)) > 1
        seen["isolated"] += nx.number_of_isolates(graph) > 0
        seen["loops"] += nx.number_of_selfloops(graph) > 0
        seen["parallel"] += any(key for u, v, key in graph.edges if u != v)
    assert min(seen.values()) >= 6, seen


def test_draws_shrink_to_the_least_graph_and_cost():
    least = find(
        connectivity_instances(3, max_nodes=6, max_cost=999), lambda i: i.links[0].cost >= 100
    )
    assert len(least.nodes) == 4
    assert max(link.cost for link in least.links) == 100


def test_a_printed_draw_keeps_its_isolated_nodes():
    instance = Instance([(0, 1)], [(1, 2)], nodes=range(4))
    assert eval(repr(instance)).nodes == (0, 1, 2, 3)


@pytest.mark.parametrize(
    ("strategy", "connectivity", "options", "named"),
    [
        (graphs, -1, {}, "connectivity"),
        (graphs, 3, {"max_nodes": 3}, "max_nodes"),
        (connectivity_instances, 0, {}, "connectivity"),
        (connectivity_instances, 3, {"start": 3}, "start"),
        (connectivity_instances, 3, {"min_nodes": 3}, "min_nodes"),
        (connectivity_instances, 3, {"max_links": 2}, "max_links"),
        (connectivity_instances, 3, {"partial": 1}, "partial"),
    ],
)
def test_a_bad_argument_is_named(strategy, connectivity, options, named):
    with pytest.raises(InvalidArgument, match=named):
        strategy(connectivity, **options)
