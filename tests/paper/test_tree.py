"""`rooted_tree`, and the names that every step uses."""

import pickle
from dataclasses import FrozenInstanceError
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings

import tapcert
from tapcert import InputError, paper
from tests.paper.plain import cases, unordered

FORK = nx.Graph([(0, 1), (1, 2), (1, 3), (0, 4), (4, 5)])


@settings(max_examples=40)
@given(cases())
def test_the_tree_is_the_graph_contracted_to_its_bridges(case):
    tree = case.tree()
    vertex = tree.vertex_of
    for u, v in combinations(case.graph, 2):
        assert (vertex[u] == vertex[v]) == (not case.path((u, v)))
    assert all(vertex[name] == name for name in vertex.values())
    assert case.root is None or tree.root == vertex[case.root]
    assert {tree.root, *tree.parent} == set(vertex.values())
    for child, parent in tree.parent.items():
        above = case.path((tree.root, parent))
        assert case.path((tree.root, child)) - above == case.path((child, parent))
        assert len(case.path((child, parent))) == 1
    assert set(tree.subtrees) == {v for v, parent in tree.parent.items() if parent == tree.root}
    leaves = set(tree.parent) - set(tree.parent.values())
    to_root = {v: case.path((tree.root, v)) for v in tree.parent}
    widths = [0]
    for top, bridges in tree.subtrees.items():
        inside = {v for v in tree.parent if to_root[top] <= to_root[v]}
        assert unordered(bridges) == set().union(*(to_root[v] for v in inside))
        widths.append(len(inside & leaves))
    assert tree.width == max(widths)


@settings(max_examples=40)
@given(cases())
def test_exactly_the_shadows_are_links_at_their_cheapest_price(case):
    tree = case.tree()
    for u, v in combinations(case.graph, 2):
        path = case.path((u, v))
        assert unordered(tree.path((u, v))) == path
        if not path or not any(path <= case.path(link[:2]) for link in case.links):
            with pytest.raises(InputError, match=r"covers no bridge|nor a shadow"):
                tree.cost((u, v))
            continue
        source = tree.source((u, v))
        assert path <= case.path(source)
        assert tree.cost((u, v)) == case.price((u, v)) == case.bill([source])
        assert tree.link((u, v)) == tree.link((v, u))
        assert set(tree.link((u, v))) == {tree.vertex_of[u], tree.vertex_of[v]}
        assert (tree.kind((u, v)) == "up") == case.is_up((u, v), tree.root)
        assert ("critical" in tree.kind((u, v))) == case.is_cross((u, v), tree.root)


def test_kinds_and_groups():
    tree = paper.rooted_tree(FORK, [(2, 3, 2), (2, 5, 3), (3, 5, 4), (4, 5, 0)], root=0)
    kinds = [tree.kind(link) for link in [(0, 2), (2, 3), (1, 5), (2, 4)]]
    assert kinds == ["up", "in", "critical", "non-critical"]
    assert [tree.group(link) for link in [(4, 5), (2, 3), (2, 5), (3, 5)]] == [0, 1, 2, 2]


def test_names_are_least_nodes_whatever_the_root_and_the_order():
    graph = nx.Graph([(9, 7), (7, 8), (8, 9), (9, 5), (5, 1)])
    for root in graph:
        tree = paper.rooted_tree(graph, [(8, 1)], root=root)
        assert (tree.link((9, 1)), tree.path((8, 1))) == ((1, 7), ((1, 5), (5, 9)))


def test_nodes_that_do_not_compare_keep_the_graphs_order():
    tree = paper.rooted_tree(nx.path_graph(["z", 3, (1,)]), [((1,), "z")])
    assert (tree.link(((1,), 3)), tree.link((3, "z"))) == ((3, (1,)), ("z", 3))


def test_the_default_root_is_the_narrowest():
    graph = nx.Graph([(0, 1), (1, 2), (2, 3), (2, 4)])
    assert repr(paper.rooted_tree(graph)) == "<RootedTree of 4 bridges, root=2, width=1>"
    assert paper.rooted_tree(graph, root=0).width == 2


def test_an_instance_and_a_named_weight():
    instance = tapcert.Instance([("a", "b"), ("b", "c")], [("c", "a", "1/3")], root="c")
    tree = paper.rooted_tree(instance)
    assert (tree.root, tree.cost(("a", "b"))) == ("c", Fraction(1, 3))
    assert paper.rooted_tree(nx.path_graph(3), [(0, 2, {"km": 7})], weight="km").cost((0, 1)) == 7


def test_an_uncoverable_bridge_is_named_or_contracted():
    graph, links = nx.path_graph([(0,), (1,), (2,), (3,)]), [((0,), (2,))]
    with pytest.raises(tapcert.InfeasibleError) as caught:
        paper.rooted_tree(graph, links)
    assert caught.value.uncoverable == [((2,), (3,))]
    assert paper.rooted_tree(graph, links, partial=True).vertex_of[3,] == (2,)


@pytest.mark.parametrize("graph", [nx.cycle_graph(3), nx.empty_graph(1)])
def test_every_step_takes_a_graph_without_bridges(graph):
    tree = paper.rooted_tree(graph, [])
    assert paper.wide_lp(tree) == paper.mix(tree, [[]]) == paper.Point({}, {}, 0)
    assert paper.round_a(tree, {}).links == paper.round_b(tree, {}).links == ()
    assert paper.decompose(tree).pieces == paper.rewire(tree, {}).cover == ()


def test_a_tree_is_a_frozen_copy_that_pickles():
    graph, links = FORK.copy(), [(2, 3), (2, 5)]
    tree = paper.rooted_tree(graph, links, root=0)
    graph.clear()
    links.clear()
    tree.parent.clear()
    assert paper.wide_lp(pickle.loads(pickle.dumps(tree))).cost == 2
    with pytest.raises(FrozenInstanceError):
        tree.root = 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda tree: paper.rooted_tree(nx.Graph()), "no node"),
        (lambda tree: paper.rooted_tree(nx.empty_graph(2)), "not connected"),
        (lambda tree: paper.rooted_tree(FORK, root=9), "unknown node 9"),
        (lambda tree: paper.rooted_tree(nx.star_graph(301)), r"limit is 300 leaves\)$"),
        (lambda tree: paper.wide_lp(FORK), "expected the result of rooted_tree"),
        (lambda tree: tree.cost((2, 9)), "9 is not a node"),
        (lambda tree: tree.cost((2, ([],))), "is not a node"),
        (lambda tree: tree.cost((2, 3, 1)), "must be a pair"),
        (lambda tree: tree.cost("23"), "must be a pair"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call(paper.rooted_tree(FORK))
