"""The paper's reduction from general trees to k-wide ones (Theorem 3 and Lemma 18)."""

import math
from dataclasses import dataclass
from fractions import Fraction

from tapcert.lp.exact.relaxations import ExactCutProgram
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.problem import Problem
from tapcert.reduction.decomposition import Piece, Point, decompose
from tapcert.reduction.oracle import Oracle, PieceCover
from tapcert.rewiring.ratios import Ratio

_FACTOR_PARTS = 10_000


@dataclass(frozen=True)
class Reduction:
    """The result of the reduction, with every step that the invariants check.

    `x` is the first point that the oracle did not cut off, and `pieces` is its decomposition.
    `cuts` holds the rows that the oracle added before that.
    """

    problem: Problem
    k: int
    ratio: Ratio
    x: Point
    pieces: list[Piece]
    covers: list[PieceCover]
    heavy_cover: list[int]
    cuts: list[PieceCover]

    @property
    def links(self) -> list[int]:
        return sorted(set(self.heavy_cover).union(*(cover.links for cover in self.covers)))

    @property
    def factor(self) -> Fraction:
        """alpha + (alpha + 8) / sqrt(k), rounded up to four decimal places."""
        fine = _FACTOR_PARTS**4
        alpha = Fraction(self.ratio.floor_times(fine) + 1, fine)
        root = Fraction(math.isqrt(self.k * fine**2), fine)
        return Fraction(math.ceil((alpha + (alpha + 8) / root) * _FACTOR_PARTS), _FACTOR_PARTS)


def reduce(problem: Problem, k: int, deadline: Deadline = NEVER) -> Reduction:
    """Minimise c(x) until the oracle has no row to add. Costs must be positive."""
    oracle = Oracle(problem, deadline)
    if not problem.costs:
        return Reduction(problem, k, oracle.ratio, {}, [], [], [], [])
    program = ExactCutProgram(problem)
    cuts: list[PieceCover] = []
    while True:
        x = _minimise(program, deadline)
        pieces = decompose(problem, x, k, deadline)
        covers = oracle.covers(pieces)
        violated = [cover for cover in covers if cover.lp_cost(problem, x) < cover.right_side]
        if not violated:
            heavy_cover = cover_cores(problem, pieces)
            return Reduction(problem, k, oracle.ratio, x, pieces, covers, heavy_cover, cuts)
        for cut in violated:
            program.add_row({link: problem.costs[link] for link in cut.row_links}, cut.right_side)
        cuts += violated


def without_free_links(problem: Problem) -> tuple[list[int], Problem]:
    """Cover what links of cost 0 can cover, and return those links and the remaining problem.

    Delta is defined only for positive costs. Taking free links first does not change the optimum.
    """
    left = problem.uncovered(link for link, cost in enumerate(problem.costs) if cost == 0)
    if len(left) == len(problem.tree.edges):
        return [], problem
    free = problem.restricted(sorted(set(problem.tree.edges).difference(left)))
    return problem.lifted(free, cover_by_up_links(free).links), problem.restricted(left)


def _minimise(program: ExactCutProgram, deadline: Deadline) -> Point:
    """Solve the LP, adding the bound x <= 1 for each link that exceeds it."""
    while True:
        x = program.solve(deadline).x
        excessive = [link for link, value in x.items() if value > 1]
        if not excessive:
            return x
        for link in excessive:
            program.add_row({link: -1}, -1)


def cover_cores(problem: Problem, pieces: list[Piece]) -> list[int]:
    """Cover every H_i by up-links. This is the set M of Lemma 17 (ii)."""
    cores = problem.restricted([edge for piece in pieces for edge in piece.core])
    return problem.lifted(cores, cover_by_up_links(cores).links)
