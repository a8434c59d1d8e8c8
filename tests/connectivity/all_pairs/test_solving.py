"""`--links all` at any connectivity: against brute force, and against counts made by hand."""

import doctest
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest

import tapcert
from tapcert.connectivity.all_pairs import solving
from tapcert.connectivity.reach import Groups
from tapcert.invariants.reference.cuts import Cuts
from tapcert.methods.answer import Options
from tapcert.model.multigraph import numbered
from tests.connectivity.plain import edge_connectivity, is_simple
from tests.inputs.files import shared

# To reach 5, its parts need 8 links by the `ends` rule, and 9 in truth.
BEYOND_THE_RULE = [(0, 3)] * 5 + [(0, 4)] * 4 + [(2, 5)] * 2


def instance(size, edges):
    return tapcert.Instance(edges, "all", nodes=range(size))


def drawn_edges(random, size, k):
    pairs = [random.choices(range(size), k=2) for _ in range(random.randint(0, 2 * size))]
    return [(u, v) for u, v in pairs for _ in range(random.choice([1, 1, 1, 2, k]))]


def fewest(size, edges, links, k):
    return len(Cuts(size, edges, links, k).cheapest_plan([1] * len(links)))


def with_lone_nodes(graph, count):
    return nx.disjoint_union(graph, nx.empty_graph(count))


@pytest.fixture
def without_listing(monkeypatch):
    monkeypatch.setattr(solving, "MOST_NODES_TO_LIST", 0)


def test_cost_and_bound_equal_brute_force():
    random, partial = Random(1), 0
    for _ in range(250):
        size, k = random.randint(1, 6), random.randint(1, 6)
        edges = drawn_edges(random, size, k)
        result = tapcert.solve(instance(size, edges), connectivity=k, partial=True)
        least = fewest(size, edges, list(combinations(range(size), 2)), k)
        assert result.cost == result.lower_bound == least, (size, edges, k)
        partial += result.partial
    assert 25 < partial < 225


def test_with_edges_barred_the_plan_is_the_least_of_the_other_pairs():
    random, dearer = Random(2), 0
    for _ in range(250):
        size = random.randint(3, 6)
        k = random.randint(2, size - 1)
        graph, _ = numbered(instance(size, drawn_edges(random, size, k)), k)
        edges = [(u, v) for u, v in graph.edges.tolist()]
        found = solving.pair_nodes(graph, Groups.whole(size), Options(), bar_edges=True)
        others = sorted(nx.non_edges(nx.compose(nx.empty_graph(size), nx.Graph(edges))))
        plan = [tuple(pair) for pair in found.plan.tolist()]
        assert set(plan) <= set(others)
        assert edge_connectivity(size, edges + plan) >= k
        assert len(plan) == fewest(size, edges, others, k), (size, edges, k)
        dearer += len(plan) > found.proof.bound
    assert dearer


@pytest.mark.usefixtures("without_listing")
@pytest.mark.parametrize(
    ("graph", "k", "least"),
    [
        (nx.path_graph(300), 3, (2 * 2 + 298) // 2),
        (nx.cycle_graph(301), 3, 151),
        (nx.star_graph(300), 4, 300 * 3 // 2),
        (nx.empty_graph(300), 2, 300),
        (nx.empty_graph(21), 20, 21 * 20 // 2),
        (nx.barbell_graph(30, 0), 20, 19),
        (nx.ring_of_cliques(9, 6), 5, (9 * 3 + 1) // 2),
        # One link at most joins two lone nodes, so each other link serves only one of them.
        (with_lone_nodes(nx.complete_graph(30), 1), 12, 12),
        (with_lone_nodes(nx.complete_graph(30), 2), 12, 2 * 12 - 1),
        (with_lone_nodes(nx.complete_graph(30), 3), 12, 3 * 12 - 3),
        (nx.MultiGraph(list(nx.path_graph(40).edges) * 10), 15, 2 * 5 - 1),
    ],
)
def test_the_ends_rule_proves_these_optima(graph, k, least):
    result = tapcert.solve(graph, connectivity=k)
    assert result.cost == result.lower_bound == least
    assert result.certificate["proof"]["rule"] == "ends"


@pytest.mark.usefixtures("without_listing")
def test_pairing_alone_is_optimal_on_these_middling_multigraphs():
    random = Random(3)
    for seed in range(40):
        size = random.randint(10, 40)
        k = random.randint(3, 9)
        edges = drawn_edges(random, size, k) + drawn_edges(random, size, k)
        result = tapcert.solve(instance(size, edges), connectivity=k, seed=seed)
        assert result.status == "optimal", (size, edges, k)


def test_a_network_too_large_to_list_its_pairs_runs_compiled():
    result = tapcert.solve(nx.cycle_graph(35_000), connectivity=3)
    assert result.cost == result.lower_bound == 17_500


def test_the_pairs_are_listed_where_the_ends_rule_falls_short():
    result = tapcert.solve(instance(6, BEYOND_THE_RULE), connectivity=5)
    least = fewest(6, BEYOND_THE_RULE, list(combinations(range(6), 2)), 5)
    assert result.cost == result.lower_bound == least == 9
    assert result.certificate["proof"]["rule"] == "cuts"


@pytest.mark.usefixtures("without_listing")
def test_a_gap_that_more_time_would_not_close_is_noted():
    result = tapcert.solve(instance(6, BEYOND_THE_RULE), connectivity=5)
    assert (result.cost, result.lower_bound) == (9, 8)
    assert "more time would not close it" in result.notes[0]


def test_the_manual_runs():
    outcome = doctest.testfile("../../../docs/all-pairs.md")
    assert outcome.attempted
    assert not outcome.failed


def test_a_gap_spares_that_listing():
    result = tapcert.solve(instance(6, BEYOND_THE_RULE), connectivity=5, gap=Fraction(1, 8))
    assert (result.cost, result.lower_bound) == (9, 8)


def test_progress_hears_only_improvements():
    graph, _ = numbered(instance(6, BEYOND_THE_RULE), 5)
    heard = []
    options = Options(progress=lambda cost, bound: heard.append((cost, bound)))
    solving.pair_nodes(graph, Groups.whole(6), options)
    assert heard == sorted(set(heard), key=lambda figures: (-figures[0], figures[1]))
    assert (heard[0][1], heard[-1]) == (8, (9, 9))


def test_there_is_a_plan_when_no_time_is_left():
    random = Random(4)
    for _ in range(40):
        size = random.randint(8, 30)
        k = random.randint(3, 7)
        edges = drawn_edges(random, size, k)
        result = tapcert.solve(instance(size, edges), connectivity=k, time_limit=0)
        assert is_simple(result.links)
        assert edge_connectivity(size, edges + result.links) >= k


def test_the_seed_decides_the_plan():
    graph = nx.path_graph(30)
    plans = [tapcert.solve(graph, connectivity=3, seed=seed).links for seed in (0, 0, 1)]
    assert plans[0] == plans[1] != plans[2]


@pytest.mark.parametrize("seed", range(5))
def test_no_link_doubles_an_edge_where_that_costs_nothing(seed):
    graph = nx.circulant_graph(12, [1, 2, 3])
    result = tapcert.solve(graph, connectivity=10, seed=seed)
    assert result.cost == 12 * 4 // 2
    assert not any(graph.has_edge(*link) for link in result.links)


def test_a_link_doubles_an_edge_where_that_saves_one():
    graph = nx.disjoint_union(nx.complete_graph(6), nx.path_graph(2))
    graph.add_edges_from([(0, 6), (1, 6), (2, 7), (3, 7)])
    assert tapcert.solve(graph, connectivity=4).links == [(6, 7)]


@pytest.mark.parametrize(
    ("name", "least"), [("scigrid-lines.csv", 77), ("DeutscheTelekom.graphml", 6)]
)
def test_real_networks_of_several_components(name, least):
    result = tapcert.solve(tapcert.read(shared("files") / name, links="all"), connectivity=2)
    assert result.cost == result.lower_bound == least
