"""The exact simplex method from any starting basis, where HiGHS would have left little to do."""

from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest

from tapcert.errors import SolverError, TimeLimitError
from tapcert.lp.exact.linear_system import quotient, solve_linear
from tapcert.lp.exact.simplex import InfeasibleProgramError, StandardForm, optimise
from tapcert.model.deadline import NEVER, Deadline


def form_of(matrix, costs, sides, fixed=()):
    columns = {
        j: {i: row[j] for i, row in enumerate(matrix) if row[j]} for j in range(len(matrix[0]))
    }
    return StandardForm(columns, {j: c for j, c in enumerate(costs) if c}, sides, set(fixed))


def bases(matrix):
    square = combinations(range(len(matrix[0])), len(matrix))
    return [list(basis) for basis in square if round(np.linalg.det(np.array(matrix)[:, basis]))]


def assert_optimal(form, point, duals):
    assert all(x > 0 and j not in form.fixed_at_zero for j, x in point.items())
    for i, side in enumerate(form.sides):
        assert sum(form.columns[j].get(i, 0) * x for j, x in point.items()) == side
    for j in form.columns.keys() - form.fixed_at_zero:
        assert sum(a * duals.get(i, 0) for i, a in form.columns[j].items()) <= form.costs.get(j, 0)
    paid = sum(form.costs.get(j, 0) * x for j, x in point.items())
    assert paid == sum(form.sides[i] * y for i, y in duals.items())


@pytest.mark.parametrize("seed", range(12))
def test_every_starting_basis_leads_to_a_proved_optimum(seed):
    """The sides come from a point that avoids the two fixed variables, so there is an optimum."""
    rng = Random(seed)
    matrix = [[rng.randint(-2, 3) for _ in range(7)] for _ in range(3)]
    sides = (np.array(matrix) @ [0, 0, *rng.choices(range(3), k=5)]).tolist()
    form = form_of(matrix, rng.choices(range(6), k=7), sides, fixed=[0, 1])
    for start in bases(matrix):
        assert_optimal(form, *optimise(form, start, NEVER))


class Pivots(Deadline):
    """Runs out after a number of pivots, so that cycling fails rather than hangs."""

    def __init__(self, most):
        self.left = most

    def check(self):
        self.left -= 1
        if self.left < 0:
            raise TimeLimitError


def test_beales_example_does_not_cycle():
    """Always entering the most negative reduced cost returns to the first basis in six pivots."""
    matrix = [[4, 0, 0, 1, -32, -4, 36], [0, 2, 0, 1, -24, -1, 6], [0, 0, 1, 0, 0, 1, 0]]
    form = form_of(matrix, [0, 0, 0, -3, 80, -2, 24], [0, 0, 1])
    point, duals = optimise(form, [0, 1, 2], Pivots(len(bases(matrix))))
    assert_optimal(form, point, duals)
    assert point == {0: Fraction(3, 4), 3: 1, 5: 1}


def test_away_from_a_stall_the_most_negative_reduced_cost_enters():
    form = form_of([[1, 1, 1, 1]], [9, 8, 7, 1], [1])
    assert optimise(form, [0], Pivots(1))[0] == {3: 1}


@pytest.mark.parametrize("start", [[0], [1]], ids=["not optimal", "not feasible"])
def test_both_phases_keep_to_the_time_limit(start):
    with pytest.raises(TimeLimitError):
        optimise(form_of([[1, -1, 1]], [2, 0, 1], [1]), start, Deadline(0))


def test_a_program_without_an_optimum_is_named_for_what_it_lacks():
    with pytest.raises(SolverError, match="unbounded"):
        optimise(form_of([[1, -1]], [-1, 0], [1]), [0], NEVER)
    with pytest.raises(InfeasibleProgramError):
        optimise(form_of([[1, -1]], [0, 0], [1], fixed=[0]), [0], NEVER)
    with pytest.raises(SolverError, match="singular"):
        optimise(form_of([[1, 1], [1, 1]], [0, 0], [1, 2]), [0, 1], NEVER)


@pytest.mark.parametrize("seed", range(40))
def test_a_linear_system_is_solved_exactly_when_its_ranks_agree(seed):
    rng = Random(seed)
    matrix = np.array([rng.choices([0, 0, 0, 1, -1, 2], k=5) for _ in range(rng.randint(3, 7))])
    sides = matrix @ rng.choices(range(-2, 3), k=5) + rng.choices([0] * 6 + [1], k=len(matrix))
    rows = [{j: a for j, a in enumerate(row) if a} for row in matrix.tolist()]
    solution = solve_linear(zip(rows, sides.tolist(), strict=True))
    solvable = np.linalg.matrix_rank(matrix) == np.linalg.matrix_rank(np.c_[matrix, sides])
    assert (solution is not None) == solvable
    if solvable:
        assert all(solution.values())
        assert [sum(a * solution.get(j, 0) for j, a in row.items()) for row in rows] == list(sides)


def test_a_whole_quotient_stays_an_integer():
    assert [type(quotient(6, divisor)) for divisor in (3, 4)] == [int, Fraction]
