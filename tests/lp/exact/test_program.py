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
