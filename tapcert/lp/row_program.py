"""An LP whose rows and columns come and go: minimise c x, with A x >= b and x in [0, 1]."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from tapcert.lp.covering import finite_floats
from tapcert.lp.highs_calls import quiet_highs, run_in_own_pool
from tapcert.model.deadline import Deadline
from tapcert.model.tree import Floats, Ints, Mask, ints

# HiGHS runs for this many pivots at a time, since Python's own handler of Ctrl-C waits for a run.
_SLICE = 5000
_PIVOTS_PER_ROW = 50


@dataclass(frozen=True, eq=False)
class Entries:
    """A sparse matrix, as the row, the column and the value of each entry."""

    rows: Ints
    columns: Ints
    values: Ints


class RowProgram:
    """It keeps its basis through every change. Nothing that it reports is trusted."""

    def __init__(self) -> None:
        self._highs: Any = quiet_highs()  # Its stubs lack the calls on the basis.
        self._highs.setOptionValue("presolve", "off")
        self._lower, self._upper = np.zeros(0, bool), np.zeros(0, bool)

    def add_columns(self, costs: Floats, entries: Entries) -> None:
        """`entries` numbers the new columns from 0."""
        zeros, ones = np.zeros(len(costs), bool), np.ones(len(costs), bool)
        matrix = _compressed(len(costs), entries.columns, entries.rows, entries.values)
        self._highs.addCols(len(costs), costs, zeros.astype(float), ones.astype(float), *matrix)
        self._lower, self._upper = np.append(self._lower, zeros), np.append(self._upper, ones)

    def add_rows(self, bounds: Ints, entries: Entries) -> None:
        """`entries` numbers the new rows from 0."""
        matrix = _compressed(len(bounds), entries.rows, entries.columns, entries.values)
        self._highs.addRows(
            len(bounds), bounds.astype(float), np.full(len(bounds), np.inf), *matrix
        )

    def delete_rows(self, rows: Ints) -> None:
        self._highs.deleteRows(len(rows), rows.astype(np.int32))

    def set_costs(self, costs: Floats) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def restrict(self, lower: Mask, upper: Mask) -> None:
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper)).astype(np.int32)
        self._lower, self._upper = lower, upper
        self._highs.changeColsBounds(
            len(changed), changed, lower[changed].astype(float), upper[changed].astype(float)
        )

    def solve(self, deadline: Deadline) -> tuple[Floats, Floats]:
        """The optimal x and duals, or those that HiGHS has reached if it times out or stalls."""
        rows = self._highs.getNumRow()
        for _ in range(1 + _PIVOTS_PER_ROW * rows // _SLICE):
            if self._run(_SLICE, deadline) != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = self._highs.getSolution()
        x = finite_floats(solution.col_value, len(self._lower))
        return x, finite_floats(solution.row_dual, rows)

    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def probe(self, column: int, value: int, pivots: int, deadline: Deadline) -> float:
        """The objective after a few pivots with a free column fixed, which is then freed again."""
        self._highs.changeColBounds(column, value, value)
        is_infeasible = self._run(pivots, deadline) == highspy.HighsModelStatus.kInfeasible
        objective = np.inf if is_infeasible else self.objective()
        self._highs.changeColBounds(column, 0, 1)
        return objective

    def basic_columns(self) -> Ints:
        """The basic column in each row of the tableau, or a negative number for a surplus."""
        status, variables = self._highs.getBasicVariables()
        return ints(variables if status == highspy.HighsStatus.kOk else [])

    def multipliers(self, row: int) -> Floats:
        """The multiples of the rows that add up to a row of the tableau."""
        return np.asarray(self._highs.getBasisInverseRow(row)[1], float)

    def _run(self, pivots: int, deadline: Deadline) -> object:
        self._highs.setOptionValue("simplex_iteration_limit", pivots)
        run_in_own_pool(self._highs, deadline)
        return self._highs.getModelStatus()


def _compressed(count: int, major: Ints, minor: Ints, values: Ints) -> tuple[object, ...]:
    order = np.argsort(major, kind="stable")
    starts = np.searchsorted(major[order], np.arange(count)).astype(np.int32)
    return len(order), starts, minor[order].astype(np.int32), values[order].astype(float)
