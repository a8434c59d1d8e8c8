"""`decompose`, judged by the statements of Lemmas 17 and 27."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tapcert
from tapcert import InputError, paper
from tests.paper.plain import Case, cases, unordered

PATH = paper.rooted_tree(nx.path_graph(3), [(0, 1), (1, 2, 0), (0, 2, 2)])


def check_decomposition(case, found, k):
    x, total = found.x, case.cost(found.x)
    assert Counter(frozenset(b) for p in found.pieces for b in p.bridges) == Counter(case.bridges)
    loads, costs = case.loads(x), [case.price(link) for link in x]
    left, spent = case.bridges_left_by(found.links), 0
    for number, piece in enumerate(found.pieces, 1):
        bridges, core, part = unordered(piece.bridges), unordered(piece.core), piece.tree
        assert all(case.path((piece.root, end)) <= bridges for bridge in bridges for end in bridge)
        heavy = {bridge for bridge in bridges if 16 * loads[bridge] ** 2 >= k}
        assert core == {b for b in bridges if all(case.path((piece.root, v)) <= heavy for v in b)}
        assert not core & left
        assert unordered(b for bs in part.subtrees.values() for b in bs) == bridges - core
        assert part.root == part.vertex_of[piece.root]
        assert part.width <= k * max(costs) / min(costs)
        later = unordered(b for other in found.pieces[number:] for b in other.bridges)
        assert frozenset(piece.light_bridge) in later if later else piece.light_bridge is None
        spent += case.cost({link: v for link, v in x.items() if case.path(link) & bridges})
    assert spent >= total
    assert k * (spent - total) ** 2 <= total**2
    assert found.cost == case.bill(found.links)
    assert k * found.cost**2 <= 64 * total**2


@settings(max_examples=50)
@given(cases(), st.sampled_from([1, 2, 4, 17, 70]))
def test_the_default_vector_is_an_optimum_of_the_cut_lp(case, k):
    found = paper.decompose(case.tree(), k=k)
    check_decomposition(case, found, k)
    assert min(case.loads(found.x).values(), default=1) >= 1
    assert case.cost(found.x) == tapcert.bounds(case.graph, case.links).cut_lp


@settings(max_examples=50)
@given(cases(), st.sampled_from([1, 2, 4, 17, 70]))
def test_a_vector_of_shadows_is_decomposed_as_given(case, k):
    x = dict.fromkeys(map(tuple, case.bridges), 1)
    found = paper.decompose(case.tree(), x, k=k)
    check_decomposition(case, found, k)
    assert case.loads(found.x) == case.loads(x)


@pytest.mark.parametrize(("k", "light"), [(25, [(1, 2), None]), (26, [None])])
def test_a_bridge_is_light_by_cost_up_to_equality(k, light):
    tree = paper.rooted_tree(nx.path_graph(4), [(0, 1, 0.5), (1, 2, 0.1), (2, 3, 0.5)], root=0)
    assert [piece.light_bridge for piece in paper.decompose(tree, k=k).pieces] == light


def test_the_pieces_of_a_wide_tree_can_be_rounded_and_joined():
    graph = nx.relabel_nodes(nx.balanced_tree(3, 5), lambda v: ("v", v))
    leaves = [v for v in graph if graph.degree[v] == 1]
    links = [(u, v, Fraction(1, 3)) for u, v in (*graph.edges, *nx.utils.pairwise(leaves[:9]))]
    case = Case(graph, links)
    tree = case.tree()
    found = paper.decompose(tree, {link[:2]: 1 for link in links})
    check_decomposition(case, found, 17)
    assert (tree.width, len(found.pieces) > 1, bool(found.links)) == (81, True, True)
    cover = list(found.links)
    for piece in found.pieces:
        cover += paper.round_b(piece.tree, paper.wide_lp(piece.tree).lambdas).links
    assert not case.bridges_left_by(cover)
    assert set(cover) <= {link[:2] for link in links}


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"x": {(0, 1): 1}}, InputError, r"covers bridge \(1, 2\) by 0"),
        ({"x": {(0, 1): 1, (1, 2): 1}}, InputError, r"\(1, 2\) of cost 0"),
        ({"k": 0}, InputError, "k must be a whole number of 1 or more"),
        ({"x": {(0, 2): 1}, "time_limit": 0}, tapcert.TimeLimitError, "decomposition was not"),
    ],
)
def test_what_the_lemma_cannot_take_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        paper.decompose(PATH, **arguments)
