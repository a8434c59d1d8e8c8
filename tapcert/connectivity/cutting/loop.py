"""The cutting-plane loop, and the plans that are rounded from its points."""

from collections.abc import Iterator

import numpy as np

from tapcert.connectivity.cutting.gomory import gomory_rows
from tapcert.connectivity.cutting.incumbent import Incumbent
from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.cutting.relaxation import Relaxation, Solution
from tapcert.connectivity.cutting.rows import Row
from tapcert.connectivity.cutting.weak_cuts import WeakCutFinder
from tapcert.connectivity.cutting.zero_half import zero_half_rows
from tapcert.lp.covering import NOISE
from tapcert.model.components import components
from tapcert.model.deadline import Deadline
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints
from tapcert.proof.prices import SCALE, Case

_FIRST_LINKS_PER_NODE = 4  # Beyond the connectivity.
_IDLE_SOLVES = 10
_PROGRESS = 0.05  # A round stalls if it closes less of the gap than this.
_MOST_WEIGHT = 8
_LEAST_VIOLATION = 0.02
_ROUNDED_ROWS, _NODES_PER_ROUNDED_ROW = 30, 10
_FEW_ROWS, _TABLEAU_EVERY = 5, 4  # Rows of the tableau are slow to find.
_ROUNDS_IN_A_DIVE = 2
_DIVE_STEPS = 20
_WORK_PER_SOLVE, _WORK_PER_NODE = 5000, 10  # Beside 1 for each entry of the LP.


class CuttingPlaneLoop:
    def __init__(
        self,
        graph: Multigraph,
        planner: Planner,
        incumbent: Incumbent,
        deadline: Deadline,
        rng: np.random.Generator,
    ) -> None:
        self.graph, self.planner, self.incumbent = graph, planner, incumbent
        self.deadline, self._rng = deadline, rng
        self.solves = self.work = 0
        self.finder = WeakCutFinder(graph, planner, rng)
        self.relaxation = Relaxation(graph, self._first_links(), incumbent.cost)
        self.relaxation.add(self.finder.of_single_nodes())

    @property
    def finished(self) -> bool:
        return self.incumbent.is_gap_closed or self.deadline.expired

    def closes(self, solution: Solution) -> bool:
        return solution.bound >= self.incumbent.target

    def rounds(self, case: Case, most_stalls: float) -> Iterator[Solution]:
        """Solve, and add violated rows, until the case is closed or the bound stalls."""
        stalls, best = 0, None
        while True:
            solution = self._solve(case, self.incumbent.target)
            yield solution
            if self.closes(solution) or self.deadline.expired:
                return
            if best is not None:
                gain = (solution.value - best) / (SCALE * self.incumbent.target - best)
                stalls = stalls + 1 if gain < _PROGRESS else 0
            best = solution.value if best is None else max(best, solution.value)
            rows = self.finder.violated(solution.x, self.deadline)
            if not (rows or solution.fractional.size):
                self.round_off(solution)
                return
            if stalls >= most_stalls and solution.fractional.size:
                return
            if len(rows) < self._most_rounded_rows:
                rows += self._rounded_rows(solution)
            self.relaxation.drop_idle_rows(_IDLE_SOLVES)
            if not self.relaxation.add(rows):
                return

    def round_off(self, solution: Solution) -> None:
        """Take the links that the point nearly has, and complete them by what they would add."""
        x, planner = solution.x, self.planner
        usable = planner.optional & (self.relaxation.column_of >= 0)
        prices = planner.relative_costs * (1 - x)
        self.incumbent.offer_plan(planner.complete(x > 0.5 + NOISE, prices, usable))

    def dive(self, case: Case, solution: Solution) -> None:
        """Take some fractional links, solve again, and so on until the point is a plan."""
        incumbent = self.incumbent
        while solution.bound < incumbent.cost and not self.finished:
            case = case.narrowed([], self._links_to_take(solution).tolist())
            for _ in range(_ROUNDS_IN_A_DIVE):
                solution = self._solve(case, incumbent.cost)
                if not self.relaxation.add(self.finder.violated(solution.x, self.deadline)):
                    break
            if not solution.fractional.size:
                break
        self.round_off(solution)

    def _links_to_take(self, solution: Solution) -> Ints:
        """The greatest link of each cluster of fractional ones, and more if a cluster is large."""
        links = self._rng.permutation(solution.fractional)
        links = links[np.argsort(-solution.x[links].round(2), kind="stable")]
        ends = self.graph.links[links]
        cluster = components(self.graph.size, ends[:, 0], ends[:, 1])[ends[:, 0]]
        greatest = np.unique(cluster, return_index=True)[1]
        is_taken = np.arange(len(links)) < len(links) // _DIVE_STEPS
        is_taken[greatest if len(links) > 10 * _DIVE_STEPS else greatest[greatest == 0]] = True
        return links[is_taken]

    def _solve(self, case: Case, target: int) -> Solution:
        self.solves += 1
        self.work += _WORK_PER_SOLVE + _WORK_PER_NODE * self.graph.size
        self.work += len(self.relaxation.entries.rows)
        return self.relaxation.solve(case, target, self.deadline)

    @property
    def _most_rounded_rows(self) -> int:
        return _ROUNDED_ROWS + self.graph.size // _NODES_PER_ROUNDED_ROW

    def _rounded_rows(self, solution: Solution) -> list[Row]:
        """Those that cut deepest, for their length."""
        x = solution.x
        found = zero_half_rows(self.relaxation, solution, self._rng, self.deadline)
        if len(found) < _FEW_ROWS or self.solves % _TABLEAU_EVERY == 0:
            found += gomory_rows(self.relaxation, solution, _ROUNDED_ROWS, self._rng, self.deadline)
        depths = {
            row: violation / np.linalg.norm(row.weights)
            for row in found
            if (violation := row.violation(x)) > _LEAST_VIOLATION
            and row.weights.max(initial=0) <= _MOST_WEIGHT
        }
        return sorted(depths, key=depths.__getitem__, reverse=True)[: self._most_rounded_rows]

    def _first_links(self) -> Ints:
        graph = self.graph
        links = self._rng.permutation(np.flatnonzero(self.planner.optional))
        links = links[np.argsort(graph.cost_array[links], kind="stable")]
        is_cheap = graph.first_at_each_node(links, graph.connectivity + _FIRST_LINKS_PER_NODE)
        return np.union1d(links[is_cheap], self.incumbent.plan)
