"""The k-wide LP's optimum, the user's own points, and mixtures."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tapcert
from tapcert import InputError, paper
from tests.paper.plain import cases, forks, mixture, unordered

HALF = Fraction(1, 2)
FORK = paper.rooted_tree(nx.Graph([(0, 1), (1, 2), (1, 3), (0, 4)]), [(2, 3), (2, 4)], root=0)
LEFT, RIGHT = {((2, 4), (1, 3)): 1}, {((2, 4),): 1}
STAR = paper.rooted_tree(nx.star_graph(4), "all", root=0)
PAIRS, OTHER_PAIRS = [(1, 2), (3, 4)], [(1, 3), (2, 4)]


def check_point(case, tree, point):
    assert point.cost == case.cost(point.x)
    assert all(type(value) is Fraction and value > 0 for value in point.x.values())
    assert min(case.loads(point.x).values(), default=1) >= 1
    assert point.lambdas.keys() == tree.subtrees.keys()
    for top, shares in point.lambdas.items():
        bridges, used = unordered(tree.subtrees[top]), Counter()
        assert sum(shares.values()) == 1
        for links, share in shares.items():
            assert bridges <= set().union(*map(case.path, links))
            used.update(dict.fromkeys(links, share))
        assert used == {link: x for link, x in point.x.items() if case.path(link) & bridges}


@settings(max_examples=40)
@given(cases())
def test_the_optimum_is_a_point_at_the_value_that_bounds_gives(case):
    tree, values = case.tree(), tapcert.bounds(case.graph, case.links, root=case.root)
    point = paper.wide_lp(tree)
    check_point(case, tree, point)
    assert point.cost == values.wide_lp
    assert paper.as_point(tree, point.lambdas) == point


@settings(max_examples=15)
@given(forks(), st.randoms())
def test_a_mixture_of_optima_under_other_costs_is_a_point(case, rng):
    check_point(case, case.tree(), mixture(case, rng))


def test_a_mixture_follows_its_weights_and_drops_zeros():
    parts = [PAIRS, paper.mix(STAR, [PAIRS, OTHER_PAIRS]), [(1, 4), (2, 3)]]
    x = paper.mix(STAR, parts, weights=[0.2, "4/5", 0]).x
    assert x == dict.fromkeys(PAIRS, Fraction(3, 5)) | dict.fromkeys(OTHER_PAIRS, Fraction(2, 5))


def test_two_spellings_of_a_local_solution_add_up():
    left = {((4, 2), (3, 1)): 0.5, frozenset([(1, 3), (2, 4)]): "1/2", ((0, 1),): 0}
    point = paper.as_point(FORK, {4: RIGHT, 1: left})
    assert point.lambdas == {1: {((1, 3), (2, 4)): 1}, 4: RIGHT}


@pytest.mark.parametrize(
    ("lambdas", "message"),
    [
        ([LEFT, RIGHT], "lambdas must be a dictionary"),
        ({1: LEFT}, "nothing for subtree 4"),
        ({1: LEFT, 4: RIGHT, 2: RIGHT}, "names 2, which is no child of the root 0"),
        ({1: LEFT, 4: RIGHT, 0: RIGHT}, "names 0, which is no child"),
        ({1: LEFT, 4: [(2, 4)]}, "lambda of subtree 4 must be a dictionary"),
        ({1: LEFT, 4: {(2, 4): 1}}, "a link must be a pair of nodes, not 2"),
        ({1: LEFT, 4: {((2, 4),): 1 / 3, ((0, 4),): 2 / 3}}, "shares of subtree 4 sum to 9999"),
        ({1: LEFT, 4: {((2, 4),): 2, ((0, 4),): -1}}, "0 or more, not -1"),
        ({1: LEFT, 4: {((2, 4),): "1e999"}}, "too many digits"),
        ({1: LEFT, 4: {((3, 4),): 1}}, r"\(3, 4\) is neither a given link nor a shadow"),
        ({1: RIGHT, 4: RIGHT}, r"subtree 1 leaves bridge \(1, 3\) uncovered"),
        ({1: LEFT, 4: {((2, 4), (1, 3)): 1}}, r"\(1, 3\), which covers none of that subtree"),
        ({1: {((2, 4), (2, 3)): 1}, 4: RIGHT}, r"shorten \(2, 3\), as \(2, 4\) covers its end"),
        ({1: LEFT, 4: {((0, 4),): 1}}, r"\(2, 4\) has x = 1 in subtree 1, but 0 in subtree 4"),
    ],
)
def test_lambdas_that_are_no_point_are_refused(lambdas, message):
    with pytest.raises(InputError, match=message):
        paper.as_point(FORK, lambdas)


def test_minimality_binds_the_far_ends_too():
    tree = paper.rooted_tree(nx.Graph([(0, 1), (1, 2), (1, 3), (0, 4)]), "all", root=0)
    with pytest.raises(InputError, match=r"subtree 1 is not shadow-minimal.* end \(0, 4\)"):
        paper.rewire(tree, {1: [(2, 4), (3, 4)], 4: [(2, 4)]})


def test_two_nodes_of_one_top_are_refused():
    tree = paper.rooted_tree(nx.Graph([(0, 1), (1, 2), (2, 3), (3, 1)]), root=0)
    with pytest.raises(InputError, match="names subtree 1 twice"):
        paper.rewire(tree, {1: [(0, 1)], 3: [(0, 1)]})


def test_the_half_triangle_breaks_an_odd_row():
    tree, links = paper.rooted_tree(nx.star_graph(3), root=0), [(1, 2), (1, 3), (2, 3)]
    lambdas = {v: {(link,): HALF for link in links if v in link} for v in (1, 2, 3)}
    for step in (paper.as_point, paper.round_b):
        with pytest.raises(InputError, match=r"row of the 3 bridges .* has 3/2, and needs 2"):
            step(tree, lambdas)


@pytest.mark.parametrize(
    ("parts", "weights", "message"),
    [
        ([], None, "at least one part"),
        ({tuple(PAIRS): 1}, None, "parts must be a collection"),
        ([PAIRS, OTHER_PAIRS], [1], "1 weight for 2 parts"),
        ([PAIRS, OTHER_PAIRS], [1, 1], "weights sum to 2"),
        ([PAIRS, OTHER_PAIRS], [2, -1], "a weight must be a number of 0 or more"),
        ([PAIRS, [(1, 2)]], None, r"part 2: .* leaves bridge \(0, 3\) uncovered"),
        ([PAIRS + OTHER_PAIRS], None, "part 1: .* not shadow-minimal"),
        ([dict.fromkeys(PAIRS, HALF)], None, "part 1: .* collection of links"),
        ([paper.wide_lp(FORK)], None, "part 1: .* nothing for subtree 2"),
    ],
)
def test_a_bad_mixture_is_refused(parts, weights, message):
    with pytest.raises(InputError, match=message):
        paper.mix(STAR, parts, weights=weights)


def test_an_optimum_out_of_reach_raises():
    graph = nx.balanced_tree(2, 7)
    with pytest.raises(tapcert.LimitError, match=r"width 64, .* stops at width 32$"):
        paper.wide_lp(paper.rooted_tree(graph, graph.edges))
    with pytest.raises(tapcert.TimeLimitError, match="wide_lp was not reached"):
        paper.wide_lp(STAR, time_limit=0)
