"""What holds at every feasible point of the k-wide LP."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from tapcert.invariants.comparison import Comparison, Exact, at_least, at_most, equal, none_of
from tapcert.invariants.definitions import (
    Pair,
    degrees,
    least_odd_surplus,
    loads,
    path,
    shadows,
    shortenable,
    uncovered,
)
from tapcert.invariants.suite import Suite
from tapcert.lp.exact.odd_sets import violated_odd_sets
from tapcert.model.tree import Tree
from tapcert.rewiring.instance import CROSS, IN, Kind
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.shadows import Column

POINTS = Suite[WidePoint]()

_ENUMERATED_VERTICES = 15


def _columns(point: WidePoint) -> Iterator[tuple[int, Column, Fraction]]:
    for top, distribution in point.lambdas.items():
        for column, share in distribution.items():
            yield top, column, share


def in_odd_polytope(name: str, tree: Tree, x: Mapping[Pair, Exact]) -> Iterator[Comparison]:
    if not tree.edges:
        return
    least_load = min(loads(tree, x).values())
    yield at_least(f"the least load of {name}", least_load, 1)
    if tree.size <= _ENUMERATED_VERTICES:
        yield at_least(f"the least odd-set surplus of {name}", least_odd_surplus(tree, x), 0)
    elif least_load >= 1:
        yield none_of(f"odd sets that {name} violates", violated_odd_sets(tree, x))


@POINTS.invariant("convex-decomposition")
def subtrees_agree_on_x(point: WidePoint) -> Iterator[Comparison]:
    instance = point.instance
    for top in instance.tops:
        shares = point.lambdas[top].values()
        yield equal("the sum of a subtree's lambdas", sum(shares), 1)
        yield none_of("lambdas that are not positive", (share for share in shares if share <= 0))
    seen: dict[tuple[int, Pair], Exact] = defaultdict(int)
    for top, column, share in _columns(point):
        for link in column:
            seen[top, link] += share
    due = {(instance.top_of[v], link): x for link, x in point.x.items() for v in link if v}
    yield none_of("links on which x and a subtree disagree", seen.items() ^ due.items())


@POINTS.invariant("local-cover")
def local_solutions_cover(point: WidePoint) -> Iterator[Comparison]:
    instance = point.instance
    for top, column, _ in _columns(point):
        missed = uncovered(instance.tree, column, instance.subtree(top))
        yield none_of("edges that a local solution leaves uncovered", missed)


@POINTS.invariant("shadow-minimal")
def local_solutions_are_minimal(point: WidePoint) -> Iterator[Comparison]:
    for _, column, _ in _columns(point):
        yield none_of("links that could be shortened", shortenable(point.instance.tree, column))


@POINTS.invariant("few-cross-links")
def one_cross_link_per_leaf(point: WidePoint) -> Iterator[Comparison]:
    instance = point.instance
    leaves = Counter(instance.top_of[leaf] for leaf in instance.tree.leaves)
    for top, column, _ in _columns(point):
        count = sum(map(instance.is_cross, column))
        yield at_most("a local solution's cross-links, against its leaves", count, leaves[top])


@POINTS.invariant("odd-rows")
def x_is_in_the_odd_polytope(point: WidePoint) -> Iterator[Comparison]:
    yield at_most("the largest entry of x", max(point.x.values(), default=0), 1)
    yield from in_odd_polytope("x", point.instance.tree, point.x)


@POINTS.invariant("repricing")
def shadows_cost_their_cheapest_superlink(point: WidePoint) -> Iterator[Comparison]:
    instance, problem = point.instance, point.instance.problem
    paths = [set(path(problem.tree, link)) for link in problem.pairs]
    for shadow in point.x:
        over = [i for i, edges in enumerate(paths) if edges.issuperset(path(problem.tree, shadow))]
        yield equal("links that are a shadow's source", over.count(instance.source(shadow)), 1)
        yield equal("a shadow's price", instance.price(shadow), min(problem.costs[i] for i in over))
    every = {shadow for link in problem.pairs for shadow in shadows(problem.tree, link)}
    crossing = set(filter(instance.is_cross, every))
    yield none_of("shadows wrongly in or out of L_cross", crossing ^ set(instance.cross_shadows))


@POINTS.invariant("link-classes")
def links_are_in_their_classes(point: WidePoint) -> Iterator[Comparison]:
    tree = point.instance.tree
    degree = Counter(v for edge in tree.edges for v in (edge, tree.parents[edge]))

    def kind(link: Pair) -> Kind:
        if tree.apex(*link) in link:
            return Kind.UP
        if tree.apex(*link) != 0:
            return Kind.IN_NOT_UP
        return Kind.NON_CRITICAL if any(degree[v] == 2 for v in link) else Kind.CRITICAL

    yield none_of("misfiled links", (s for s in point.x if point.instance.kind(s) is not kind(s)))


@POINTS.invariant("up-links-dominate")
def up_links_pay_for_non_critical_cross_links(point: WidePoint) -> Iterator[Comparison]:
    yield at_least("x(L_up), x(L_ncr)", point.mass(Kind.UP), point.mass(Kind.NON_CRITICAL))
    for v, crossing in degrees(point.part(Kind.NON_CRITICAL)).items():
        if v not in point.instance.critical:
            below = sum(x for (upper, _), x in point.part(Kind.UP).items() if upper == v)
            yield at_least("up-links below a vertex, against its cross-links", below, crossing)


@POINTS.invariant("critical-vertices")
def leaves_bound_the_critical_vertices(point: WidePoint) -> Iterator[Comparison]:
    instance, leaves = point.instance, len(point.instance.tree.leaves)
    yield at_most("|V_crit|, 2K - deg(r)", len(instance.critical), 2 * leaves - len(instance.tops))
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL)
    yield at_least("2x(L) - x(L_up) - x(L_ncr), K", ends, leaves)


@POINTS.invariant("expected-union")
def cross_links_are_paid_twice(point: WidePoint) -> Iterator[Comparison]:
    expected = sum(share * point.instance.cost(column) for _, column, share in _columns(point))
    yield equal("E[sum of c(L_i)]", expected, point.cost(*IN) + 2 * point.cost(*CROSS))


@POINTS.invariant("activity")
def a_vertex_is_active_with_its_cross_degree(point: WidePoint) -> Iterator[Comparison]:
    instance = point.instance
    probability: dict[int, Exact] = defaultdict(int)
    for top, column, share in _columns(point):
        ends = {v for link in filter(instance.is_cross, column) for v in link}
        for v in ends.intersection(instance.subtree(top)):
            probability[v] += share
    for v, degree in degrees(point.part(*CROSS)).items():
        yield equal("Pr[v is active], x of its cross-links", probability[v], degree)


@POINTS.invariant("cost-groups")
def groups_span_three_halves(point: WidePoint) -> Iterator[Comparison]:
    groups, costs = point.instance.groups, set(point.instance.problem.costs) - {0}
    if not costs:
        return
    step, p = Fraction(3, 2), groups.count
    yield equal("Delta", groups.delta, Fraction(max(costs), min(costs)))
    yield at_least("1.5^p, Delta", step**p, groups.delta)
    yield none_of("spare groups", (q for q in range(1, p) if step**q >= groups.delta))
    for cost in costs:
        floor = min(costs) * step ** (groups.of(cost) - 1)
        yield at_least("a cost, against its group's floor", cost, floor)
        yield at_most("a cost, against its group's ceiling", cost, floor * step)
        yield at_most("a cost's group, p", groups.of(cost), p)
