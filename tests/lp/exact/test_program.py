"""Exact linear programs, on data that floats get wrong."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert.lp.exact.linear_system import solve_linear
from tapcert.lp.exact.program import ExactProgram
from tapcert.lp.exact.simplex import InfeasibleProgramError, StandardForm, optimise
from tapcert.model.deadline import NEVER
from tests import steady

COSTS = st.integers(0, 3) | steady.integers(10**20, 10**20 + 3)
COLUMNS = st.lists(st.tuples(COSTS, st.tuples(*[st.integers(-1, 3)] * 4)), max_size=6)
SIDES = st.tuples(*[st.integers(0, 5)] * 4)


def assert_optimal(columns, sides, point, duals):
    """A feasible point and a feasible dual of one value prove each other optimal."""
    assert min([0, *point.values(), *duals.values()]) == 0
    for row, side in enumerate(sides):
        assert sum(columns[j][1][row] * x for j, x in point.items()) >= side
    for cost, column in columns:
        assert sum(column[row] * y for row, y in duals.items()) <= cost
    paid = sum(columns[j][0] * x for j, x in point.items())
    assert paid == sum(sides[row] * y for row, y in duals.items())


@settings(max_examples=60)
@given(COLUMNS, SIDES)
def test_the_optimum_comes_with_its_dual(columns, sides):
    columns = [*columns, (10**21, (1, 1, 1, 1))]
    program = ExactProgram(10**21)
    program.add_rows(({}, side) for side in sides)
    program.add_columns((cost, dict(enumerate(column))) for cost, column in columns)
    solution = program.solve()
    assert_optimal(columns, sides, solution.point, solution.duals)


@settings(max_examples=60)
@given(COLUMNS, SIDES)
def test_the_exact_simplex_needs_no_help_from_floats(columns, sides):
    columns = [*columns, (10**21, (1, 1, 1, 1))]
    surpluses = {~row: {row: -1} for row in range(len(sides))}
    vectors = {
        j: {i: a for i, a in enumerate(column) if a} for j, (_, column) in enumerate(columns)
    }
    costs = {j: cost for j, (cost, _) in enumerate(columns)}
    form = StandardForm(vectors | surpluses, costs, list(sides))
    point, duals = optimise(form, list(surpluses), NEVER)
    assert_optimal(columns, sides, {j: x for j, x in point.items() if j >= 0}, duals)


def test_a_program_without_a_point_is_reported():
    program = ExactProgram(1)
    program.add_columns([(1, {})])
    program.add_rows([({0: 1}, 2), ({0: -1}, -1)])
    with pytest.raises(InfeasibleProgramError):
        program.solve()


def test_linear_systems_are_solved_in_fractions_or_found_inconsistent():
    triangle = [({0: 1, 1: 1}, 1), ({1: 1, 2: 1}, 1), ({0: 1, 2: 1}, 1)]
    assert solve_linear(triangle) == dict.fromkeys(range(3), Fraction(1, 2))
    assert solve_linear([*triangle, ({0: 1}, 1)]) is None


@pytest.mark.parametrize("unit", [1, 10**20])
def test_the_solution_in_floats_is_that_of_the_exact_program(unit):
    """Columns 0 and 1 tie for the first row, and column 3 is too dear for the second."""
    program = ExactProgram(7 * unit)
    program.add_columns((cost * unit, {}) for cost in (2, 4, 3, 7))
    program.add_rows([({0: 1, 1: 2}, 1), ({2: 4, 3: 1}, 1)])
    found, scale = program.solve_in_floats(), program.cost_scale / unit
    assert found.value * scale == pytest.approx(11 / 4)
    assert [dual * scale for dual in found.duals] == pytest.approx([2, 3 / 4])
    assert found.point in [pytest.approx({j: x, 2: 1 / 4}) for j, x in enumerate([1, 1 / 2])]
    assert found.tight == [0, 1, 2]
    assert program.solve().value == Fraction(11, 4) * unit


def test_highs_gets_a_row_of_huge_numbers_in_its_own_range():
    program = ExactProgram(3)
    program.add_columns([(3, {}), (1, {})])
    program.add_rows([({0: 8 * 10**30, 1: 2 * 10**30}, 2 * 10**30)])
    assert program.solve_in_floats().point == pytest.approx({0: 1 / 4})
    assert program.solve().point == {0: Fraction(1, 4)}


def test_an_equation_binds_from_both_sides():
    program = ExactProgram(1)
    program.add_columns([(-1, {})])
    program.add_rows([({0: 2}, 3)], equal=True)
    assert program.solve_in_floats().point == pytest.approx({0: 3 / 2})
    assert program.solve().point == {0: Fraction(3, 2)}


def test_highs_alone_claims_nothing_about_a_program_without_a_point():
    program = ExactProgram(1)
    program.add_columns([(1, {})])
    program.add_rows([({0: -1}, 1)])
    assert program.solve_in_floats() is None


@pytest.mark.parametrize("slack_rows", [1, 300])
def test_the_exact_pivots_start_from_the_basis_of_highs(monkeypatch, slack_rows):
    starts = []
    monkeypatch.setattr(
        "tapcert.lp.exact.program.optimise",
        lambda form, start, deadline: starts.append(start) or optimise(form, start, deadline),
    )
    program = ExactProgram(5)
    program.add_columns([(5, {}), (1, {})])
    program.add_rows([({0: 1, 1: 1}, 2), *[({0: 1, 1: 2}, 1)] * slack_rows])
    assert program.solve().point == {1: 2}
    assert starts == [[1, *(~row for row in range(1, slack_rows + 1))]]
