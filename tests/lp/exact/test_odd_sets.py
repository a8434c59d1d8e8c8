"""Odd-set separation, held against a search over every odd set."""

from hypothesis import given, settings

from tapcert.invariants.point import plainly
from tapcert.invariants.reference.odd_rows import least_surplus
from tapcert.lp.exact.odd_sets import violated_odd_sets
from tapcert_strategies import instances
from tapcert_strategies.paper import PAPER_STRATEGIES
from tests.problems import problem_of, scaled_to_cover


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
