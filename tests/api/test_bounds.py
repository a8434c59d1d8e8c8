"""`tapcert.bounds`."""

import doctest
import json
import pickle
import time
from dataclasses import FrozenInstanceError, replace
from fractions import Fraction
from importlib import import_module
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

import tapcert
from tapcert.methods import auto, two_approx
from tests.inputs.files import shared
from tests.paper.plain import cases

TRIANGLE = [(1, 2), (1, 3), (2, 3)]


def values(found):
    return found.cut_lp, found.odd_lp, found.wide_lp, found.optimum


def test_the_values_are_exact_and_in_the_users_unit():
    found = tapcert.bounds(nx.star_graph(3), [(u, v, 0.1) for u, v in TRIANGLE])
    assert values(found) == (Fraction(3, 20), Fraction(1, 5), Fraction(1, 5), Fraction(1, 5))


def test_the_reference_cases_have_their_values():
    for path in shared("cases").glob("*.json"):
        found = tapcert.bounds(tapcert.read(path))
        for name, value in json.loads(path.read_text())["expect"].items():
            assert getattr(found, name) == Fraction(value), (path.name, name)


@settings(max_examples=40)
@given(cases())
def test_the_values_agree_with_a_plain_lp_and_a_plain_mip(case):
    found = values(tapcert.bounds(case.graph, case.links, root=case.root))
    assert {type(value) for value in found} == {Fraction}
    assert list(found) == sorted(found)
    if not case.bridges:
        assert found[3] == 0
        return
    costs = [float(cost) for _, _, cost in case.links]

    def least(rows, **options):
        matrix = [
            [-((len(row & case.path(link[:2])) + 1) // 2) for link in case.links] for row in rows
        ]
        return linprog(costs, matrix, [-((len(row) + 1) // 2) for row in rows], **options).fun

    single = [{bridge} for bridge in case.bridges]
    triples = list(map(set, combinations(case.bridges, 3)))
    assert found[0] == pytest.approx(least(single))
    assert found[1] >= least(single + triples) - 1e-6
    assert found[3] == pytest.approx(least(single, integrality=1, options={"mip_rel_gap": 0}))


def test_a_value_is_computed_when_read_and_kept_in_a_pickle(monkeypatch):
    monkeypatch.delattr(auto, "run")
    found = tapcert.bounds(nx.star_graph(3), TRIANGLE)
    assert repr(found) == "<Bounds cut_lp=?, odd_lp=?, wide_lp=?, optimum=?>"
    assert found.cut_lp == 1.5
    monkeypatch.undo()
    copy = pickle.loads(pickle.dumps(found))
    assert repr(copy) == "<Bounds cut_lp=3/2, odd_lp=?, wide_lp=?, optimum=?>"
    assert values(copy) == (1.5, 2, 2, 2)
    with pytest.raises(FrozenInstanceError):
        found.optimum = 1


def test_later_changes_to_the_input_have_no_effect():
    graph, links = nx.star_graph(3), [(u, v, {"km": 2}) for u, v in TRIANGLE]
    found = tapcert.bounds(graph, links, weight="km")
    graph.add_edges_from(TRIANGLE)
    links[0][2]["km"] = 0
    assert values(found) == (3, 4, 4, 4)


def test_the_clock_starts_when_a_value_is_read(monkeypatch):
    found = tapcert.bounds(nx.star_graph(3), TRIANGLE)
    monkeypatch.setattr(time, "monotonic", lambda now=time.monotonic: now() + 3600)
    assert values(found) == (1.5, 2, 2, 2)


def test_an_instance_all_pairs_and_no_bridges():
    assert values(tapcert.bounds(tapcert.Instance([(0, 1)], [(0, 1, "1/4")]))) == (0.25,) * 4
    assert values(tapcert.bounds(nx.star_graph(5), "all")) == (2.5, 3, 3, 3)
    assert values(tapcert.bounds(nx.cycle_graph(3), [])) == (0,) * 4


def test_a_value_out_of_reach_leaves_the_others():
    graph = nx.star_graph(40)
    found = tapcert.bounds(graph, graph.edges, root=1)
    with pytest.raises(tapcert.LimitError, match=r"^wide_lp is out of reach.*width 39.*32$"):
        _ = found.wide_lp
    assert found.cut_lp == found.odd_lp == found.optimum == 40
    assert tapcert.bounds(graph, graph.edges).wide_lp == 40


@pytest.mark.parametrize("name", ["cut_lp", "odd_lp", "wide_lp"])
def test_no_time_gives_no_value(name):
    found = tapcert.bounds(nx.star_graph(3), TRIANGLE, time_limit=0)
    with pytest.raises(tapcert.TimeLimitError, match=f"^{name} was not reached"):
        getattr(found, name)


def test_the_optimum_needs_a_proof_that_the_verifier_accepts(monkeypatch):
    graph, links = nx.star_graph(4), [(1, 2), (3, 4)]

    def boastful(*given):
        answer = two_approx.run(*given)
        return replace(answer, cover=[0, 1, 2], proof=replace(answer.proof, bound=3))

    monkeypatch.setattr(auto, "run", boastful)
    with pytest.raises(tapcert.SolverError, match="the verifier rejected"):
        _ = tapcert.bounds(graph, [*links, (1, 3)]).optimum
    monkeypatch.setattr(
        auto, "run", lambda *given: replace(two_approx.run(*given), cover=[0, 1, 2])
    )
    with pytest.raises(tapcert.TimeLimitError, match="lies between 2 and 3"):
        _ = tapcert.bounds(graph, [*links, (1, 3)]).optimum


def test_an_uncoverable_bridge_raises_at_the_call_in_own_nodes():
    graph, links = nx.path_graph([(0,), (1,), (2,)]), [((0,), (1,), 7)]
    with pytest.raises(tapcert.InfeasibleError) as caught:
        tapcert.bounds(graph, links)
    assert caught.value.uncoverable == [((1,), (2,))]
    assert values(tapcert.bounds(graph, links, partial=True)) == (7,) * 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"graph": nx.empty_graph(2)}, "not connected"),
        ({"links": [(1, 9)]}, "unknown node 9"),
        ({"links": [(1, 2, -1)]}, "negative"),
        ({"root": 9}, "unknown node 9"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_input_raises_at_the_call(arguments, message):
    with pytest.raises(tapcert.InputError, match=message):
        tapcert.bounds(**{"graph": nx.star_graph(3), **arguments})


def test_docstring_examples():
    failed, attempted = doctest.testmod(import_module("tapcert.api.bounds"))
    assert (failed, attempted > 0) == (0, True)


def test_a_weight_that_can_name_no_attribute_is_refused():
    with pytest.raises(tapcert.InputError, match="name the cost with weight="):
        tapcert.bounds(nx.path_graph(3), [(0, 2, {"km": 1})], weight=["km"])
