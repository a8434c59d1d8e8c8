"""The partial separation oracle: `rewire` solves each piece, and a dear answer cuts the point."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from tapcert.errors import SolverError
from tapcert.lp.exact.linear_system import Exact
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.reduction.decomposition import Piece, Point
from tapcert.rewiring.algorithm import rewire
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.ratios import CostGroups
from tapcert.search.prover import prove


@dataclass(frozen=True)
class PieceCover:
    """L_i, with the oracle's row: the links over the piece's edges cost at least `least`."""

    edges: list[int]
    links: list[int]
    touching: list[int]
    least: int
    by_mip: int

    def outlay(self, problem: Problem, x: Point) -> Exact:
        return sum(problem.costs[link] * x[link] for link in self.touching if link in x)


def wide_part(problem: Problem, piece: Piece) -> Problem:
    """T_i / H_i, rooted at the contracted core."""
    rest, root = piece.rest, piece.root
    while root in piece.core:
        root = problem.tree.parents[root]
    return problem.restricted(rest).rooted_at(0 if root == piece.top else bisect_right(rest, root))


class Oracle:
    """It uses the derandomised rounding, since a row must hold for certain."""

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
            touching = problem.lifted(part, range(len(part.costs)))
            least = self.ratio.least_bound(problem.cost(links))
            if optimum.by_mip and least > math.ceil(optimum.bound):
                self._confirm(part, rounding.links, least)
            self._solved[key] = PieceCover(piece.rest, links, touching, least, optimum.by_mip)
        return self._solved[key]

    def _confirm(self, part: Problem, cover: list[int], least: int) -> None:
        """Pricing in floats gives no dual, so the row needs a proof of its own."""
        if prove(part, cover, least, self._deadline).bound < least:
            self._deadline.check()
            raise SolverError(
                "a wide piece has costs too far apart to be priced in floats; "
                "use a smaller --k, or --method auto"
            )
