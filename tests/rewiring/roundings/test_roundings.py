"""The steps of the two roundings on their own."""

import random
from collections import Counter
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given, settings

from tapcert.errors import TimeLimitError
from tapcert.invariants.audit import Audit
from tapcert.invariants.statements.matchings import MATCHINGS, Matched
from tapcert.model.deadline import Deadline
from tapcert.rewiring.instance import Kind, WideInstance
from tapcert.rewiring.roundings.derandomisation import sample
from tapcert.rewiring.roundings.lossless import round_losslessly
from tapcert.rewiring.roundings.matching import greedy_matching, heaviest_matching, sparsify
from tapcert_strategies import wide_instances
from tapcert_strategies.paper import fractional_graphs
from tests.problems import least_cover_cost, point_of_covers, problem_of, wide

SQUARE = wide([0, 0, 0, 0], [(1, 2), (3, 4), (1, 3), (2, 4)])
ONE_WAY, OTHER_WAY = [(1, 2), (3, 4)], [(1, 3), (2, 4)]


def test_the_matching_lemmas_hold_on_any_graph():
    shrunk = []

    @settings(max_examples=200)
    @given(fractional_graphs())
    def check(x):
        z, audit = sparsify(x), Audit()
        audit.check(MATCHINGS, [Matched(x, z, greedy_matching(z))])
        assert audit.violations == []
        shrunk.append(len(z) < len(x))

    check()
    assert shrunk.count(True) >= len(shrunk) // 10


@settings(max_examples=60)
@given(wide_instances(width=4, max_nodes=10, max_links=12, min_cost=0, max_cost=9))
def test_the_lossless_rounding_is_the_optimum_over_up_links_and_cross_links(drawn):
    instance = WideInstance(problem_of(drawn))
    tree = instance.tree
    shadows = [
        s for top in instance.tops for s in instance.in_shadows(top)
    ] + instance.cross_shadows
    prices = {s: instance.price(s) for s in shadows if instance.kind(s) is not Kind.IN_NOT_UP}
    cover = round_losslessly(instance, prices)
    assert {edge for link in cover for edge in tree.path(*link)} == set(tree.edges)
    assert instance.cost(cover) == least_cover_cost(tree, prices.items(), tree.edges)


def test_a_local_solution_is_sampled_with_exactly_its_lambda():
    point = point_of_covers(SQUARE, ONE_WAY, OTHER_WAY, OTHER_WAY)
    tickets = [SimpleNamespace(randrange=lambda parts, t=t: range(parts)[t]) for t in range(3)]
    counts = Counter(sample(point, uniform)[1] for uniform in tickets)
    assert {column: Fraction(count, 3) for column, count in counts.items()} == point.lambdas[1]


def test_subtrees_are_sampled_independently():
    point, rng = point_of_covers(SQUARE, ONE_WAY, OTHER_WAY), random.Random(0)
    assert len({tuple(sample(point, rng).values()) for _ in range(200)}) == 2**4


def test_a_matching_keeps_to_the_time_limit():
    with pytest.raises(TimeLimitError):
        heaviest_matching({(0, 1): 1, (1, 2): 1}, Deadline(0))
