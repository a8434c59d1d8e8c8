"""Compares the relaxations and every method's answer with the exact optimum."""

import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations

from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of
from tapcert.invariants.definitions import (
    Pair,
    brute_force_optimum,
    loads,
    path,
    ratio_rounded_up,
    shortenable,
    uncovered,
)
from tapcert.invariants.statements.guarantees import within
from tapcert.invariants.statements.points import in_odd_polytope
from tapcert.invariants.suite import Suite
from tapcert.lp.exact.relaxations import Relaxation, by_ends
from tapcert.methods.answer import Answer
from tapcert.model.deadline import NEVER
from tapcert.model.problem import Problem
from tapcert.model.tree import Tree
from tapcert.rewiring.wide_lp.column_generation import WideOptimum
from tapcert.rewiring.wide_lp.completions import Completions
from tapcert.rewiring.wide_lp.enumeration import local_solutions
from tapcert.rewiring.wide_lp.table_pricing import TablePricer

BRUTE_FORCE_LINKS = 14
_SHOWN_PARTS = 10_000


@dataclass(frozen=True)
class Solved:
    """`best` is the oracle's cover. `enumerated` is the k-wide LP's value, if small enough."""

    problem: Problem
    best: list[int]
    cut: Relaxation
    odd: Relaxation
    wide: WideOptimum
    perturbed: list[WideOptimum]
    enumerated: Fraction | None
    answers: Mapping[str, Answer]

    @property
    def optimum(self) -> int:
        return self.problem.cost(self.best)

    def cost(self, method: str) -> int:
        return self.problem.cost(self.answers[method].cover)


OPTIMA = Suite[Solved]()


@OPTIMA.invariant("oracle")
def the_oracle_is_right(case: Solved) -> Iterator[Comparison]:
    if len(case.problem.costs) <= BRUTE_FORCE_LINKS:
        yield equal("the oracle, brute force", case.optimum, brute_force_optimum(case.problem))
    yield equal("the cost of auto, the oracle's", case.cost("auto"), case.optimum)
    yield equal("the bound of auto, the oracle", case.answers["auto"].proof.bound, case.optimum)


@OPTIMA.invariant("feasibility")
def every_answer_covers_and_no_bound_is_too_high(case: Solved) -> Iterator[Comparison]:
    tree = case.problem.tree
    for method, answer in case.answers.items():
        links = [case.problem.pairs[link] for link in answer.cover]
        yield none_of(f"edges that {method} leaves uncovered", uncovered(tree, links, tree.edges))
        yield at_most(f"the bound of {method}, the optimum", answer.proof.bound, case.optimum)


@OPTIMA.invariant("relaxations")
def each_lp_is_stronger_and_none_cuts_off_the_optimum(case: Solved) -> Iterator[Comparison]:
    wide = case.wide.point.cost()
    yield at_most("the cut LP, the odd LP", case.cut.value, case.odd.value)
    yield at_most("the odd LP, the k-wide LP", case.odd.value, wide)
    yield at_most("the k-wide LP, the optimum", wide, case.optimum)


@OPTIMA.invariant("exact-duals")
def each_lp_has_a_point_and_a_dual_of_one_value(case: Solved) -> Iterator[Comparison]:
    problem, tree = case.problem, case.problem.tree
    cut_loads = loads(tree, by_ends(problem, case.cut.x)).values()
    yield at_least("the least load of the cut LP's point", min(cut_loads, default=1), 1)
    yield from in_odd_polytope("the odd LP's point", tree, by_ends(problem, case.odd.x))
    for name, lp in ("cut", case.cut), ("odd", case.odd):
        rows = [({edge}, lp.edge_prices[edge]) for edge in tree.edges if lp.edge_prices[edge]]
        rows += [(set(edges), price) for edges, price in lp.odd_prices.items()]
        paid = sum(problem.costs[link] * value for link, value in lp.x.items())
        yield equal(f"the cost of the {name} LP's point", paid, lp.value)
        yield equal(f"the {name} LP's dual", sum(y * ((len(s) + 1) // 2) for s, y in rows), paid)
        yield none_of("negative or even rows", (s for s, y in rows if y < 0 or len(s) % 2 == 0))
        for link, cost in zip(problem.pairs, problem.costs, strict=True):
            edges = path(tree, link)
            left_side = sum(y * ((len(s.intersection(edges)) + 1) // 2) for s, y in rows)
            yield at_most(f"what the {name} LP's dual charges a link", left_side, cost)
    for wide in case.wide, *case.perturbed:
        if not wide.by_mip:
            yield equal("the k-wide LP's dual", wide.bound, wide.point.cost())


@OPTIMA.invariant("column-generation")
def generating_columns_loses_nothing(case: Solved) -> Iterator[Comparison]:
    if case.enumerated is not None and not case.wide.by_mip:
        yield equal("the k-wide LP, its enumeration", case.wide.point.cost(), case.enumerated)


@OPTIMA.invariant("exact-pricing")
def pricing_searches_exactly_the_local_solutions(case: Solved) -> Iterator[Comparison]:
    """The prices are random, because the duals of a real run seldom expose a faulty pricer."""
    instance, rng = case.wide.point.instance, random.Random(0)
    price = cache(lambda shadow: rng.randint(-9, 5))
    for top in instance.tops if case.enumerated is not None else ():
        prices = {
            column: sum(map(price, sorted(column))) for column in local_solutions(instance, top)
        }
        found = TablePricer(instance, top, NEVER).cheapest(price, 2)
        yield none_of("priced columns that are no L_i^R", {c for _, c in found} - prices.keys())
        yield equal("the least price, that of the enumeration", found[0][0], min(prices.values()))


@OPTIMA.invariant("shadow-minimal-optimum")
def the_optimum_can_be_made_shadow_minimal(case: Solved) -> Iterator[Comparison]:
    """Check Observation 8, and that the optimum's cross-links with each C(i, R) are optimal."""
    instance = case.wide.point.instance
    tree, links = instance.tree, [instance.problem.pairs[link] for link in case.best]
    for _ in case.best:
        links += _trimmed(tree, links.pop(0), links)
    yield none_of("links that could still be shortened", shortenable(tree, links))
    yield none_of("edges lost by shortening", uncovered(tree, links, tree.edges))
    if case.wide.by_mip:
        return
    rebuilt = crossing = list(filter(instance.is_cross, links))
    for top in instance.tops:
        near = {v: link for link in crossing for v in link if instance.top_of[v] == top}
        completion = Completions(instance, top, NEVER).complete(list(near))
        yield none_of("clashes of C(i, R)", shortenable(tree, [*near.values(), *completion]))
        rebuilt = [*rebuilt, *completion]
    yield none_of("edges that the completions miss", uncovered(tree, rebuilt, tree.edges))
    yield equal("the cost with the completions, the optimum", instance.cost(rebuilt), case.optimum)


def _trimmed(tree: Tree, link: Pair, others: list[Pair]) -> list[Pair]:
    """The link's shortest shadow over the edges that only it covers, if it has any."""
    own = uncovered(tree, others, path(tree, link))
    ends = sorted({v for edge in own for v in (edge, tree.parents[edge])})
    return sorted(combinations(ends, 2), key=lambda shadow: len(path(tree, shadow)))[-1:]


@OPTIMA.invariant("ratio-to-optimum")
def each_method_holds_its_factor(case: Solved) -> Iterator[Comparison]:
    ratio = case.wide.point.instance.groups.ratio
    yield within("rewire, ratio * optimum", case.cost("rewire"), ratio, case.optimum)
    yield at_most("two-approx, twice the cut LP", case.cost("two-approx"), 2 * case.cut.value)


@OPTIMA.invariant("printed-factors")
def the_factors_are_the_papers(case: Solved) -> Iterator[Comparison]:
    """No draw comes near a factor, so only this check would notice a wrong one."""
    problem, tree = case.problem, case.problem.tree
    rewire, reduce = case.answers["rewire"].details, case.answers["reduce"].details
    if not case.wide.by_mip:
        due = ratio_rounded_up(problem.costs, _SHOWN_PARTS)
        yield equal("the factor of rewire, the paper's", Fraction(str(rewire["factor"])), due)
    priced = list(zip(problem.pairs, problem.costs, strict=True))
    left = uncovered(tree, (link for link, cost in priced if not cost), tree.edges)
    costs = [cost for link, cost in priced if left.intersection(path(tree, link))]
    fine = _SHOWN_PARTS**4
    alpha = ratio_rounded_up(costs, fine)
    root = Fraction(math.isqrt(int(str(reduce["k"])) * fine**2), fine)
    due = Fraction(math.ceil((alpha + (alpha + 8) / root) * _SHOWN_PARTS), _SHOWN_PARTS)
    yield equal("the factor of reduce, the paper's", Fraction(str(reduce["factor"])), due)


@OPTIMA.invariant("proved-ratio")
def the_certificates_show_their_factors(case: Solved) -> Iterator[Comparison]:
    ratio, bound = case.wide.point.instance.groups.ratio, case.answers["rewire"].proof.bound
    yield at_least("the bound of rewire, c(x)", bound, math.ceil(case.wide.point.cost()))
    yield within("rewire, ratio * its proved bound", case.cost("rewire"), ratio, bound)
    doubled = 2 * case.answers["two-approx"].proof.bound
    yield at_most("two-approx, twice its proved bound", case.cost("two-approx"), doubled)
