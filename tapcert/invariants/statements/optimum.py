"""The exact optimum, and how the relaxations compare with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from tapcert.invariants.comparison import Comparison, at_most, equal, none_of
from tapcert.invariants.point import plainly
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.optima import least_cost_of_halves, optimal_links
from tapcert.invariants.reference.rooted import Pair, Rooted
from tapcert.invariants.statements.relaxations import Relaxed
from tapcert.invariants.suite import Suite
from tapcert.lp.uplinks import UpLinkCover
from tapcert.model.deadline import NEVER
from tapcert.rewiring.wide_lp.completions import Completions


@dataclass(frozen=True)
class Optimum:
    """`by_mip` is python-mip's cover, or None if the costs are too far apart for its floats."""

    tree: Rooted
    by_mip: list[int] | None

    @cached_property
    def by_brute_force(self) -> list[int]:
        return optimal_links(self.tree, self.tree.edges)

    @property
    def links(self) -> list[int]:
        return self.by_brute_force if self.by_mip is None else self.by_mip

    @property
    def cost(self) -> int:
        return self.tree.paid(self.links)


@dataclass(frozen=True)
class Solved:
    optimum: Optimum
    relaxed: Relaxed
    by_up_links: UpLinkCover


OPTIMA = Suite[Solved]()


@OPTIMA.invariant("oracle")
def the_oracle_is_right(case: Solved) -> Iterator[Comparison]:
    tree, by_mip = case.optimum.tree, case.optimum.by_mip
    if by_mip is None:
        raise OutOfReachError
    missed = tree.uncovered((tree.links[link] for link in by_mip), tree.edges)
    yield none_of("edges that the oracle leaves uncovered", missed)
    least = tree.paid(case.optimum.by_brute_force)
    yield equal("the oracle, brute force", tree.paid(by_mip), least)


@OPTIMA.invariant("relaxations")
def each_lp_is_stronger_and_none_cuts_off_the_optimum(case: Solved) -> Iterator[Comparison]:
    lps, wide = case.relaxed, case.relaxed.point.cost()
    yield at_most("the cut LP, the odd LP", lps.cut.value, lps.odd.value)
    yield at_most("the odd LP, the k-wide LP", lps.odd.value, wide)
    if lps.wide.by_mip and case.optimum.by_mip is None:
        raise OutOfReachError  # Pricing in floats may miss the LP's optimum at such costs.
    yield at_most("the k-wide LP, the optimum", wide, case.optimum.cost)


@OPTIMA.invariant("up-link-cover")
def the_halves_are_covered_optimally(case: Solved) -> Iterator[Comparison]:
    tree, cover = case.optimum.tree, case.by_up_links
    total = sum(cover.duals)
    yield at_most("the cover by up-links, its dual", tree.paid(cover.links), total)
    yield at_most("that dual, twice the cut LP", total, 2 * case.relaxed.cut.value)
    yield equal("that dual, the optimum by halves", total, least_cost_of_halves(tree, tree.edges))


@OPTIMA.invariant("shadow-minimal-optimum")
def the_optimum_can_be_made_shadow_minimal(case: Solved) -> Iterator[Comparison]:
    """Check Observation 8, and that the optimum's cross-links with each C(i, R) are optimal."""
    wide = case.relaxed.wide
    tree = plainly(wide.point.instance.problem)
    links = [tree.links[link] for link in case.optimum.links]
    for _ in case.optimum.links:
        links += _trimmed(tree, links.pop(0), links)
    yield none_of("links that could still be shortened", tree.shortenable(links))
    yield none_of("edges lost by shortening", tree.uncovered(links, tree.edges))
    if wide.by_mip:
        raise OutOfReachError
    rebuilt = crossing = list(filter(tree.is_cross, links))
    for top in tree.tops:
        near = {v: link for link in crossing for v in link if tree.top_of[v] == top}
        completion = Completions(wide.point.instance, top, NEVER).complete(list(near))
        yield none_of("clashes of C(i, R)", tree.shortenable([*near.values(), *completion]))
        rebuilt = [*rebuilt, *completion]
    yield none_of("edges that the completions miss", tree.uncovered(rebuilt, tree.edges))
    yield equal("the cost with the completions, the optimum", tree.cost(rebuilt), case.optimum.cost)


def _trimmed(tree: Rooted, link: Pair, others: list[Pair]) -> list[Pair]:
    """The link's shortest shadow over the edges that only it covers, if it has any."""
    own = tree.uncovered(others, tree.path(link))
    ends = sorted({v for edge in own for v in tree.ends(edge)})
    return sorted(combinations(ends, 2), key=lambda shadow: len(tree.path(shadow)))[-1:]
