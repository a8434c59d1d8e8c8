"""The covering LP in HiGHS, with three nonzeros for each link however long its path is.

Each edge has a slack s_e = x(cov(e)) - 1. Its row minus its children's rows leaves a link
with +1 at each end and -2 at its apex.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints, Mask, ints

_OPTIONS: dict[str, bool | int | str] = {"output_flag": False, "threads": 1, "presolve": "off"}


@dataclass(frozen=True, eq=False)
class Cut:
    """The row `weights` . x(`links`) + s(`edges`) >= `bound`."""

    links: Ints
    weights: Ints
    edges: Ints
    bound: int


@dataclass(frozen=True, eq=False)
class Point:
    """What HiGHS reports. Nothing here is trusted."""

    x: Floats
    edge_prices: Floats
    cut_prices: Floats


class CoveringProgram:
    """Keeps its basis while cuts are added and bounds or costs change."""

    def __init__(self, problem: Problem) -> None:
        self._links, self._size = len(problem.costs), problem.tree.size
        self._slacks = self._cuts = 0
        self._highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._lower, self._upper = np.zeros(self._links, bool), np.ones(self._links, bool)
        self._bounds: list[int] = []
        tree = problem.tree
        demand = 1.0 - np.bincount(tree.parent[1:], minlength=tree.size)[1:]
        nothing = np.zeros(0, np.int32)
        self._highs.addRows(tree.size - 1, demand, demand, 0, nothing, nothing, np.zeros(0))
        ends = np.stack([problem.first, problem.second, problem.apex], axis=1)
        signs = np.tile([1.0, 1.0, -2.0], (self._links, 1))
        at_apex = ends[:, :2] == ends[:, 2:]
        signs[:, :2][at_apex], signs[at_apex.any(axis=1), 2] = 0, -1
        self._add_columns(ends, signs, 1.0)
        ends = np.stack([np.arange(tree.size), tree.parent], axis=1)
        self._add_columns(ends, np.tile([-1.0, 1.0], (tree.size, 1)), np.inf)

    def add(self, cuts: list[Cut]) -> None:
        columns = [np.concatenate([cut.links, self._links + cut.edges]) for cut in cuts]
        values = [part for cut in cuts for part in (cut.weights, np.ones(len(cut.edges)))]
        starts = np.cumsum([0, *map(len, columns)])
        self._bounds += [cut.bound for cut in cuts]
        self._highs.addRows(
            len(cuts),
            np.array(self._bounds[self._cuts :], float),
            np.full(len(cuts), np.inf),
            int(starts[-1]),
            starts[:-1].astype(np.int32),
            np.concatenate(columns).astype(np.int32),
            np.concatenate(values),
        )
        self._cuts += len(cuts)

    def restrict(self, lower: Mask, upper: Mask) -> None:
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper)).astype(np.int32)
        self._lower, self._upper = lower, upper
        self._highs.changeColsBounds(
            len(changed), changed, lower[changed].astype(float), upper[changed].astype(float)
        )

    def charge(self, links: Floats, edges: Floats, cuts: Floats) -> None:
        """Set the costs of the links, and of the slacks of the edges and the first cuts."""
        for cut in range(self._slacks, len(cuts)):
            row, bound = self._size - 1 + cut, self._bounds[cut]
            self._highs.addCol(0, 0, np.inf, 1, np.array([row], np.int32), np.array([-1.0]))
            self._highs.changeRowBounds(row, bound, bound)
        self._slacks = max(self._slacks, len(cuts))
        costs = np.concatenate([links, edges, cuts, np.zeros(self._slacks - len(cuts))])
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def solve(self, deadline: Deadline) -> Point:
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.remaining)
        self._highs.run()
        solution = self._highs.getSolution()
        reduced = np.array(solution.col_dual[self._links :])
        cut_prices = np.array(solution.row_dual[self._size - 1 :])
        cut_prices[: self._slacks] = reduced[self._size :]
        return Point(np.array(solution.col_value[: self._links]), reduced[: self._size], cut_prices)

    def _add_columns(self, vertices: Ints, values: Floats, upper: float) -> None:
        count, kept = len(vertices), (vertices != 0) & (values != 0)
        starts = np.concatenate([ints([0]), np.cumsum(kept.sum(axis=1))])
        self._highs.addCols(
            count,
            np.zeros(count),
            np.zeros(count),
            np.full(count, upper),
            int(starts[-1]),
            starts[:-1].astype(np.int32),
            (vertices[kept] - 1).astype(np.int32),
            values[kept],
        )
