"""Floats do nearly all the search, and the exact steps alone reach the same value."""

from random import Random

import pytest

from tapcert.invariants.enumeration import local_solutions
from tapcert.lp.exact import relaxations
from tapcert.lp.exact.program import ExactProgram
from tapcert.lp.exact.relaxations import ExactCutProgram, solve_odd_lp
from tapcert.rewiring.wide_lp import column_generation
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.rewiring.wide_lp.master import Master
from tests.problems import wide

SEEDS = range(8)


def forks(seed, unit=1):
    """Five principal subtrees of three leaves, and two links at each leaf."""
    rng, tops = Random(seed), range(1, 21, 4)
    leaves = [top + offset for top in tops for offset in (1, 2, 3)]
    cycle = rng.sample(leaves, len(leaves))
    pairs = [*zip(cycle, cycle[1:] + cycle[:1], strict=True), (0, cycle[0])]
    parents = [parent for top in tops for parent in (0, top, top, top)]
    return wide(parents, [(*pair, rng.randint(5, 9) * unit + 1) for pair in pairs])


def gadget(seed):
    """From 3-dimensional matching. Its LP needs columns that the odd-cut LP does not suggest."""
    rng, parents, links = Random(seed), [0] * 12, []
    sides = [rng.sample([*side] * 3, 18) for side in (range(1, 7), range(7, 13))]
    for _ in range(6):
        parents.append(0)
        top = len(parents)
        for _ in range(3):
            parents += [top, top]
            a, b = len(parents) - 1, len(parents)
            links += [(a, b), (a, sides[0].pop()), (b, sides[1].pop())]
    return wide(parents, [(*link, rng.randint(20, 29)) for link in links])


def calls_of(monkeypatch, owner, name):
    function, calls = getattr(owner, name), []
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or function(*given))
    return calls


@pytest.mark.parametrize("unit", [1, 10**6])
def test_each_lp_is_solved_exactly_only_once(monkeypatch, unit):
    solves = calls_of(monkeypatch, ExactProgram, "solve")
    for seed in SEEDS:
        solve_wide_lp(forks(seed, unit))
    assert len(solves) == 2 * len(SEEDS), "once for the odd-cut LP, and once for the master"


def test_floats_find_the_columns_in_a_few_rounds(monkeypatch):
    rounds = calls_of(monkeypatch, column_generation._ColumnGeneration, "_price")
    solves = calls_of(monkeypatch, ExactProgram, "solve")
    for seed in SEEDS:
        solve_wide_lp(gadget(seed))
    assert len(solves) == 2 * len(SEEDS)
    assert len(SEEDS) < len(rounds) < 4 * len(SEEDS)


def test_few_of_the_columns_are_ever_generated(monkeypatch):
    entered, listed = calls_of(monkeypatch, Master, "_enter"), 0
    for instance in map(forks, SEEDS):
        solve_wide_lp(instance)
        listed += sum(len(list(local_solutions(instance, top))) for top in instance.tops)
    assert len(entered) < listed / 4


@pytest.mark.parametrize("seed", SEEDS)
def test_the_values_do_not_depend_on_a_solution_in_floats(monkeypatch, seed):
    instance = forks(seed)
    odd, optimum = solve_odd_lp(instance.problem).value, solve_wide_lp(instance).bound
    solve_in_floats = ExactProgram.solve_in_floats
    monkeypatch.setattr(ExactProgram, "solve_in_floats", lambda *g: solve_in_floats(*g) and None)
    again = solve_wide_lp(instance)
    assert (solve_odd_lp(instance.problem).value, again.bound) == (odd, optimum)
    assert again.point.cost() == optimum


@pytest.mark.parametrize("seed", SEEDS)
def test_the_exact_separation_finds_the_rows_that_floats_miss(monkeypatch, seed):
    optimum = solve_wide_lp(forks(seed)).bound
    for module in relaxations, column_generation:
        monkeypatch.setattr(module, "clearly_violated_odd_sets", lambda *given: [])
    assert solve_wide_lp(forks(seed)).point.cost() == optimum


def test_a_row_is_added_only_once():
    instance, first, second = forks(0), frozenset({2, 3, 4}), frozenset({6, 7, 8})
    for program in ExactCutProgram(instance.problem), Master(instance):
        offers = [], [first, first], [first], [first, second]
        assert list(map(program.add_odd_rows, offers)) == [False, True, False, True]
