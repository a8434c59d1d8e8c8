"""Both roundings and the rewiring, judged by NetworkX and plain sums."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tapcert
from tapcert import InputError, paper
from tests.paper.plain import Case, cases, degrees, forks, mixture

STAR = paper.rooted_tree(nx.star_graph(3), root=0)


def check_cover(case, result):
    assert not case.bridges_left_by(result.cover)
    assert not case.bridges_left_by(result.links)
    assert type(result.cost) is Fraction
    assert case.bill(result.links) <= result.cost == case.cost(result.cover)


def check_rewiring(case, tree, result):
    check_cover(case, result)
    active = {
        end: link
        for top, links in result.chosen.items()
        for link, end in ((link, end) for link in links for end in link)
        if case.is_cross(link, tree.root)
        and case.path((tree.root, top)) <= case.path((tree.root, end))
    }
    assert result.active == active
    ends = [end for link in result.rewired for end in link]
    assert len(set(ends)) == len(ends)
    kept = Counter(link for links in result.chosen.values() for link in links)
    kept.subtract(active[end] for end in ends)
    assert set(result.cover) == set(+kept) | set(result.rewired)


@settings(max_examples=40)
@given(cases() | forks(), st.randoms())
def test_rounding_a_meets_corollary_6(case, rng):
    tree, x = case.tree(), mixture(case, rng).x
    a, root = paper.round_a(tree, x), tree.root
    check_cover(case, a)
    split = {s: v for s, v in x.items() if not (case.is_up(s, root) or case.is_cross(s, root))}
    assert all(case.is_up(link, root) or case.is_cross(link, root) for link in a.y)
    assert case.loads(a.y) == case.loads(x)
    assert sum(a.y.values()) == sum(x.values()) + sum(split.values())
    assert a.cost <= case.cost(a.y) <= case.cost(x) + case.cost(split)


@settings(max_examples=40)
@given(cases() | forks() | forks(weighted=False), st.randoms())
def test_rounding_b_meets_lemma_12(case, rng):
    tree, point = case.tree(), mixture(case, rng)
    b = paper.round_b(tree, point.lambdas)
    check_rewiring(case, tree, b)
    assert all(links in point.lambdas[top] for top, links in b.chosen.items())
    cross = {link: x for link, x in point.x.items() if case.is_cross(link, tree.root)}
    children = Counter(tree.parent.values())
    critical = {link: x for link, x in cross.items() if all(children[end] != 1 for end in link)}
    assert degrees(b.z) == degrees(critical)
    assert set(b.matching) <= set(b.z) <= set(critical)
    assert bool(b.matching) == bool(critical)
    unit_costs = all(cost == 1 for _, _, cost in case.links)
    saving = sum(z**2 for z in b.z.values()) if unit_costs else 0
    assert b.cost <= case.cost(point.x) + case.cost(cross) - saving


@settings(max_examples=60)
@given(cases() | forks(), st.booleans(), st.integers(0, 9))
def test_the_better_rounding_is_what_solve_returns(case, randomized, seed):
    tree, options = case.tree(), {"randomized": randomized, "seed": seed}
    point = paper.wide_lp(tree)
    a, b = paper.round_a(tree, point.x), paper.round_b(tree, point.lambdas, **options)
    solved = tapcert.solve(case.graph, case.links, root=case.root, method="rewire", **options)
    assert list((a if a.cost <= b.cost else b).links) == solved.links


@pytest.mark.parametrize("graph", [nx.barbell_graph(3, 0), nx.balanced_tree(2, 2)])
def test_all_pairs_agree_with_solve_too(graph):
    tree = paper.rooted_tree(graph, "all")
    point = paper.wide_lp(tree)
    a, b = paper.round_a(tree, point.x), paper.round_b(tree, point.lambdas)
    assert list((a if a.cost <= b.cost else b).links) == tapcert.solve(graph, method="rewire").links


@settings(max_examples=20)
@given(forks(weighted=False), st.randoms())
def test_any_choice_is_rewired_along_a_maximum_matching(case, rng):
    tree, point = case.tree(), mixture(case, rng)
    chosen = {top: rng.choice(list(shares)) for top, shares in point.lambdas.items()}
    result = paper.rewire(tree, {top: [link[::-1] for link in ls] for top, ls in chosen.items()})
    check_rewiring(case, tree, result)
    assert result.chosen == chosen
    children = Counter(tree.parent.values())
    pairs = combinations((v for v in result.active if children[v] != 1), 2)
    matching = nx.max_weight_matching(nx.Graph(p for p in pairs if case.is_cross(p, tree.root)))
    assert len(result.rewired) == len(matching)
    assert result.cost <= sum(map(len, chosen.values())) - len(matching)


def test_an_odd_cycle_stays_in_z_and_gives_the_matching_one_link():
    point = paper.mix(STAR, [[(1, 2), (0, 3)], [(1, 3), (0, 2)], [(2, 3), (0, 1)]])
    b = paper.round_b(STAR, point.lambdas)
    assert b.z == dict.fromkeys([(1, 2), (1, 3), (2, 3)], Fraction(1, 3))
    assert len(b.matching) == 1


def test_rewiring_keeps_to_one_cost_group():
    links = [(1, 2, 1), (3, 4, 1), (1, 3, 10)]
    case = Case(nx.star_graph(4), links, 0)
    result = paper.rewire(case.tree(), {1: [(1, 2)], 2: [(0, 2)], 3: [(3, 4)], 4: [(0, 4)]})
    assert (result.rewired, result.cost, result.links) == ((), 4, ((1, 2), (3, 4)))


def test_sampling_follows_the_seed_and_reaches_every_choice():
    tree = paper.rooted_tree(nx.star_graph(2), root=0)
    lambdas = paper.mix(tree, [[(1, 2)], [(0, 1), (0, 2)]]).lambdas
    runs = [paper.round_b(tree, lambdas, randomized=True, seed=seed) for seed in range(30)]
    assert {tuple(b.chosen.values()) for b in runs} == set(product(*lambdas.values()))
    assert paper.round_b(tree, lambdas, randomized=True, seed=7) == runs[7]
    assert all(paper.round_b(tree, lambdas, seed=seed).cost == 1 for seed in range(9))
    assert pickle.loads(pickle.dumps(runs)) == runs


def test_links_between_the_same_vertices_add_up():
    tree = paper.rooted_tree(nx.barbell_graph(3, 0), [(0, 4), (5, 1), (0, 1)])
    assert paper.round_a(tree, {(0, 4): 0.25, (5, 1): 0.75, (0, 1): 0}).y == {(0, 3): 1}


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([(1, 2), (1, 3)], "x must be a dictionary"),
        ({}, r"covers bridge \(0, 1\) by 0"),
        ({(1, 2): 1, (1, 3): 0.9}, r"covers bridge \(0, 3\) by 9/10"),
        ({(1, 2): 0.5, (1, 3): 0.5, (2, 3): 0.9}, "not in the odd-cut LP.* has 19/10, and needs 2"),
        ({(1, 2): 1, (1, 3): float("nan")}, r"x at \(1, 3\) must be a number"),
        ({(1, 2): 1, (1, 3): 1, (1, 9): 0}, "9 is not a node"),
    ],
)
def test_rounding_a_refuses_a_vector_outside_the_odd_cut_lp(x, message):
    with pytest.raises(InputError, match=message):
        paper.round_a(STAR, x)


def test_a_point_that_was_changed_is_checked_again():
    point = paper.wide_lp(STAR)
    point.lambdas[1][((0, 1),)] = 2
    with pytest.raises(InputError, match="shares of subtree 1 sum to"):
        paper.round_b(STAR, point.lambdas)


def test_a_bad_seed_or_choice_is_refused():
    with pytest.raises(InputError, match="seed must be a whole number"):
        paper.round_b(STAR, paper.wide_lp(STAR).lambdas, seed=-1)
    with pytest.raises(InputError, match=r"subtree 3 leaves bridge \(0, 3\) uncovered"):
        paper.rewire(STAR, {1: [(1, 2)], 2: [(1, 2)], 3: []})
