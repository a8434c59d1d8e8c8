"""The multipliers that guide column generation give true bounds, and the master's own prices."""

from fractions import Fraction
from functools import cache
from random import Random

import pytest

from tapcert.invariants.enumeration import local_solutions
from tapcert.lp.exact.odd_sets import violated_odd_sets
from tapcert.lp.exact.relaxations import solve_odd_lp
from tapcert.model.deadline import NEVER
from tapcert.rewiring.wide_lp.duals import DUAL_SCALE, Duals, from_odd_lp
from tapcert.rewiring.wide_lp.master import Master
from tapcert.rewiring.wide_lp.table_pricing import TablePricer
from tests.problems import wide

# Leaves 5, 6 and 7 lie on a triangle of cheap links, so that an odd row binds.
PARENTS = [0, 1, 2, 2, 0, 0, 0]
LINKS = [(3, 4, 2), (4, 5, 8), (5, 6, 6), (6, 7, 6), (3, 7, 9), (1, 6, 9), (0, 2, 1), (5, 7, 4)]


def solved_master(unit=1):
    """The master with every column and all the odd rows that it needs, and its optimum."""
    instance = wide(PARENTS, [(u, v, cost * unit + (unit > 1)) for u, v, cost in LINKS])
    master = Master(instance)
    master.add_columns((top, c) for top in instance.tops for c in local_solutions(instance, top))
    while True:
        solution = master.program.solve()
        if not master.add_odd_rows(violated_odd_sets(instance.tree, master.x(solution.point))):
            assert master.odd_rows
            return master, solution


def bound_of(duals):
    instance = duals.master.instance
    return duals.bound(
        min(sum(map(duals.prices(top), column)) for column in local_solutions(instance, top))
        for top in instance.tops
    )


def zeros(master):
    return Duals(master, DUAL_SCALE, {}, dict.fromkeys(master.instance.cross_shadows, 0))


@pytest.mark.parametrize("unit", [1, 10**20])
def test_the_masters_duals_prove_its_value_exactly_and_nearly_so_in_floats(unit):
    master, solution = solved_master(unit)
    assert bound_of(zeros(master).replaced_exactly(solution.duals)) == solution.value / 2
    rounded = zeros(master).replaced_by_floats(master.program.solve_in_floats().duals)
    assert float(bound_of(rounded)) == pytest.approx(float(solution.value / 2))


def test_any_multipliers_give_a_lower_bound():
    (master, solution), rng = solved_master(), Random(0)
    for _ in range(20):
        rows = range(master.program.row_count)
        noisy = {i: solution.duals.get(i, 0) + Fraction(rng.randint(-3, 3), 17) for i in rows}
        assert bound_of(zeros(master).replaced_exactly(noisy)) <= solution.value / 2


def test_an_odd_row_never_gets_a_negative_price():
    master, _ = solved_master()
    negative = dict.fromkeys(range(master.program.row_count), -5)
    assert set(zeros(master).replaced(negative, DUAL_SCALE).odd.values()) == {0}


@pytest.mark.parametrize("wanted", [1, 2, 3])
def test_the_table_finds_the_cheapest_column_however_many_are_wanted(wanted):
    instance, rng = wide(PARENTS, LINKS), Random(wanted)
    for top in instance.tops * 5:
        price = cache(lambda s: instance.price(s) - instance.is_cross(s) * rng.randint(0, 12))
        least = min(sum(map(price, column)) for column in local_solutions(instance, top))
        assert TablePricer(instance, top, NEVER).cheapest(price, wanted)[0][0] == least


def test_the_starting_duals_are_as_strong_as_the_odd_lp():
    master, _ = solved_master()
    relaxation = solve_odd_lp(master.instance.problem)
    master.add_odd_rows(relaxation.odd_prices)
    assert relaxation.odd_prices
    assert bound_of(from_odd_lp(master, relaxation)) >= relaxation.value


def test_smoothing_moves_each_multiplier_by_its_share_of_the_way():
    master, _ = solved_master()
    odd_set, shadow = next(iter(master.odd_rows)), master.instance.cross_shadows[0]
    here = Duals(master, DUAL_SCALE, {}, {shadow: 70})
    there = Duals(master, DUAL_SCALE, {odd_set: 50}, {shadow: 20})
    for start, end, odd, agreement in (here, there, 20, 50), (there, here, 30, 40):
        moved = start.toward(end, Fraction(2, 5))
        assert (moved.odd[odd_set], moved.agreement[shadow]) == (odd, agreement)


def test_a_cross_link_without_a_row_keeps_its_price_on_a_new_scale():
    master = Master(wide(PARENTS, LINKS))
    assert Duals(master, 4, {}, {(5, 6): 6}).replaced({}, 12).agreement == {(5, 6): 18}
