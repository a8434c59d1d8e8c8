"""The cut LP and the odd-cut LP, solved exactly."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

import numpy as np

from tapcert.lp.exact.linear_system import Exact
from tapcert.lp.exact.odd_sets import (
    OddSet,
    Pair,
    clearly_violated_odd_sets,
    odd_components,
    violated_odd_sets,
)
from tapcert.lp.exact.program import ExactProgram
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.problem import Problem

Value = TypeVar("Value", float, Exact)


@dataclass(frozen=True)
class Relaxation:
    """An optimal point x, and the dual prices of the cover rows and of the odd-set rows."""

    value: Fraction
    x: dict[int, Exact]
    edge_prices: list[Exact]
    odd_prices: dict[OddSet, Exact]


def solve_cut_lp(problem: Problem, deadline: Deadline = NEVER) -> Relaxation:
    return ExactCutProgram(problem).solve(deadline)


def solve_odd_lp(problem: Problem, deadline: Deadline = NEVER) -> Relaxation:
    program = ExactCutProgram(problem)
    while True:
        while program.add_odd_rows(program.guess_odd_sets(deadline)):
            pass
        relaxation = program.solve(deadline)
        if not program.add_odd_rows(
            violated_odd_sets(problem.tree, by_ends(problem, relaxation.x))
        ):
            return relaxation


def by_ends(problem: Problem, x: Mapping[int, Value]) -> dict[Pair, Value]:
    """Index x by the links' ends, adding up parallel links. Surplus columns are left out."""
    totals: dict[Pair, Value] = {}
    for link, value in x.items():
        if link < len(problem.pairs):
            totals[problem.pairs[link]] = value + totals.get(problem.pairs[link], 0)
    return totals


class ExactCutProgram:
    """The cut LP, written so that each link has three nonzeros however long its path is.

    Each edge has a surplus x(cov(e)) - 1, and its children's rows are subtracted from its own.
    Neither the cut LP nor the odd-cut LP gains from x > 1, so the bound x <= 1 is left out.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._odd_rows: dict[OddSet, int] = {}
        self._program = ExactProgram(max(problem.costs, default=1))
        tree = problem.tree
        self._program.add_rows((({}, 1 - len(tree.children[v])) for v in tree.edges), equal=True)
        links = zip(problem.costs, problem.pairs, problem.apex.tolist(), strict=True)
        self._program.add_columns(
            (cost, _by_row([(u, 1), (v, 1), (apex, -2)])) for cost, (u, v), apex in links
        )
        self._program.add_columns((0, _by_row([(v, -1), (tree.parents[v], 1)])) for v in tree.edges)

    def add_row(self, weights: Mapping[int, int], least: int) -> None:
        """Require that the weighted sum of x is at least `least`. Its dual is not reported."""
        self._program.add_rows([(weights, least)])

    def guess_odd_sets(self, deadline: Deadline) -> list[OddSet]:
        """Find odd sets that HiGHS's point violates, and ones that all tied optima violate."""
        problem, in_floats = self._problem, self._program.solve_in_floats(deadline)
        if in_floats is None:
            return []
        found = clearly_violated_odd_sets(problem.tree, by_ends(problem, in_floats.point))
        if not found:
            return []
        ends = [*problem.pairs, *((v, problem.tree.parents[v]) for v in problem.tree.edges)]
        return found + odd_components(problem.tree, [ends[j] for j in in_floats.tight])

    def add_odd_rows(self, odd_sets: list[OddSet]) -> bool:
        """Add the row that each set's cut has capacity 1 or more. Return whether any was new."""
        problem = self._problem
        rows: list[tuple[dict[int, int], int]] = []
        for odd_set in odd_sets:
            if odd_set in self._odd_rows:
                continue
            marks = np.zeros(problem.tree.size, np.int64)
            marks[list(odd_set)] = 1
            crossing = np.flatnonzero(problem.path_sums(marks) % 2).tolist()
            surpluses = [len(problem.costs) + edge - 1 for edge in sorted(odd_set)]
            self._odd_rows[odd_set] = self._program.row_count + len(rows)
            rows.append((dict.fromkeys(crossing + surpluses, 1), 1))
        self._program.add_rows(rows)
        return bool(rows)

    def solve(self, deadline: Deadline) -> Relaxation:
        solution, tree = self._program.solve(deadline), self._problem.tree
        potentials = [0, *(solution.duals.get(v - 1, 0) for v in tree.edges)]
        edge_prices = [potentials[v] - potentials[tree.parents[v]] for v in range(tree.size)]
        odd_prices: dict[OddSet, Exact] = {}
        for odd_set, row in self._odd_rows.items():
            if price := solution.duals.get(row, 0):
                odd_prices[odd_set] = 2 * price
                for edge in odd_set:
                    edge_prices[edge] -= price
        x = {j: value for j, value in solution.point.items() if j < len(self._problem.costs)}
        return Relaxation(solution.value, x, edge_prices, odd_prices)


def _by_row(terms: Iterable[tuple[int, int]]) -> Counter[int]:
    """Vertex v has row v - 1, and the root has none."""
    column: Counter[int] = Counter()
    for vertex, coefficient in terms:
        if vertex:
            column[vertex - 1] += coefficient
    return column
