"""The cutting-plane loop of the reduction, and the factor that it ends with."""

from collections.abc import Iterator
from dataclasses import dataclass

from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of
from tapcert.invariants.definitions import loads, path, uncovered
from tapcert.invariants.statements.guarantees import within
from tapcert.invariants.suite import Suite
from tapcert.lp.exact.relaxations import by_ends
from tapcert.reduction.algorithm import Reduction


@dataclass(frozen=True)
class Reduced:
    """A run of the reduction, the optimum, and the optimum for the edges of each oracle cut."""

    run: Reduction
    optimum: int
    cut_optima: list[int]


REDUCTIONS = Suite[Reduced]()


@REDUCTIONS.invariant("oracle-cuts")
def no_row_cuts_off_a_cover(case: Reduced) -> Iterator[Comparison]:
    run, problem = case.run, case.run.problem
    for cut, optimum in zip(run.cuts, case.cut_optima, strict=True):
        yield at_most("a cut's right side, its piece's optimum", cut.right_side, optimum)
        paths = enumerate(path(problem.tree, link) for link in problem.pairs)
        over = {link for link, edges in paths if not set(cut.edges).isdisjoint(edges)}
        yield none_of("links wrongly in or out of a cut", over ^ set(cut.row_links))
    yield at_most("c(x), the optimum", run.value, case.optimum)
    x_loads = loads(problem.tree, by_ends(problem, run.x)).values()
    yield at_least("the least load of x", min(x_loads, default=1), 1)
    yield at_most("the largest entry of x", max(run.x.values(), default=0), 1)


@REDUCTIONS.invariant("piece-covers")
def each_piece_is_covered_within_alpha_of_x(case: Reduced) -> Iterator[Comparison]:
    run, problem = case.run, case.run.problem
    rests = [piece.rest for piece in run.pieces if piece.rest]
    for edges, cover in zip(rests, run.covers, strict=True):
        links = [problem.pairs[link] for link in cover.links]
        yield none_of("edges that L_i leaves uncovered", uncovered(problem.tree, links, edges))
        cost, lp_cost = problem.cost(cover.links), cover.lp_cost(problem, run.x)
        yield within("c(L_i), alpha * x of its piece", cost, run.ratio, lp_cost)
        yield at_least("x of a piece, ceil(c(L_i) / alpha)", lp_cost, cover.right_side)
        allowed = [
            run.ratio.floor_times(m) >= cost for m in (cover.right_side - 1, cover.right_side)
        ]
        yield equal("bounds that allow c(L_i), of the ceiling and one less", sum(allowed), 1)


@REDUCTIONS.invariant("reduction-factor")
def the_whole_is_within_the_factor_for_k(case: Reduced) -> Iterator[Comparison]:
    """This uses the printed factor, which is rounded up. Lemmas 17 and 18 give the exact one."""
    run = case.run
    cost = run.problem.cost(run.links)
    parts = run.problem.cost(run.heavy_cover) + sum(run.problem.cost(c.links) for c in run.covers)
    yield at_most("the cost, c(M) + the sum of c(L_i)", cost, parts)
    yield at_most("c(M) + the sum of c(L_i), factor * c(x)", parts, run.factor * run.value)
    yield at_most("the cost, factor * optimum", cost, run.factor * case.optimum)
