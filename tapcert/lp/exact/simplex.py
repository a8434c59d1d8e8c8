"""The simplex method in fractions. It starts from the nearly optimal basis that HiGHS found."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from tapcert.errors import SolverError
from tapcert.lp.exact.linear_system import Exact, quotient, solve_linear
from tapcert.model.deadline import Deadline

Vector = dict[int, Exact]


class InfeasibleProgramError(SolverError):
    """Exact arithmetic shows that no point satisfies the rows."""


@dataclass
class StandardForm:
    """Minimise costs . x, subject to sum of x_j * columns[j] = sides and x >= 0.

    The variables in `fixed_at_zero` must be 0.
    """

    columns: dict[int, dict[int, int]] = field(default_factory=dict)
    costs: Vector = field(default_factory=dict)
    sides: list[int] = field(default_factory=list)
    fixed_at_zero: set[int] = field(default_factory=set)


def optimise(form: StandardForm, start: list[int], deadline: Deadline) -> tuple[Vector, Vector]:
    """An optimal point and dual, by their nonzeros. Bland's rule keeps both phases finite."""
    basis = _Basis(form, start)
    basis.make_feasible(deadline)
    while True:
        duals = basis.duals(form.costs)
        gains = {j: d for j, d in basis.reduced(form.costs, duals).items() if d < 0}
        if not gains:
            return basis.point, duals
        deadline.check()
        basis.enter(min(gains) if basis.stalled else min(gains, key=gains.__getitem__))


class _Basis:
    def __init__(self, form: StandardForm, variables: list[int]) -> None:
        self.form = form
        self.variables = set(variables)
        self.stalled = False
        self.point = self._combination(dict(enumerate(form.sides)))

    def duals(self, costs: Mapping[int, Exact]) -> Vector:
        return _solved([(self.form.columns[j], costs.get(j, 0)) for j in self.variables])

    def reduced(self, costs: Mapping[int, Exact], duals: Vector) -> Vector:
        """Reduced costs of the variables that could enter."""
        # Over one denominator the sums are in integers, which are far quicker.
        one = math.lcm(*(y.denominator for y in duals.values()))
        whole = [int(duals.get(i, 0) * one) for i in range(len(self.form.sides))]
        return {
            j: quotient(costs.get(j, 0) * one - sum(a * whole[i] for i, a in column.items()), one)
            for j, column in self.form.columns.items()
            if j not in self.variables and j not in self.form.fixed_at_zero
        }

    def make_feasible(self, deadline: Deadline) -> None:
        """The dual simplex method, on costs raised so that the basis starts dual feasible."""
        costs: Vector | None = None
        while wrong := [j for j, x in self.point.items() if x < 0 or j in self.form.fixed_at_zero]:
            deadline.check()
            if costs is None:
                costs = dict(self.form.costs)
                for j, reduced in self.reduced(costs, self.duals(costs)).items():
                    costs[j] = costs.get(j, 0) - min(reduced, 0)
            leaving = min(wrong)
            sign = 1 if self.point[leaving] < 0 else -1
            rates = self.reduced({}, self.duals({leaving: sign}))
            prices = self.reduced(costs, self.duals(costs))
            steps = [(quotient(prices[j], rate), j) for j, rate in rates.items() if rate > 0]
            if not steps:
                raise InfeasibleProgramError("a linear program has no feasible point")
            self._swap(min(steps)[1], leaving)

    def enter(self, entering: int) -> None:
        steps = [
            (quotient(self.point.get(j, 0), rate), j)
            for j, rate in self._combination(self.form.columns[entering]).items()
            if rate > 0 or j in self.form.fixed_at_zero
        ]
        if not steps:
            raise SolverError("a linear program is unbounded")
        step, leaving = min(steps)
        self.stalled = step == 0
        self._swap(entering, leaving)

    def _swap(self, entering: int, leaving: int) -> None:
        self.variables ^= {entering, leaving}
        self.point = self._combination(dict(enumerate(self.form.sides)))

    def _combination(self, target: Mapping[int, Exact]) -> Vector:
        """Write `target` in terms of the basic columns."""
        rows: list[Vector] = [{} for _ in self.form.sides]
        for j in self.variables:
            for i, coefficient in self.form.columns[j].items():
                rows[i][j] = coefficient
        return _solved([(row, target.get(i, 0)) for i, row in enumerate(rows)])


def _solved(equations: list[tuple[Mapping[int, Exact], Exact]]) -> Vector:
    solution = solve_linear(equations)
    if solution is None:
        raise SolverError("HiGHS returned a singular basis")
    return solution
