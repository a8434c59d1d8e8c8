"""Each reference against the textbook definition, on seeded random trees."""

import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest

from tapcert.invariants.reference import odd_rows, optima, wide_lp
from tapcert.invariants.reference.bridges import far_sides
from tapcert.invariants.reference.rooted import Kind, Rooted
from tests.invariants import worked as w
from tests.problems import subsets


@pytest.fixture(params=range(15))
def rng(request):
    return random.Random(request.param)


@pytest.fixture
def tree(rng):
    """Seven vertices and six links, which cover every edge."""
    while True:
        parents = [0, *(rng.randrange(v) for v in range(1, 7))]
        links = [tuple(rng.sample(range(7), 2)) for _ in range(6)]
        drawn = Rooted(parents, links, [rng.randrange(9) for _ in links])
        if len({edge for link in links for edge in path(drawn, link)}) == 6:
            return drawn


def graph(tree):
    return nx.Graph(list(enumerate(tree.parents))[1:])


def path(tree, link):
    return [max(step) for step in nx.utils.pairwise(nx.shortest_path(graph(tree), *link))]


def least(paths, costs, edges):
    every = subsets(range(len(paths)))
    return min(
        sum(costs[i] for i in s) for s in every if set(edges) <= {e for i in s for e in paths[i]}
    )


def test_paths_prices_and_widths(tree):
    paths = {pair: path(tree, pair) for pair in combinations(range(7), 2)}
    assert {pair: list(tree.path(pair)) for pair in paths} == paths
    given = [set(path(tree, link)) for link in tree.links]
    offers = {s: [(tree.costs[i], i) for i in range(6) if given[i] >= set(paths[s])] for s in paths}
    assert tree.sources == {shadow: min(listed)[1] for shadow, listed in offers.items() if listed}
    whole = graph(tree)
    for root in whole:
        parts = nx.connected_components(whole.subgraph(set(whole) - {root}))
        assert tree.width(root) == max(sum(whole.degree[v] == 1 for v in part) for part in parts)


def test_the_classes_of_the_worked_tree():
    tree = Rooted([0, *w.PARENTS], [], [])
    assert (tree.leaves, tree.critical) == ([2, 3, 5, 6, 7], {1, 2, 3, 5, 6, 7})
    assert (tree.tops, tree.top_of) == ([1, 4, 6, 7], [0, 1, 1, 1, 4, 4, 6, 7])
    kinds = [Kind.UP, Kind.UP, Kind.IN_NOT_UP, Kind.CRITICAL, Kind.NON_CRITICAL]
    assert list(map(tree.kind, w.links("02 13 23 16 47"))) == kinds
    assert Rooted([0], [], []).width() == 0


def test_a_link_is_shortenable_if_a_shadow_keeps_the_union(tree):
    for link, other in combinations(tree.links, 2):
        due = [
            one
            for one, two in ((link, other), (other, link))
            for rest in [path(tree, one)]
            if any({*part, *path(tree, two)} >= set(rest) for part in (rest[1:], rest[:-1]))
        ]
        assert list(tree.shortenable([link, other])) == due


def test_the_least_surplus_is_that_of_all_odd_sets(tree, rng):
    for weights in [1] * 6, [rng.randint(2, 4) for _ in range(6)]:
        loads = [
            sum(w for w, link in zip(weights, tree.links, strict=True) if e in tree.path(link))
            for e in tree.edges
        ]
        x = tree.by_ends({i: Fraction(weight, min(loads)) for i, weight in enumerate(weights)})
        odd_sets = (set(edges) for edges in subsets(tree.edges) if len(edges) % 2)
        rows = (
            sum(v * -(-len(s & set(tree.path(link))) // 2) for link, v in x.items())
            - (len(s) + 1) // 2
            for s in odd_sets
        )
        assert odd_rows.least_surplus(tree, x) == min(0, *rows)


@pytest.mark.parametrize("size", [3, 4, 5])
@pytest.mark.parametrize("extra", [0, Fraction(1, 7), Fraction(3, 7), Fraction(1, 2), 1])
def test_an_odd_cycle_of_halves_is_short_by_a_half(size, extra):
    x = {(v, v % size + 1): w.HALF for v in range(1, size + 1)} | {(1, 2): w.HALF + extra}
    due = min(0, extra - w.HALF) if size % 2 else 0
    assert odd_rows.least_surplus(Rooted([0] * (size + 1), [], []), x) == due


def test_covers_are_the_cheapest_of_all_subsets(tree, rng):
    edges, paths = rng.sample(tree.edges, rng.randint(0, 6)), [path(tree, s) for s in tree.links]
    chosen = optima.optimal_links(tree, edges)
    assert set(edges) <= {edge for link in chosen for edge in paths[link]}
    assert tree.paid(chosen) == least(paths, tree.costs, edges)
    above = [[set(path(tree, (0, end))) for end in link] for link in tree.links]
    halves = [
        (h, c) for (u, v), c in zip(above, tree.costs, strict=True) for h in (u - v, v - u) if h
    ]
    assert optima.least_cost_of_halves(tree, edges) == least(*zip(*halves, strict=True), edges)


def test_the_heaviest_matching_is_that_of_networkx(rng):
    weights = {pair: rng.randint(1, 9) for pair in rng.sample(list(combinations(range(7), 2)), 9)}
    best = nx.max_weight_matching(nx.Graph([(*p, {"weight": c}) for p, c in weights.items()]))
    assert optima.heaviest_matching_weight(weights) == sum(weights[min(e), max(e)] for e in best)


def test_lambda_i_is_every_shadow_minimal_set(tree):
    for top in tree.tops:
        crossing = [s for s in tree.sources if tree.is_cross(s) and top in tree.path(s)]
        small = (set(r) for size in range(5) for r in combinations(crossing, size))
        due = [sorted(r) for r in small if not any(tree.shortenable(r))]
        assert sorted(map(sorted, wide_lp.cross_link_sets(tree, top))) == sorted(due)


def test_the_lagrangian_bound_is_the_least_of_the_lagrangian(rng):
    """Negative prices and even sets give no valid row, so they must count for nothing."""
    tree = Rooted([0] * 4, w.links("12 13 23"), [10, 11, 12])
    columns = {top: [frozenset([s]) for s in tree.sources if top in s] for top in tree.tops}
    ties = [(top, s) for top in tree.tops for s in tree.sources if top in s]
    charges = {tie: rng.randint(-5, 12) for tie in rng.sample(ties, 7)}
    prices = {frozenset(s): Fraction(rng.randint(-3, 6), 2) for s in subsets(tree.edges)}
    rows = {s: max(0, y) for s, y in prices.items() if len(s) in (1, 3)}

    def lagrangian(x, picks):
        ties = (c * ((s in picks[top - 1]) - (s in x)) for (top, s), c in charges.items())
        short = (
            y * ((len(r) + 1) // 2 - sum(bool(r & set(s)) for s in x)) for r, y in rows.items()
        )
        return tree.cost(x) + sum(ties) + sum(short)

    free = (columns[top] for top in tree.tops)
    due = min(lagrangian(x, picks) for picks in product(*free) for x in subsets(tree.sources))
    assert wide_lp.lagrangian_bound(tree, columns, charges, prices) == due <= w.OPTIMUM


def test_parallel_edges_and_cycles_are_no_bridges():
    edges = w.links("01 01 12 23 34 42 45 60")
    assert far_sides(edges, 0) == {2: {2, 3, 4, 5}, 6: {5}, 7: {6}}
