"""The k-wide LP: its two pricers, its limits and its roots."""

import networkx as nx
import pytest
from hypothesis import given, settings

from tapcert.errors import LimitError
from tapcert.invariants.audit import Audit
from tapcert.invariants.enumeration import local_solutions
from tapcert.invariants.point import Point, plainly
from tapcert.invariants.statements.points import POINTS
from tapcert.lp.exact.relaxations import solve_odd_lp
from tapcert.model.deadline import NEVER
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.wide_lp import completions, mip_pricing, table_pricing
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.rewiring.wide_lp.mip_pricing import MipPricer
from tapcert.rewiring.wide_lp.table_pricing import TablePricer
from tapcert.rewiring.width import narrowest_root, width
from tapcert_strategies import instances, wide_instances
from tapcert_strategies.paper import PAPER_STRATEGIES
from tests.problems import problem_of, wide

SMALL = wide_instances(min_nodes=5, max_nodes=10, max_links=10, min_cost=0, max_cost=9)


def erratic_price(shadow):
    return (shadow[0] * 7 + shadow[1] * 13) % 11 - 6


@settings(max_examples=30)
@given(SMALL)
def test_the_table_finds_the_cheapest_column_and_the_mip_one_no_dearer(drawn):
    instance = WideInstance(problem_of(drawn))
    for top in instance.tops:
        prices = {c: sum(map(erratic_price, c)) for c in local_solutions(instance, top)}
        found = TablePricer(instance, top, NEVER).cheapest(erratic_price, 3)
        assert found[0][0] == min(prices.values())
        assert all(prices[column] == price for price, column in found)
        [(price, column)] = MipPricer(instance, top, NEVER).cheapest(erratic_price, 1)
        assert price <= found[0][0]
        assert not any(plainly(instance.problem).shortenable(column))
        assert not plainly(instance.problem).uncovered(column, instance.subtree(top))


@settings(max_examples=12)
@given(PAPER_STRATEGIES["far-ends"] | PAPER_STRATEGIES["cycles-costs"])
def test_pricing_by_mip_gives_a_feasible_point_between_the_odd_and_the_wide_lp(drawn):
    instance = WideInstance(problem_of(drawn))
    exact = solve_wide_lp(instance)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table_pricing, "_MAX_ANTICHAINS", 0)
        optimum = solve_wide_lp(instance)
    assert optimum.by_mip > 0
    assert solve_odd_lp(instance.problem).value == optimum.bound <= optimum.point.cost()
    assert optimum.point.cost() <= exact.bound
    audit = Audit()
    audit.check(POINTS, [Point(optimum.point)])
    assert audit.violations == []


def test_a_subtree_with_too_many_partial_covers_goes_to_the_mip(monkeypatch):
    instance = wide([0, 1, 1, 1], [(0, 2), (2, 3), (3, 4)])
    monkeypatch.setattr(completions, "_MAX_STEPS", -(10**6))
    optimum = solve_wide_lp(instance)
    assert (optimum.by_mip, optimum.point.cost()) == (1, 2)
    with pytest.raises(completions.TooManyStatesError):
        solve_wide_lp(instance, allow_mip=False)


@pytest.mark.parametrize(("bits", "by_mip"), [(199, 1), (300, 1), (500, 0)])
def test_a_subtree_whose_edge_sets_outgrow_memory_goes_to_the_mip(monkeypatch, bits, by_mip):
    """The paths from the root take 200 bits, and the partial covers 210 more."""
    monkeypatch.setattr(completions, "_MAX_BITS", bits)
    optimum = solve_wide_lp(wide(range(20), [(v, v + 1) for v in range(20)]))
    assert (optimum.by_mip, optimum.point.cost()) == (by_mip, 20)


def test_a_mip_that_would_outgrow_memory_is_refused(monkeypatch):
    instance = wide(range(4), [(0, 4)])  # Its ten shadows run over 20 edges in all.
    monkeypatch.setattr(mip_pricing, "MAX_ENTRIES", 20)
    assert MipPricer(instance, 1, NEVER).without_cross_links() == {(0, 4)}
    monkeypatch.setattr(mip_pricing, "MAX_ENTRIES", 19)
    with pytest.raises(LimitError, match=r"more than 19 bridges.*--method auto"):
        MipPricer(instance, 1, NEVER)


@settings(max_examples=40)
@given(instances(max_nodes=16))
def test_the_narrowest_root_has_the_least_width(instance):
    problem, tree = problem_of(instance), nx.Graph(instance.edges)
    leaves = {v for v, degree in tree.degree if degree == 1}
    widths = [
        max(
            len(part & leaves)
            for part in nx.connected_components(nx.restricted_view(tree, [root], []))
        )
        for root in tree
    ]
    assert width(problem.rooted_at(narrowest_root(problem.tree)).tree) == min(widths)


@pytest.mark.parametrize("useless", [10**3, 10**14, 10**18, 10**60])
def test_one_dear_link_does_not_drown_the_prices_of_the_mip(useless):
    links = [(2, 3, 10), (4, 5, 10), (2, 4, 11), (3, 5, 12), (2, 6, 9), (5, 6, 7), (0, 6, 1)]
    instance = wide([0, 1, 1, 1, 1, 0], [*links, (0, 3, useless)])
    pricer = MipPricer(instance, 1, NEVER)
    least = min(map(instance.cost, local_solutions(instance, 1)))
    assert pricer.cheapest(instance.price, 1)[0][0] == least
