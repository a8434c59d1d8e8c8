"""The three LPs: each has a point and a dual of one value, and columns are priced exactly."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of
from tapcert.invariants.enumeration import Columns, all_columns, enumerated_bound
from tapcert.invariants.point import Point, plainly
from tapcert.invariants.reference import OutOfReachError, odd_rows
from tapcert.invariants.reference.rooted import Rooted
from tapcert.invariants.reference.wide_lp import least_completion_cost
from tapcert.invariants.statements.points import in_odd_polytope
from tapcert.invariants.suite import Suite
from tapcert.lp.exact.relaxations import Relaxation
from tapcert.model.deadline import NEVER
from tapcert.model.problem import Problem
from tapcert.rewiring.wide_lp.column_generation import WideOptimum
from tapcert.rewiring.wide_lp.table_pricing import TablePricer

_RANDOM_PRICES = range(-9, 6)
_COLUMNS_WANTED = 2


@dataclass(frozen=True)
class Relaxed:
    """`perturbed` holds optima of the k-wide LP under other costs."""

    problem: Problem
    cut: Relaxation
    odd: Relaxation
    wide: WideOptimum
    perturbed: list[WideOptimum]

    @cached_property
    def point(self) -> Point:
        return Point(self.wide.point)

    @cached_property
    def columns(self) -> Columns:
        return all_columns(self.wide.point.instance)


RELAXATIONS = Suite[Relaxed]()


@RELAXATIONS.invariant("exact-duals")
def each_lp_has_a_point_and_a_dual_of_one_value(case: Relaxed) -> Iterator[Comparison]:
    tree = plainly(case.problem)
    yield equal("odd rows in the cut LP's dual", len(case.cut.odd_prices), 0)
    for name, lp in ("cut", case.cut), ("odd", case.odd):
        yield from _is_dual_of_its_point(name, tree, lp)
    for wide in case.wide, *case.perturbed:
        compare = at_most if wide.by_mip else equal
        yield compare("the k-wide LP's dual", wide.bound, Point(wide.point).cost())
    for load in tree.loads(tree.by_ends(case.cut.x)).values():
        yield at_least("a load of the cut LP's point", load, 1)
    yield from in_odd_polytope("the odd LP's point", tree, tree.by_ends(case.odd.x))


def _is_dual_of_its_point(name: str, tree: Rooted, lp: Relaxation) -> Iterator[Comparison]:
    rows = [({edge}, lp.edge_prices[edge]) for edge in tree.edges]
    rows += [(set(edges), price) for edges, price in lp.odd_prices.items()]
    paid = sum(tree.costs[link] * value for link, value in lp.x.items())
    yield equal(f"the cost of the {name} LP's point", paid, lp.value)
    yield equal(f"the {name} LP's dual", sum(y * odd_rows.right_side(s) for s, y in rows), paid)
    yield none_of(f"even rows of the {name} LP", (s for s, _ in rows if len(s) % 2 == 0))
    for value in *lp.x.values(), *(y for _, y in rows):
        yield at_least(f"an entry of the {name} LP's point or dual", value, 0)
    for link, cost in zip(tree.links, tree.costs, strict=True):
        charged = sum(y * odd_rows.coefficient(tree, link, edges) for edges, y in rows)
        yield at_most(f"what the {name} LP's dual charges a link", charged, cost)


@RELAXATIONS.invariant("cheapest-completions")
def c_is_the_cheapest_cover_that_does_not_clash(case: Relaxed) -> Iterator[Comparison]:
    """C(i, R) depends only on R's ends in the subtree, so one R stands for each set of ends."""
    tree = case.point.tree
    for top, columns in case.columns.items():
        inside = tree.subtree(top)
        by_ends = {
            frozenset(inside.intersection(sum(filter(tree.is_cross, column), ()))): column
            for column in columns
        }
        for column in by_ends.values():
            crossing = set(filter(tree.is_cross, column))
            yield none_of("clashes in an L_i^R", tree.shortenable(column))
            yield none_of("edges that an L_i^R leaves uncovered", tree.uncovered(column, inside))
            least = least_completion_cost(tree, top, crossing)
            yield equal("c(C(i, R)), the least", tree.cost(column - crossing), least)


@RELAXATIONS.invariant("column-generation")
def generating_columns_loses_nothing(case: Relaxed) -> Iterator[Comparison]:
    if case.wide.by_mip:
        raise OutOfReachError
    strangers = (column for top, column, _ in case.point.columns if column not in case.columns[top])
    yield none_of("local solutions in use that are no L_i^R", strangers)
    bound = enumerated_bound(case.wide.point.instance, case.columns)
    yield equal("the k-wide LP, its enumeration", case.point.cost(), bound)


@RELAXATIONS.invariant("exact-pricing")
def pricing_searches_exactly_the_local_solutions(case: Relaxed) -> Iterator[Comparison]:
    """The prices are random, because the duals of a real run seldom expose a faulty pricer."""
    rng = random.Random(repr(case.point.tree.links))
    price = {shadow: rng.choice(_RANDOM_PRICES) for shadow in case.point.tree.sources}.__getitem__
    for top, columns in case.columns.items():
        priced = {(sum(map(price, column)), column) for column in columns}
        found = TablePricer(case.wide.point.instance, top, NEVER).cheapest(price, _COLUMNS_WANTED)
        yield none_of("priced columns that are no L_i^R at its price", set(found) - priced)
        least = min(total for total, _ in priced)
        yield equal("the least price, that of the enumeration", found[0][0], least)
