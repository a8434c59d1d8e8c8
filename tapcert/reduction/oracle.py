"""The partial separation oracle (Algorithm 1).

`rewire` covers each piece. If that cover costs more than alpha times what x spends on the piece,
then x spends less than any cover must, and the oracle returns a row that cuts x off.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from tapcert.errors import SolverError
from tapcert.lp.exact.linear_system import Exact
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.reduction.decomposition import Piece, Point
from tapcert.rewiring.algorithm import Rounding, rewire
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.ratios import CostGroups
from tapcert.search.prover import prove


@dataclass(frozen=True)
class PieceCover:
    """The cover L_i of one piece, and the oracle's row for that piece.

    The row says that c(x) over `row_links`, which is cov(`edges`), is at least `right_side`.
    `rounding` is the run of `rewire` on the piece, and `by_mip` counts as in `WideOptimum`.
    """

    edges: list[int]
    links: list[int]
    row_links: list[int]
    right_side: int
    rounding: Rounding
    by_mip: int

    def lp_cost(self, problem: Problem, x: Point) -> Exact:
        """The left side of the row at x."""
        return sum(problem.costs[link] * x[link] for link in self.row_links if link in x)


def wide_part(problem: Problem, piece: Piece) -> Problem:
    """T_i / H_i, rooted at the contracted core."""
    rest, root = piece.rest, piece.root
    while root in piece.core:
        root = problem.tree.parents[root]
    return problem.restricted(rest).rooted_at(0 if root == piece.top else bisect_right(rest, root))


class Oracle:
    """Covers pieces with the derandomised rounding, because a row must hold for certain."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self._problem, self._deadline = problem, deadline
        self.ratio = CostGroups(problem.costs).ratio
        self._solved: dict[tuple[int, ...], PieceCover] = {}

    def covers(self, pieces: Iterable[Piece]) -> list[PieceCover]:
        return [self._cover(piece) for piece in pieces if piece.rest]

    def _cover(self, piece: Piece) -> PieceCover:
        problem, key = self._problem, tuple(piece.rest)
        if key not in self._solved:
            part = wide_part(problem, piece)
            optimum, rounding = rewire(WideInstance(part), self._deadline)
            links = problem.lifted(part, rounding.links)
            row_links = problem.lifted(part, range(len(part.costs)))
            right_side = self.ratio.least_bound(problem.cost(links))
            if optimum.by_mip and right_side > math.ceil(optimum.bound):
                self._confirm(part, rounding.links, right_side)
            self._solved[key] = PieceCover(
                piece.rest, links, row_links, right_side, rounding, optimum.by_mip
            )
        return self._solved[key]

    def _confirm(self, part: Problem, cover: list[int], right_side: int) -> None:
        """Prove the row separately, because pricing by a MIP gives no exact dual."""
        if prove(part, cover, right_side, self._deadline).bound < right_side:
            self._deadline.check()
            raise SolverError(
                "a wide piece has costs too far apart to be priced in floats; "
                "use a smaller --k, or --method auto"
            )
