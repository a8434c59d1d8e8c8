"""A linear program with integer data. HiGHS finds a basis, and exact pivots finish from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np

from tapcert.lp.exact.linear_system import Exact
from tapcert.lp.exact.simplex import StandardForm, optimise
from tapcert.lp.highs_calls import packed, quiet_highs, run_highs
from tapcert.model.deadline import NEVER, Deadline

_LARGEST_FLOAT = 10**6
_NOISE = 1e-7
_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1


@dataclass(frozen=True)
class Solution:
    """An optimal point and a dual of equal value. Both leave out their zeros."""

    value: Fraction
    point: dict[int, Exact]
    duals: dict[int, Exact]


@dataclass(frozen=True)
class FloatSolution:
    """HiGHS's optimum. Its value and duals are in units of `ExactProgram.cost_scale`."""

    value: float
    point: dict[int, float]
    duals: list[float]
    tight: list[int]  # The columns of reduced cost 0, which an optimal point could use.


class ExactProgram:
    """Minimise over x >= 0. Rows and columns are numbered as added, and solves start warm."""

    def __init__(self, largest_cost: int) -> None:
        self.cost_scale = max(1, largest_cost // _LARGEST_FLOAT)
        self.column_count = 0
        self._form = StandardForm()  # The surplus of row i is variable ~i.
        self._highs = quiet_highs()
        self._highs.setOptionValue("presolve", "off")

    @property
    def row_count(self) -> int:
        return len(self._form.sides)

    def add_columns(self, columns: Iterable[tuple[int, Mapping[int, int]]]) -> None:
        """Each column is its cost, and its coefficients by row."""
        costs, vectors = [], []
        for cost, coefficients in columns:
            vectors.append({row: a for row, a in coefficients.items() if a})
            costs.append(cost / self.cost_scale)
            self._form.columns[self.column_count] = vectors[-1]
            self._form.costs[self.column_count] = cost
            self.column_count += 1
        count = len(costs)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, np.array(costs), lower, upper, *packed(vectors))
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)

    def add_rows(self, rows: Iterable[tuple[Mapping[int, int], int]], equal: bool = False) -> None:
        """Each row is its coefficients by column, and its right side. Rows are >= or `equal`."""
        sides, vectors = [], []
        for coefficients, side in rows:
            row = self.row_count
            nonzeros = {column: a for column, a in coefficients.items() if a}
            # Scaling a row of huge costs down for HiGHS changes no basis.
            scale = max(1, side // _LARGEST_FLOAT)
            vectors.append({j: min(a, scale * 10**12) / scale for j, a in nonzeros.items()})
            sides.append(side / scale)
            for column, coefficient in nonzeros.items():
                self._form.columns[column][row] = coefficient
            self._form.columns[~row] = {row: -1}
            self._form.sides.append(side)
            if equal:
                self._form.fixed_at_zero.add(~row)
        lower = np.array(sides, float)
        upper = lower if equal else np.full(len(sides), np.inf)
        self._highs.addRows(len(sides), lower, upper, *packed(vectors))
        self._highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)

    def solve_in_floats(self, deadline: Deadline = NEVER) -> FloatSolution | None:
        """Solve with HiGHS alone, and return None if it claims no optimum."""
        if not self._highs.getBasis().valid:
            self._highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)
        run_highs(self._highs, deadline)
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = self._highs.getSolution()
        point = {j: x for j, x in enumerate(solution.col_value) if x > _NOISE}
        tight = [j for j, reduced in enumerate(solution.col_dual) if reduced < _NOISE]
        return FloatSolution(self._highs.getObjectiveValue(), point, list(solution.row_dual), tight)

    def solve(self, deadline: Deadline = NEVER) -> Solution:
        """The exact optimum. Raises `InfeasibleProgramError` when there is no point."""
        self.solve_in_floats(deadline)
        point, duals = optimise(self._form, self._basis(), deadline)
        point = {j: point[j] for j in sorted(point) if j >= 0}
        value = sum(self._form.costs[j] * x for j, x in point.items())
        return Solution(Fraction(value), point, duals)

    def _basis(self) -> list[int]:
        basis, basic = self._highs.getBasis(), highspy.HighsBasisStatus.kBasic
        variables = [j for j, status in enumerate(basis.col_status) if status == basic]
        variables += [~i for i, status in enumerate(basis.row_status) if status == basic]
        if basis.valid and len(variables) == self.row_count:
            return variables
        return [~i for i in range(self.row_count)]
