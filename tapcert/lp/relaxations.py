"""The cut LP and the odd-cut LP, solved exactly."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tapcert.lp.exact import ExactProgram
from tapcert.lp.linear_system import Exact
from tapcert.lp.odd_sets import OddSet, Pair, violated_odd_sets
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.problem import Problem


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
        relaxation = program.solve(deadline)
        by_ends: dict[Pair, Exact] = defaultdict(int)
        for link, value in relaxation.x.items():
            by_ends[problem.pairs[link]] += value
        violated = violated_odd_sets(problem.tree, by_ends)
        if not violated:
            return relaxation
        program.add_odd_rows(violated)


class CoverProgram:
    """The cut LP with three nonzeros per link, however long its path.

    Each edge has a surplus x(cov(e)) - 1, and its row is taken minus its children's rows.
    No optimum of the cut LP or the odd-cut LP gains from x > 1, so that bound is left out.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._odd_rows: dict[int, OddSet] = {}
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

    def add_odd_rows(self, odd_sets: list[OddSet]) -> None:
        """In surpluses, the row of a vertex set says that its cut has capacity at least 1."""
        problem, rows = self._problem, []
        for odd_set in odd_sets:
            marks = np.zeros(problem.tree.size, np.int64)
            marks[list(odd_set)] = 1
            crossing = np.flatnonzero(problem.path_sums(marks) % 2).tolist()
            surpluses = [len(problem.costs) + edge - 1 for edge in sorted(odd_set)]
            self._odd_rows[self._program.row_count + len(rows)] = odd_set
            rows.append((dict.fromkeys(crossing + surpluses, 1), 1))
        self._program.add_rows(rows)

    def solve(self, deadline: Deadline) -> Relaxation:
        solution, tree = self._program.solve(deadline), self._problem.tree
        potentials = [0, *(solution.duals.get(v - 1, 0) for v in tree.edges)]
        edge_prices = [potentials[v] - potentials[tree.parents[v]] for v in range(tree.size)]
        odd_prices: dict[OddSet, Exact] = {}
        for row, odd_set in self._odd_rows.items():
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
