"""`tapcert.k_edge_augmentation`, against brute force and against NetworkX's own function."""

import doctest
import inspect
import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

from tapcert import InputError, SolverError, k_edge_augmentation
from tapcert.api.networkx import augmenting, planning
from tapcert.connectivity.augmentation import Augmentation
from tapcert.invariants.reference.cuts import Cuts

PATH = nx.freeze(nx.path_graph(4))
FUNCTIONS = pytest.mark.parametrize(
    "function", [k_edge_augmentation, nx.k_edge_augmentation], ids=["ours", "theirs"]
)


def added(*arguments, **keywords):
    return list(k_edge_augmentation(*arguments, **keywords))


def drawn(random):
    size = random.randint(1, 6)
    graph = nx.gnp_random_graph(size, random.random() * 0.7, seed=random)
    others = [pair for pair in combinations(graph, 2) if not graph.has_edge(*pair)]
    return graph, others, random.randint(1, 4)


def test_the_examples_run():
    outcome = doctest.testmod(augmenting)
    assert outcome.attempted
    assert not outcome.failed


def test_the_parameters_are_those_of_networkx():
    ours, theirs = (
        [(p.name, p.default, p.kind) for p in inspect.signature(function).parameters.values()]
        for function in (k_edge_augmentation, nx.k_edge_augmentation)
    )
    assert ours == [parameter for parameter in theirs if "backend" not in parameter[0]]


@pytest.mark.parametrize("is_weighted", [False, True])
def test_the_edges_are_a_lightest_plan_by_brute_force(is_weighted):
    random, partial = Random(1), 0
    for _ in range(200):
        graph, pairs, k = drawn(random)
        weights = dict.fromkeys(pairs, 1)
        if is_weighted:
            weights = {pair: random.randint(0, 9) for pair in pairs if random.random() < 0.9}
        avail, pairs = weights if is_weighted else None, list(weights)
        cuts = Cuts(len(graph), list(graph.edges), pairs, k)
        chosen = [pairs.index(pair) for pair in added(graph, k, avail, partial=True)]
        least = cuts.cheapest_plan(list(weights.values()))
        assert len(set(chosen)) == len(chosen)
        assert not list(cuts.broken_rows(chosen))
        assert sum(weights[pairs[i]] for i in chosen) == sum(weights[pairs[i]] for i in least)
        if len(graph) == 1 or cuts.reachable < k:
            partial += 1
            with pytest.raises(nx.NetworkXUnfeasible):
                added(graph, k, avail)
        else:
            assert added(graph, k, avail) == [pairs[i] for i in chosen]
    assert 40 < partial < 160


def test_no_edge_is_spare_whatever_the_signs_of_the_weights():
    random = Random(2)
    for _ in range(100):
        graph, pairs, k = drawn(random)
        avail = {pair: random.choice([-math.inf, -2.5, -1, 0, 1, 2.5, math.inf]) for pair in pairs}
        cuts = Cuts(len(graph), list(graph.edges), pairs, k)
        chosen = {pairs.index(pair) for pair in added(graph, k, avail, partial=True)}
        assert not list(cuts.broken_rows(chosen))
        assert all(list(cuts.broken_rows(chosen - {link})) for link in chosen)


def test_negative_weights_give_the_spanning_tree_that_networkx_gives():
    random, graph = Random(3), nx.empty_graph(9)
    avail = {pair: random.uniform(-5, 1) for pair in combinations(graph, 2)}
    assert set(added(graph, 1, avail)) == set(nx.k_edge_augmentation(graph, 1, avail))


def test_the_lighter_of_two_negative_weights_is_kept():
    assert added(PATH, 2, [(0, 3, -1), (0, 2, -5), (1, 3, -5)]) == [(0, 2), (1, 3)]


def test_an_infinite_weight_is_a_last_resort():
    assert added(PATH, 2, [(0, 3, math.inf), (0, 2, 1e300), (1, 3, 1e300)]) == [(0, 2), (1, 3)]
    assert added(PATH, 2, [(0, 2, math.inf), (0, 3, math.inf), (1, 3, 1)]) == [(0, 3)]


@FUNCTIONS
@pytest.mark.parametrize(
    ("avail", "weight"),
    [
        ([(2, 0), (1, 3)], None),
        ({(2, 0), (1, 3), (0, 1), (2, 2)}, None),
        ([(0, 3, 9), (2, 0, 4), (1, 3, 4.5), (1, 2, 0)], None),
        ({(0, 3): np.float32(9), (2, 0): np.int8(4), (1, 3): True}, None),
        ([(0, 3, Fraction(2, 3)), (2, 0, Fraction(1, 4)), (1, 3, Fraction(1, 3))], None),
        ([(0, 3, Decimal(3)), (2, 0, Decimal(1)), (1, 3, Decimal("1.9"))], None),
        ([(0, 3, {"weight": 9}), (2, 0, {"weight": 4}), (1, 3)], None),
        ([(0, 3, {"km": 9, "weight": 0}), (2, 0, {"km": 4}), (1, 3, "key", {"km": 1})], "km"),
        ([(0, 2, 9), (2, 0, 1), (0, 3, 5), (1, 3, 1), (1, 3, 1)], None),
        (nx.DiGraph([(2, 0), (1, 3)]).edges, None),
    ],
)
def test_every_form_of_avail(function, avail, weight):
    assert sorted(function(PATH, 2, avail, weight)) == [(1, 3), (2, 0)]


@FUNCTIONS
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_other_kinds_of_graph_are_refused_at_the_call(function, kind):
    cause = "multigraph" if kind().is_multigraph() else "directed"
    with pytest.raises(nx.NetworkXNotImplemented, match=cause):
        function(kind(), 1)


@FUNCTIONS
@pytest.mark.parametrize(
    ("k", "avail", "error"),
    [
        (0, None, ValueError),
        ("2", None, TypeError),
        (4, None, nx.NetworkXUnfeasible),
        (10**30, None, nx.NetworkXUnfeasible),
        (2, [], nx.NetworkXUnfeasible),
        (2, [(0, 1), (1, 2), (2, 3)], nx.NetworkXUnfeasible),
        (2, [(0, 3), (0, 9)], KeyError),
        (3, [(0, 3), (0, 9)], nx.NetworkXError),
        (2, [(0, 3, {"cost": 1})], KeyError),
    ],
)
def test_other_errors_come_at_the_first_edge(function, k, avail, error):
    edges = function(PATH, k, avail)
    assert inspect.isgenerator(edges)
    with pytest.raises(error):
        next(edges)


@pytest.mark.parametrize("entry", [(0, 3, math.nan), (0, 3, "7"), (0, 3, None), (0,), 0])
def test_a_malformed_entry_is_named(entry):
    with pytest.raises(InputError, match=r"weight of \(0, 3\)|in avail"):
        added(PATH, 2, [entry])


@FUNCTIONS
def test_a_k_past_the_size_takes_every_pair_if_partial(function):
    assert list(function(PATH, 1000, partial=True)) == [(0, 2), (0, 3), (1, 3)]
    assert list(function(PATH, 1000, [(3, 0)], partial=True)) == [(3, 0)]


def test_a_k_past_the_limit_of_certificates():
    graph = nx.complete_graph(104)
    graph.remove_edges_from([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3)])
    assert added(graph, 101) == [(0, 1)]
    assert added(graph, 101, {(0, 1): 5, (0, 2): 1, (1, 3): 1}) == [(0, 2), (1, 3)]


def test_loops_count_for_nothing():
    assert added(nx.Graph([(0, 1), (1, 2), (0, 0), (2, 2)]), 2) == [(0, 2)]


def test_nodes_need_no_order_and_attributes_are_ignored():
    nodes = [(0, 1), "a", 2.5, frozenset()]
    graph = nx.path_graph(nodes)
    nx.set_node_attributes(graph, "nowhere", "pos")
    assert added(graph, 2) == added(graph, 2, combinations(nodes[::3], 2)) == [tuple(nodes[::3])]


def test_the_edges_may_be_added_as_they_come():
    graph = nx.star_graph(8)
    graph.add_edges_from(k_edge_augmentation(graph, 3))
    assert (nx.edge_connectivity(graph), graph.number_of_edges()) == (3, 8 + 8)


@pytest.mark.parametrize("k", [1, 2])
def test_a_large_forest_takes_as_many_edges_as_networkx_proves_least(k):
    graph = nx.gnm_random_graph(2000, 1500, seed=4)
    edges = added(graph, k)
    assert len(edges) == len(list(nx.k_edge_augmentation(graph, k)))
    assert not any(graph.has_edge(*edge) for edge in edges)


@pytest.mark.parametrize(
    ("solver", "avail", "plan"),
    [("pair_nodes", None, [[0, 2]]), ("run_method", [(0, 2), (1, 3)], [0])],
)
def test_a_wrong_plan_does_not_pass_the_verifier(solver, avail, plan, monkeypatch):
    monkeypatch.setattr(planning, solver, lambda *_, **__: Augmentation(np.array(plan), None))
    with pytest.raises(SolverError, match="fewer than 2 edges"):
        added(PATH, 2, avail)
