"""What holds at every feasible point of the k-wide LP."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of, same
from tapcert.invariants.point import Point
from tapcert.invariants.reference.odd_rows import least_surplus
from tapcert.invariants.reference.rooted import CROSS, IN, Exact, Kind, Pair, Rooted, degrees
from tapcert.invariants.suite import Suite

POINTS = Suite[Point]()


def in_odd_polytope(name: str, tree: Rooted, x: Mapping[Pair, Exact]) -> Iterator[Comparison]:
    covering = at_least(f"the least load of {name}", min(tree.loads(x).values(), default=1), 1)
    yield covering
    if covering.holds:
        yield at_least(f"the least odd-set surplus of {name}", least_surplus(tree, x), 0)


@POINTS.invariant("convex-decomposition")
def subtrees_agree_on_x(point: Point) -> Iterator[Comparison]:
    for top in point.tree.tops:
        shares = point.found.lambdas[top].values()
        yield equal("the sum of a subtree's lambdas", sum(shares), 1)
        yield none_of("lambdas that are not positive", (share for share in shares if share <= 0))
    seen: dict[tuple[int, Pair], Exact] = defaultdict(int)
    for top, column, share in point.columns:
        for link in column:
            seen[top, link] += share
    due = {(point.tree.top_of[v], link): x for link, x in point.x.items() for v in link if v}
    yield same("links on which x and a subtree disagree", seen.items(), due.items())
    yield equal("the point's own c(x)", point.found.cost(), point.cost())


@POINTS.invariant("local-cover")
def local_solutions_cover(point: Point) -> Iterator[Comparison]:
    for top, column, _ in point.columns:
        missed = point.tree.uncovered(column, point.tree.subtree(top))
        yield none_of("edges that a local solution leaves uncovered", missed)


@POINTS.invariant("shadow-minimal")
def local_solutions_are_minimal(point: Point) -> Iterator[Comparison]:
    for _, column, _ in point.columns:
        yield none_of("links that could be shortened", point.tree.shortenable(column))


@POINTS.invariant("few-cross-links")
def one_cross_link_per_leaf(point: Point) -> Iterator[Comparison]:
    tree = point.tree
    leaves = Counter(tree.top_of[leaf] for leaf in tree.leaves)
    for top, column, _ in point.columns:
        count = sum(map(tree.is_cross, column))
        yield at_most("a local solution's cross-links, against its leaves", count, leaves[top])


@POINTS.invariant("odd-rows")
def x_is_in_the_odd_polytope(point: Point) -> Iterator[Comparison]:
    for value in point.x.values():
        yield at_most("an entry of x", value, 1)
    yield from in_odd_polytope("x", point.tree, point.x)


@POINTS.invariant("up-links-dominate")
def up_links_pay_for_non_critical_cross_links(point: Point) -> Iterator[Comparison]:
    yield at_least("x(L_up), x(L_ncr)", point.mass(Kind.UP), point.mass(Kind.NON_CRITICAL))
    for v, crossing in degrees(point.part(Kind.NON_CRITICAL)).items():
        if v not in point.tree.critical:
            below = sum(x for (upper, _), x in point.part(Kind.UP).items() if upper == v)
            yield at_least("up-links below a vertex, against its cross-links", below, crossing)


@POINTS.invariant("critical-vertices")
def leaves_bound_the_critical_vertices(point: Point) -> Iterator[Comparison]:
    tree, leaves = point.tree, len(point.tree.leaves)
    critical = point.found.instance.critical
    yield at_most("|V_crit|, 2K - deg(r)", len(critical), 2 * leaves - len(tree.tops))
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL)
    yield at_least("2x(L) - x(L_up) - x(L_ncr), K", ends, leaves)


@POINTS.invariant("expected-union")
def cross_links_are_paid_twice(point: Point) -> Iterator[Comparison]:
    expected = sum(share * point.tree.cost(column) for _, column, share in point.columns)
    yield equal("E[sum of c(L_i)]", expected, point.cost(*IN) + 2 * point.cost(*CROSS))


@POINTS.invariant("activity")
def a_vertex_is_active_with_its_cross_degree(point: Point) -> Iterator[Comparison]:
    tree = point.tree
    probability: dict[int, Exact] = defaultdict(int)
    for top, column, share in point.columns:
        ends = {v for link in filter(tree.is_cross, column) for v in link}
        for v in ends & tree.subtree(top):
            probability[v] += share
    for v, degree in degrees(point.part(*CROSS)).items():
        yield equal("Pr[v is active], x of its cross-links", probability[v], degree)
