"""The statements about a point of the k-wide LP."""

from functools import partial

from tapcert import Instance
from tapcert.invariants.point import Point
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.points import POINTS
from tapcert.rewiring.point import WidePoint
from tests.invariants import worked as w
from tests.invariants.forging import EITHER_WAY, TINY, Forgeries, assert_sides, assert_some_sides
from tests.invariants.worked import HALF, P, Q, R, links
from tests.problems import point_of_covers, wide


def test_the_sides_at_the_worked_point():
    assert_sides(
        POINTS,
        w.worked().point,
        *(("its leaves", count, "<=", most) for count, most in [(1, 2), (2, 2), (0, 1), (1, 1)]),
        *(("an entry", share, "<=", 1) for share in (P, Q, R)),
        ("least load", P + Q + R, ">=", 1),
        ("surplus", 0, ">=", 0),
        ("x(L_up), x(L_ncr)", w.X_UP, ">=", w.X_NCR),
        ("below a vertex", P, ">=", P),
        ("|V_crit|", w.CRITICAL_VERTICES, "<=", 2 * w.LEAVES - 4),
        ("2x(L)", 2 * w.X - w.X_UP - w.X_NCR, ">=", w.LEAVES),
    )


def star(*lambdas):
    """Three leaves, each with its own lambdas. By default a leaf takes its up-link."""
    given = {top: {f"0{top}": 1} for top in (1, 2, 3)} | dict(enumerate(lambdas, 1))
    shares = {top: {frozenset(links(c)): p for c, p in given[top].items()} for top in given}
    return lambda: Point(WidePoint(wide([0] * 3, links("12 13 23")), shares))


def covered(parents, given, cover):
    return Point(point_of_covers(wide(parents, links(given)), links(cover)))


def test_a_tree_without_edges_is_covered():
    point = Point(WidePoint(Runs(Instance([], [], nodes=[0]), 0).wide_instance, {}))
    assert_some_sides(POINTS, point, ("least load", 1, ">=", 1))


bare_knee = partial(covered, [0, 1, 0], "12 13", "13")
knee_among_up_links = partial(covered, [0, 0, 2, 0, 4], "13 05", "12 04 45")
twice_at_a_leaf = partial(covered, [0] * 3, "12 13", "12 13")
halves = star({"12": HALF, "13": HALF}, {"12": HALF, "23": HALF}, {"13": HALF, "23": HALF})

FORGERIES = Forgeries()
forge = FORGERIES.of(POINTS, lambda: w.worked().point)
for d in EITHER_WAY:
    forge("convex-decomposition", "the sum", on=star({"01": 1 + d}))
    forge("convex-decomposition", "own c(x)", {"found.cost": lambda _, d=d: lambda: w.C + d})
    lopsided = star({"12": HALF + d, "01": HALF - d}, {"12": HALF, "02": HALF})
    forge("convex-decomposition", "disagree", on=lopsided)
    forge("expected-union", "E[sum", on=lopsided)
    forge("activity", "is active", on=lopsided)
for share in 0, -TINY:
    unused = star({"01": 1 - share, "12": share}, {"02": 1 - share, "12": share})
    forge("convex-decomposition", "not positive", on=unused)
forge("local-cover", "uncovered", on=bare_knee)
forge("shadow-minimal", "shortened", on=twice_at_a_leaf)
forge("few-cross-links", "its leaves", on=twice_at_a_leaf)
forge("odd-rows", "an entry", on=star({"01": 1 + TINY}))
forge("odd-rows", "least load", on=star({"01": 1 - TINY}))
forge("odd-rows", "surplus", on=halves)
forge("up-links-dominate", "x(L_up), x(L_ncr); below a vertex", on=bare_knee)
forge("up-links-dominate", "below a vertex", on=knee_among_up_links)
forge("critical-vertices", "|V_crit|", {"found.instance.critical": set(range(1, 8))})
forge("critical-vertices", "2x(L)", on=star({"01": 1 - TINY}))
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
