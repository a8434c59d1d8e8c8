"""Odd-set separation, held against a search over every odd set."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

from tapcert.invariants.point import plainly
from tapcert.invariants.reference.odd_rows import least_surplus
from tapcert.lp.exact.odd_sets import clearly_violated_odd_sets, odd_components, violated_odd_sets
from tapcert_strategies import instances
from tapcert_strategies.paper import PAPER_STRATEGIES
from tests.problems import TRIANGLE, problem_of, scaled_to_cover, wide

TRIANGLE_PAIRS = [link[:2] for link in TRIANGLE.links]


def test_separation_finds_a_violated_row_exactly_when_there_is_one():
    outcomes = []

    @settings(max_examples=200)
    @given(
        instances(min_nodes=4, max_nodes=9, max_links=10, max_cost=3) | PAPER_STRATEGIES["cycles"]
    )
    def check(instance):
        problem = problem_of(instance)
        tree, x = problem.tree, scaled_to_cover(problem)
        found = violated_odd_sets(tree, x)
        assert bool(found) == (least_surplus(plainly(problem), x) < 0)
        for edges in found:
            met = {link: len(edges.intersection(tree.path(*link))) for link in x}
            assert len(edges) % 2 == 1
            assert sum(x[link] * ((met[link] + 1) // 2) for link in x) < (len(edges) + 1) // 2
        outcomes.append(bool(found))

    check()
    assert min(outcomes.count(True), outcomes.count(False)) >= len(outcomes) // 10


@pytest.mark.parametrize(("shortfall", "clearly"), [(0, False), (0.005, False), (0.02, True)])
def test_in_floats_only_a_cut_lighter_than_99_hundredths_counts(shortfall, clearly):
    """A triangle of leaves is one odd set, and the links that leave it weigh 1 - shortfall."""
    out = (1 - shortfall) / 3
    x = {(0, leaf): out for leaf in (1, 2, 3)} | dict.fromkeys(TRIANGLE_PAIRS, (1 - out) / 2)
    found = clearly_violated_odd_sets(problem_of(TRIANGLE).tree, x)
    assert found == [{1, 2, 3}] * clearly


def test_a_shortfall_that_floats_cannot_see_is_found():
    out = (1 - Fraction(1, 10**30)) / 3
    x = {(0, leaf): out for leaf in (1, 2, 3)} | dict.fromkeys(TRIANGLE_PAIRS, (1 - out) / 2)
    assert violated_odd_sets(problem_of(TRIANGLE).tree, x) == [{1, 2, 3}]


@pytest.mark.parametrize("twentieths", range(1, 25))
def test_the_slack_of_an_edge_counts_toward_its_odd_set(twentieths):
    """The triangle's row needs 2 in all, and its links have 3/2 plus half the edges' slack."""
    x = dict.fromkeys(TRIANGLE_PAIRS, Fraction(1, 2) + Fraction(twentieths, 20) / 6)
    assert violated_odd_sets(problem_of(TRIANGLE).tree, x) == [{1, 2, 3}] * (twentieths < 20)


def test_each_odd_component_away_from_the_root_gives_a_row():
    star = wide([0] * 9, [(0, leaf) for leaf in range(1, 10)]).tree
    joined = [(0, 1), (2, 3), (4, 5), (5, 6), (7, 8), (8, 9)]
    assert sorted(map(sorted, odd_components(star, joined))) == [[4, 5, 6], [7, 8, 9]]
