"""`tapcert.solve` takes what NetworkX takes, and trusts no solver."""

import copy
import doctest
import json
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import tapcert
from tapcert.methods import mip, two_approx

PRICED = [(1, 3, 2), (2, 4, 3), (3, 4, 9)]
PAIRS = [link[:2] for link in PRICED]
TRIANGLE = [(1, 2), (1, 3), (2, 3)]


def with_weights(kind):
    graph = kind()
    graph.add_weighted_edges_from(PRICED)
    return graph


FORMS = {
    "pairs": (PAIRS, 2),
    "set of pairs": (set(PAIRS), 2),
    "frozensets": (list(map(frozenset, PAIRS)), 2),
    "triples": (PRICED, 5),
    "attributes": ([(u, v, {"weight": cost}) for u, v, cost in PRICED], 5),
    "mapping": ({(u, v): cost for u, v, cost in PRICED}, 5),
    "array": (np.array(PRICED, float), 5),
    "edge view": (with_weights(nx.Graph).edges, 2),
    "edge data": (with_weights(nx.Graph).edges(data=True), 5),
    "multigraph edge view": (with_weights(nx.MultiGraph).edges, 2),
    "multigraph edge data": (with_weights(nx.MultiGraph).edges(keys=True, data=True), 5),
    "all": ("all", 2),
    "none": (None, 2),
}


@pytest.mark.parametrize(("links", "cost"), FORMS.values(), ids=FORMS)
def test_every_form_of_avail(links, cost):
    result = tapcert.solve(nx.star_graph(4), links)
    assert sorted(map(sorted, result.links)) == [[1, 3], [2, 4]]
    assert (result.cost, result.lower_bound, result.gap, result.status) == (
        cost,
        cost,
        0,
        "optimal",
    )
    assert sum(result.link_costs) == cost


def test_a_generator_and_a_named_weight():
    links = ((u, v, {"weight": 1, "km": cost}) for u, v, cost in PRICED)
    assert tapcert.solve(nx.star_graph(4), links, weight="km").cost == 5


@pytest.mark.parametrize(
    "tenth", [0.1, np.float64(0.1), np.float32(0.1), Decimal("0.1"), Fraction(1, 10), "1/10"]
)
def test_a_float_means_its_repr(tenth):
    assert tapcert.solve(nx.path_graph(2), [(0, 1, tenth)]).cost == Fraction(1, 10)


def test_any_hashable_nodes_come_back_and_are_saved_with_labels(tmp_path):
    nodes = [(0, 1), "#0", 2.5, frozenset("a"), np.int64(7), "7", object()]
    graph = nx.path_graph(nodes)
    result = tapcert.solve(graph, [(nodes[0], nodes[5])], partial=True, root=nodes[3])
    assert (result.links, result.uncoverable) == ([(nodes[0], "7")], [("7", nodes[6])])
    result.save(path := tmp_path / "a.cert.json")
    assert tapcert.verify(path).cost == 1
    assert json.loads(path.read_text())["instance"]["labels"][:2] == [
        ["#1", "(0, 1)"],
        ["#2", "2.5"],
    ]
    with pytest.raises(tapcert.InfeasibleError) as refusal:
        tapcert.solve(graph, [(nodes[0], nodes[5])])
    assert refusal.value.uncoverable == result.uncoverable


def test_a_multigraph_keeps_its_parallel_edges_and_no_input_changes():
    graph = nx.freeze(nx.MultiGraph([(0, 1, {"a": 1}), (0, 1), (1, 2)]))
    links = [[0, 1, {"weight": 1}], [1, 2, {"weight": 4}]]
    before = copy.deepcopy((graph, links))
    assert tapcert.solve(graph, links).links == [(1, 2)]
    assert nx.utils.graphs_equal(graph, before[0])
    assert links == before[1]


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(1), nx.cycle_graph(3)])
@pytest.mark.parametrize("links", [[], "all"])
def test_a_graph_without_bridges_needs_nothing(graph, links):
    result = tapcert.solve(graph, links)
    assert (result.links, result.cost, result.status) == ([], 0, "optimal")


def test_an_instance_brings_its_links_unless_others_are_given():
    instance = tapcert.Instance(nx.star_graph(4).edges, PRICED, labels={0: "hub"})
    assert tapcert.solve(instance).cost == tapcert.solve(instance, root=2).cost == 5
    result = tapcert.solve(instance, PAIRS)
    assert (result.cost, result.certificate["instance"]["labels"]) == (2, [[0, "hub"]])


def test_an_instance_takes_no_multigraph_key_for_a_cost():
    instance = tapcert.Instance(nx.MultiGraph([(1, 2), (3, 4)]).edges, nx.MultiGraph(PAIRS).edges)
    assert instance.edges == ((1, 2), (3, 4))
    assert [link.cost for link in instance.links] == [1, 1, 1]


def test_labels_and_coordinates_of_any_type_can_be_saved(tmp_path):
    places = {np.int64(0): np.array([1, 2])}
    instance = tapcert.Instance([(0, 1)], "all", labels={1: Fraction(1, 2)}, coordinates=places)
    tapcert.solve(instance).save(path := tmp_path / "a.cert.json")
    saved = json.loads(path.read_text())["instance"]
    assert (saved["labels"], saved["coordinates"]) == ([[1, "1/2"]], [[0, 1, 2]])


@pytest.mark.parametrize("shown", [{"labels": ["a"]}, {"coordinates": {0: (1, float("nan"))}}])
def test_malformed_labels_and_coordinates_are_refused(shown):
    with pytest.raises(tapcert.InputError, match=next(iter(shown))):
        tapcert.Instance([(0, 1)], "all", **shown)


def test_the_certificate_keeps_a_graphs_coordinates():
    graph = nx.path_graph(["a", (0, 1), "c"])
    nx.set_node_attributes(graph, {"a": np.array([0.5, 1]), (0, 1): (2, 3), "c": "?"}, "pos")
    graph.nodes["a"][7] = "an attribute's name need be no string"
    saved = tapcert.solve(graph).certificate["instance"]
    assert saved["coordinates"] == [["a", 0.5, 1], ["#0", 2, 3]]


def test_a_long_path_needs_no_recursion():
    assert tapcert.solve(nx.path_graph(5000), [(0, 4999)]).links == [(0, 4999)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"graph": nx.DiGraph([(0, 1)])}, "to_undirected"),
        ({"graph": [(0, 1)]}, "expected a NetworkX graph"),
        ({"graph": nx.empty_graph(2)}, "2 components"),
        ({"links": [(0, 9)]}, "unknown node 9"),
        ({"links": [(0, [1])]}, r"unknown node \[1\]"),
        ({"links": (0, 1)}, r"link 0 is neither \(u, v\)"),
        ({"links": ["01"]}, "link '01' is neither"),
        ({"links": "links.csv"}, 'links must be "all" or a collection'),
        ({"links": nx.path_graph(2)}, "links is a graph"),
        ({"links": [(0, 1, {"km": 1})]}, "has no 'weight' among"),
        ({"links": [(0, 1, -1)]}, "cost -1 is negative"),
        ({"links": [(0, 1, float("inf"))]}, "cost inf is not a finite number"),
        ({"graph": nx.path_graph([0.5, 1.5]), "links": [(0.5, 1.5, -1)]}, r"link \(0.5, 1.5\)"),
        ({"root": 9}, "the root names unknown node 9"),
        ({"seed": 1.5}, "seed must be a whole number"),
        ({"time_limit": "1"}, "the time limit must be"),
    ],
)
def test_bad_arguments_raise_input_error(arguments, message):
    with pytest.raises(tapcert.InputError, match=message):
        tapcert.solve(**{"graph": nx.path_graph(2), **arguments})


def test_an_option_of_another_method_warns():
    with pytest.warns(UserWarning, match="auto ignores `k`") as heard:
        tapcert.solve(nx.path_graph(2), k=20)
    assert heard[0].filename == __file__


def test_a_solver_that_calls_a_dear_cover_optimal_is_not_believed(monkeypatch):
    monkeypatch.setattr(mip, "optimum", lambda *_: [0, 1, 2])
    result = tapcert.solve(nx.star_graph(3), TRIANGLE, method="mip")
    assert (result.status, result.cost) == ("feasible", 3)
    assert result.lower_bound <= 2


@pytest.mark.parametrize(
    "spoil",
    [
        lambda answer: replace(answer, cover=answer.cover[:1]),
        lambda answer: replace(answer, proof=replace(answer.proof, bound=3)),
    ],
    ids=["no cover", "false bound"],
)
def test_a_false_answer_never_becomes_a_result(monkeypatch, spoil):
    monkeypatch.setattr(two_approx, "run", lambda *given, run=two_approx.run: spoil(run(*given)))
    with pytest.raises(tapcert.SolverError, match="the verifier rejected"):
        tapcert.solve(nx.star_graph(3), TRIANGLE, method="two-approx")


@pytest.mark.parametrize(
    "module",
    [
        "api.certifying",
        "api.reading",
        "api.solving",
        "api.verifying",
        "inputs.graphs.instance_json",
        "model.instance",
        "outputs.plans",
        "verifier.text",
    ],
)
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(import_module(f"tapcert.{module}"))
    assert (failed, attempted > 0) == (0, True)


def test_the_examples_of_the_manual(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text().replace("```", "")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)
