"""The covering LP in HiGHS, with the cuts found so far."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import highspy
import numpy as np

from tapcert.lp.cover_rows import CoverRows, cover_rows, is_deep
from tapcert.lp.cuts.cut import Cut
from tapcert.lp.highs_calls import quiet_highs, run_in_own_pool
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints, Mask, ints

NOISE = 1e-6
_MANY_TIES = 0.2
# HiGHS runs for this many pivots at a time, since Python's own handler of Ctrl-C waits for a run.
_SLICE = 5000
_PIVOTS_PER_ROW = 50
# Steepest-edge pricing saves pivots, but starts with one solve per row that cannot be interrupted.
# That is worthwhile only on shallow trees, so deep trees use Devex pricing.
_PRICING, _DEVEX = "simplex_dual_edge_weight_strategy", 1
_DENSE_UPDATES = 200  # On a deep tree each update of the basis is dense, so we allow fewer.
# In steps of the local search, and on the low side. A run counts with the Python around it.
_WORK_PER_RUN, _WORK_PER_LINK, _WORK_PER_PIVOT, _WORK_PER_ENTRY = 30_000, 100, 1200, 6
_MANY_PIVOTS = 500


@dataclass(frozen=True, eq=False)
class Point:
    """The primal and dual values that HiGHS reports. None of them is trusted."""

    x: Floats
    reduced_costs: Floats
    edge_prices: Floats
    cut_prices: dict[Cut, float]

    @cached_property
    def fractional(self) -> Ints:
        return np.flatnonzero((self.x > NOISE) & (self.x < 1 - NOISE))

    @cached_property
    def has_many_ties(self) -> bool:
        """Whether many links outside the basis have reduced cost 0, so that many optima tie."""
        free = np.count_nonzero(abs(self.reduced_costs) < NOISE)
        priced = np.count_nonzero(self.edge_prices > NOISE) + len(self.cut_prices)
        return bool(free - priced > _MANY_TIES * self.x.sum())


class CoveringProgram:
    """The LP in floats. It keeps its basis when cuts, bounds or costs change."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.cuts: list[Cut] = []
        self._links, self._edges = len(problem.costs), problem.tree.size - 1
        self._lower, self._upper = np.zeros(self._links, bool), np.ones(self._links, bool)
        self._highs: Any = quiet_highs()  # Its stubs lack the calls on the basis.
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _SLICE)
        matrix = cover_rows(problem)
        self._chained = matrix.chained
        if is_deep(problem.tree, self._chained):
            self._highs.setOptionValue(_PRICING, _DEVEX)
            self._highs.setOptionValue("simplex_update_limit", _DENSE_UPDATES)
        self._add_cover_rows(matrix)
        self._start_from_slacks()

    def set_costs(self, links: Floats, edges: Floats) -> None:
        """Set the costs of the links and of the edges' slacks."""
        costs = np.concatenate([links, edges])
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def restrict(self, lower: Mask, upper: Mask) -> None:
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper)).astype(np.int32)
        self._lower, self._upper = lower, upper
        self._highs.changeColsBounds(
            len(changed), changed, lower[changed].astype(float), upper[changed].astype(float)
        )

    def add(self, cuts: list[Cut]) -> None:
        columns = [np.concatenate([cut.links, self._links + cut.edges]) for cut in cuts]
        values = [part for cut in cuts for part in (cut.weights, np.ones(len(cut.edges)))]
        starts = np.cumsum([0, *map(len, columns)])
        self._highs.addRows(
            len(cuts),
            np.array([cut.bound for cut in cuts], float),
            np.full(len(cuts), np.inf),
            int(starts[-1]),
            starts[:-1].astype(np.int32),
            np.concatenate(columns).astype(np.int32),
            np.concatenate(values),
        )
        self.cuts += cuts

    def drop_slack_cuts(self) -> None:
        """Forget the cuts whose surplus is in the basis. The point stays optimal."""
        slack = ~self._basis() - self._edges
        slack = np.sort(slack[slack >= 0])
        self._highs.deleteRows(len(slack), (slack + self._edges).astype(np.int32))
        kept = np.ones(len(self.cuts), bool)
        kept[slack] = False
        self.cuts = list(compress(self.cuts, kept))

    def solve(self, deadline: Deadline) -> Point:
        """Return the optimum, or the point that HiGHS has reached if it times out or stalls."""
        for _ in range(1 + _PIVOTS_PER_ROW * (self._edges + len(self.cuts)) // _SLICE):
            self._run(deadline)
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = self._highs.getSolution()
        x = finite_floats(solution.col_value, self._links)
        reduced = finite_floats(solution.col_dual, self._links + self._edges + 1)
        duals = finite_floats(solution.row_dual[self._edges :], len(self.cuts)).tolist()
        prices = {cut: dual for cut, dual in zip(self.cuts, duals, strict=True) if dual > 0}
        return Point(x, reduced[: self._links], reduced[self._links :], prices)

    def solve_in_integers(self, max_nodes: int, deadline: Deadline) -> list[int]:
        """Return the links of HiGHS's best integer solution. The program cannot be reused."""
        highs, links = self._highs, np.arange(self._links, dtype=np.int32)
        highs.changeColsIntegrality(self._links, links, np.ones(self._links, np.uint8))
        highs.setOptionValue("presolve", "on")
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_max_nodes", max_nodes)
        highs.cbMipInterrupt += lambda event: event.interrupt(deadline.expired)
        run_in_own_pool(highs, deadline)
        x = finite_floats(highs.getSolution().col_value, self._links)
        found: list[int] = np.flatnonzero(x > 0.5).tolist()
        return found

    def basis_rows(self) -> Ints:
        """For each link, the row of the tableau in which it is basic, or -1."""
        basis, rows = self._basis(), np.full(self._links, -1)
        holds_link = (basis >= 0) & (basis < self._links)
        rows[basis[holds_link]] = np.flatnonzero(holds_link)
        return rows

    def multipliers(self, row: int) -> tuple[Floats, Floats]:
        """The multiples of the cover rows and of the cuts that add up to a tableau row."""
        inverse = self._highs.getBasisInverseRow(row)[1]
        own, on_cuts = np.concatenate([[0], inverse[: self._edges]]), inverse[self._edges :]
        on_edges = own - (own * self._chained)[self.problem.tree.parent]
        for index in np.flatnonzero(on_cuts).tolist():
            on_edges[self.cuts[index].edges] -= on_cuts[index]
        return on_edges, on_cuts

    def _run(self, deadline: Deadline) -> None:
        run_in_own_pool(self._highs, deadline)
        pivots = max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
        per_pivot = _WORK_PER_PIVOT
        if pivots > _MANY_PIVOTS and not deadline.expired:
            per_pivot += _WORK_PER_ENTRY * self._entries_per_inverse_row()
        deadline.spend(_WORK_PER_RUN + _WORK_PER_LINK * self._links + per_pivot * pivots)

    def _entries_per_inverse_row(self) -> int:
        """The denser the inverse of the basis, the longer a pivot takes. This is a sample."""
        rows = [self._edges * fifth // 5 for fifth in range(1, 5)]
        inverse = [self._highs.getBasisInverseRow(row)[1] for row in rows]
        return int(np.count_nonzero(inverse)) // len(rows)

    def _basis(self) -> Ints:
        """The basic columns, with ~i for the surplus of row i."""
        status, variables = self._highs.getBasicVariables()
        return ints(variables if status == highspy.HighsStatus.kOk else [])

    def _add_cover_rows(self, matrix: CoverRows) -> None:
        nothing, count = np.zeros(0, np.int32), len(matrix.starts)
        self._highs.addRows(self._edges, matrix.sides, matrix.sides, 0, nothing, nothing, [])
        self._highs.addCols(
            count,
            np.zeros(count),
            np.zeros(count),
            np.where(np.arange(count) < self._links, 1.0, np.inf),
            len(matrix.rows),
            matrix.starts.astype(np.int32),
            matrix.rows.astype(np.int32),
            matrix.values,
        )

    def _start_from_slacks(self) -> None:
        """Start from the basis of all slacks. It is dual feasible, and saves a pivot per edge."""
        basis, status = highspy.HighsBasis(), highspy.HighsBasisStatus
        basis.col_status = [status.kLower] * (self._links + 1) + [status.kBasic] * self._edges
        basis.row_status = [status.kLower] * self._edges
        basis.valid, basis.alien = True, False
        self._highs.setBasis(basis)


def finite_floats(values: list[float], count: int) -> Floats:
    """Exactly `count` finite numbers, even after a failed run."""
    floats = np.array(values[:count], float)
    return floats if len(floats) == count and np.isfinite(floats).all() else np.zeros(count)
