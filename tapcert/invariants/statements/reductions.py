"""The cutting-plane loop of the reduction, and the factor that it ends with."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of, same
from tapcert.invariants.point import plainly
from tapcert.invariants.reference import factors
from tapcert.invariants.reference.rooted import Exact, Rooted
from tapcert.invariants.statements.guarantees import within
from tapcert.invariants.statements.instances import crossings
from tapcert.invariants.statements.optimum import Optimum
from tapcert.invariants.suite import Suite
from tapcert.model.problem import Problem
from tapcert.reduction.algorithm import Reduction
from tapcert.reduction.oracle import PieceCover


@dataclass(frozen=True)
class Reduced:
    """A run of the reduction on what the `free` links leave of the `whole` problem.

    `k` is the one that was asked for. `cut_optima` holds the optimum for each oracle cut's edges.
    """

    whole: Problem
    free: list[int]
    k: int
    run: Reduction
    optimum: Optimum
    cut_optima: list[Optimum]

    @property
    def tree(self) -> Rooted:
        return plainly(self.run.problem)

    @cached_property
    def factor(self) -> Fraction:
        return factors.of_reduction(self.tree.groups.factor, self.k)

    @property
    def parts(self) -> list[list[int]]:
        """M, and each L_i."""
        return [self.run.heavy_cover, *(cover.links for cover in self.run.covers)]

    @property
    def link_ids(self) -> set[int]:
        """The free links, M and every L_i, as positions among the user's links."""
        paid = (self.run.problem.link_ids[part] for part in self.parts)
        return set(self.whole.link_ids[self.free].tolist()).union(*(ids.tolist() for ids in paid))

    def links_over(self, edges: Collection[int]) -> set[int]:
        tree = self.tree
        return {i for i, link in enumerate(tree.links) if set(edges).intersection(tree.path(link))}

    def lp_cost(self, edges: Collection[int]) -> Exact:
        """c(x) over cov(edges)."""
        over = self.links_over(edges)
        return sum(self.tree.costs[link] * x for link, x in self.run.x.items() if link in over)


REDUCTIONS = Suite[Reduced]()


@REDUCTIONS.invariant("free-links")
def free_links_cover_all_that_they_can(case: Reduced) -> Iterator[Comparison]:
    tree = plainly(case.whole)
    yield equal("the cost of the links taken first", tree.paid(case.free), 0)
    every_free = (link for link, cost in zip(tree.links, tree.costs, strict=True) if not cost)
    given = case.run.problem.edge_ids[case.tree.edges]
    for name, links in ("free", every_free), ("taken", (tree.links[link] for link in case.free)):
        left = (case.whole.edge_ids[edge] for edge in tree.uncovered(links, tree.edges))
        yield same(f"edges wrongly in or out of what the {name} links leave", left, given)
    yield _keeps_its_links("the reduction", case.run.problem, case.whole)


def _keeps_its_links(solver: str, part: Problem, whole: Problem) -> Comparison:
    bridges = set(part.edge_ids)
    due = ((link, bridge, cost) for link, bridge, cost in crossings(whole) if bridge in bridges)
    return same(f"links that {solver} got with a wrong bridge or cost", crossings(part), due)


@REDUCTIONS.invariant("oracle-cuts")
def no_row_cuts_off_a_cover(case: Reduced) -> Iterator[Comparison]:
    run, tree = case.run, case.tree
    for load in tree.loads(tree.by_ends(run.x)).values():
        yield at_least("a load of x", load, 1)
    for value in run.x.values():
        yield at_least("an entry of x, from below", value, 0)
        yield at_most("an entry of x, from above", value, 1)
    for cut, optimum in zip(run.cuts, case.cut_optima, strict=True):
        yield from _is_the_row_of_its_cover(case, cut)
        yield at_most("a cut's right side, its piece's optimum", cut.right_side, optimum.cost)
    yield at_most("c(x), the optimum", case.lp_cost(tree.edges), case.optimum.cost)


@REDUCTIONS.invariant("piece-covers")
def each_piece_is_covered_within_alpha_of_x(case: Reduced) -> Iterator[Comparison]:
    tree = case.tree
    rests = [rest for piece in case.run.pieces if (rest := set(piece.edges) - set(piece.core))]
    for edges, cover in zip(rests, case.run.covers, strict=True):
        yield same("edges wrongly in or out of a piece's row", edges, cover.edges)
        links = [tree.links[link] for link in cover.links]
        yield none_of("edges that L_i leaves uncovered", tree.uncovered(links, edges))
        cost, alpha = tree.paid(cover.links), tree.groups.factor
        yield within("c(L_i), alpha * x of its piece", cost, alpha, case.lp_cost(edges))
        yield from _is_the_row_of_its_cover(case, cover)


def _is_the_row_of_its_cover(case: Reduced, cover: PieceCover) -> Iterator[Comparison]:
    """The row asks for ceil(c(L_i) / alpha) on the links over the piece, and x satisfies it."""
    yield same("links wrongly in or out of a row", cover.row_links, case.links_over(cover.edges))
    cost, alpha, side = case.tree.paid(cover.links), case.tree.groups.factor, cover.right_side
    yield within("c(L_i), alpha * its row's right side", cost, alpha, side)
    yield at_least("c(L_i), beyond alpha * one less", cost, alpha.floor_times(side - 1) + 1)
    yield at_least("x of a piece, its row's right side", case.lp_cost(cover.edges), side)


@REDUCTIONS.invariant("pieces-are-rewired")
def each_piece_gets_the_cover_of_rewire(case: Reduced) -> Iterator[Comparison]:
    whole = case.run.problem
    for cover in *case.run.covers, *case.run.cuts:
        part = cover.rounding.point.instance.problem
        given, due = part.edge_ids[plainly(part).edges], whole.edge_ids[cover.edges]
        yield same("edges wrongly in or out of the tree that rewire got", given, due)
        yield _keeps_its_links("rewire", part, whole)
        yield equal("roundings that sampled", cover.rounding.randomized, 0)
        rounded = {part.link_ids[link] for link in Analysis(cover.rounding).links}
        yield same("links wrongly in or out of L_i", rounded, whole.link_ids[cover.links])


@REDUCTIONS.invariant("reduction-factor")
def the_whole_is_within_the_factor_for_k(case: Reduced) -> Iterator[Comparison]:
    """This uses the printed factor, which is rounded up. Lemmas 17 and 18 give the exact one."""
    tree, links = case.tree, set(case.run.links)
    yield equal("the run's k, the one asked for", case.run.k, case.k)
    yield same("links wrongly in or out of M and the L_i", links, set().union(*case.parts))
    parts, value = sum(map(tree.paid, case.parts)), case.lp_cost(tree.edges)
    yield at_most("c(M) + the sum of c(L_i), factor * c(x)", parts, case.factor * value)
    yield at_most("the cost, factor * optimum", tree.paid(links), case.factor * case.optimum.cost)
