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
    """An optimal point by link, and its dual: prices of cover rows by edge, and of odd rows."""

    value: Fraction
    x: dict[int, Exact]
    edge_prices: list[Exact]
    odd_prices: dict[OddSet, Exact]


def solve_cut_lp(problem: Problem, deadline: Deadline = NEVER) -> Relaxation:
    return CoverProgram(problem).solve(deadline)


def solve_odd_lp(problem: Problem, deadline: Deadline = NEVER) -> Relaxation:
    program = CoverProgram(problem)
    while True:
        while program.add_odd_rows(program.guess_odd_sets(deadline)):
            pass
        relaxation = program.solve(deadline)
        if not program.add_odd_rows(
            violated_odd_sets(problem.tree, by_ends(problem, relaxation.x))
        ):
            return relaxation


def by_ends(problem: Problem, x: Mapping[int, Value]) -> dict[Pair, Value]:
    """Add up parallel links, and pass over columns that are not links."""
    totals: dict[Pair, Value] = {}
    for link, value in x.items():
        if link < len(problem.pairs):
            totals[problem.pairs[link]] = value + totals.get(problem.pairs[link], 0)
    return totals


class CoverProgram:
    """The cut LP with three nonzeros per link, however long its path.

    Each edge has a surplus x(cov(e)) - 1, and its row is taken minus its children's rows.
    No optimum of the cut LP or the odd-cut LP gains from x > 1, so that bound is left out.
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

    def require(self, weights: Mapping[int, int], least: int) -> None:
        """Add a row on the links. Its price is not reported."""
        self._program.add_rows([(weights, least)])

    def guess_odd_sets(self, deadline: Deadline) -> list[OddSet]:
        """Rows that HiGHS's point violates, and rows that cut off all its ties at once."""
        problem, estimate = self._problem, self._program.estimate(deadline)
        if estimate is None:
            return []
        found = clearly_violated_odd_sets(problem.tree, by_ends(problem, estimate.point))
        if not found:
            return []
        ends = [*problem.pairs, *((v, problem.tree.parents[v]) for v in problem.tree.edges)]
        return found + odd_components(problem.tree, [ends[j] for j in estimate.tight])

    def add_odd_rows(self, odd_sets: list[OddSet]) -> bool:
        """Add each set's cut of capacity at least 1, and say whether any was new."""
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
