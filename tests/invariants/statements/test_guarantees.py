"""The guarantees of rounding B, and the ratios. Each formula is written as in the paper."""

from fractions import Fraction

import pytest

from tapcert.invariants.reference.rooted import CROSS, Kind
from tapcert.invariants.statements.guarantees import (
    GUARANTEES,
    UNIT_GUARANTEES,
    WEIGHTED_GUARANTEES,
)
from tests.invariants import worked as w
from tests.invariants.forging import (
    TINY,
    Forgeries,
    assert_sides,
    assert_some_sides,
    changed,
    plus,
)
from tests.invariants.worked import DELTA, GROUPS, HALF, C, P, Q, R, links, within

K, E_B, RATIO = w.LEAVES, w.expected_cost(), w.weighted_ratio(GROUPS * DELTA)
MOST = w.C_IN + 2 * w.C_CROSS - Fraction(w.LEAST, 3) * ((P + Q + R) ** 2 + (Q + R) ** 2) / 6
DEAR_A = {"run.a.cover": set(links("26 15 16 12"))}  # 34, which is above E[c(B)].


def pair():
    """Two leaves take their link with probability 1/3, and else their up-links."""
    return w.rounded([0, 0], links("12"), "12", "01 02", "01 02")


def test_the_sides_at_the_worked_point():
    assert_sides(
        GUARANTEES,
        w.worked(),
        ("matching bound", E_B, "<=", MOST),
        ("the choice's cost", w.C_B, "<=", E_B),
        within("the cost, ratio", w.C_A, RATIO * C),
        within("the expected cost", w.C_A, RATIO * C),
    )
    due = within("the cost, ratio", w.C_B, RATIO * C), within("the expected cost", E_B, RATIO * C)
    assert_some_sides(GUARANTEES, changed(w.worked(), DEAR_A), *due)


def test_samples_are_rewired_even_where_none_was_planned():
    unplanned = changed(pair(), {"run.sparse.matching": []})
    assert_some_sides(GUARANTEES, unplanned, ("mean of c(B)", 2 - Fraction(1, 3) ** 2, "<=", 2))


def test_free_links_promise_no_saving():
    analysis = w.rounded([0] * 4, [(1, 2, 0), (3, 4, 1)], "12 34")
    assert_some_sides(GUARANTEES, analysis, ("matching bound", 1, "<=", 2 - Fraction(1, 3) / 4))


def bounds_of_b(cross, crit, up, ncr, phi):
    """(10), (30) and (32)."""
    return (
        1 + cross - crit**2 / (4 - 2 * up - 2 * ncr),
        1 + cross - crit**2 / (4 - 2 * up - 2 * ncr - 2 * phi * crit),
        1 + cross - (((1 - phi) * crit) ** 2 + (phi * crit) ** 2) / (2 - up - ncr - phi * crit),
    )


@pytest.mark.parametrize("shares", [(2, 3, 6), (4, 2, 5), (5, 2, 6)], ids=["phi<", "=", ">1/2"])
def test_the_sides_with_equal_costs(shares):
    p, q, r = (Fraction(share, sum(shares)) for share in shares)
    x_up, x_ncr, one, two = 3 * p + q, p, p + r, 2 * q + r
    x = x_up + r + x_ncr + one + two
    up, ncr, crit, phi = x_up / x, x_ncr / x, (one + two) / x, one / (one + two)
    cross = crit + ncr
    e_b = 1 + cross - ((p + r) * r + 1) / x  # Vertices 6 and 7 are always active.
    simple, first, second = bounds_of_b(cross, crit, up, ncr, phi)
    pairs = (p + r) * r + (p + q + r) * (q + r)
    assert_sides(
        UNIT_GUARANTEES,
        w.worked(shares, cost=3),
        ("E[|B|] / OPT*", e_b, "<=", simple),
        within("sqrt 3", 2 - cross - up, w.SIMPLE),
        ("|L_2l|", 3, "<=", K),
        ("|supp(z)|", 5, "<=", 2 * K),
        ("least load", 1, ">=", 1),
        ("2z'(L)", 2 * x - x_up - x_ncr - one, ">=", K),
        ("by leaf class", pairs, ">=", two**2 / 3 + one**2 / 2),
        ("K - q", pairs, ">=", two**2 / (K - 2) + one**2 / (K + 2)),
        ("first refined", e_b, "<=", first),
        *[("second refined", e_b, "<=", second)] * (phi <= HALF),
        within("sqrt(34)", 2 - cross - up, w.REFINED),
    )


def test_the_leaf_classes_are_counted_in_z():
    z = {(1, 5): R, (1, 6): P, (1, 7): Q, (6, 7): R}
    analysis = changed(w.worked(cost=3), {"run.sparse.z": z})
    pairs, one = (P + R) * R + Q + R, w.X_CRIT - R
    due = (
        ("by leaf class", pairs, ">=", R**2 + one**2 / 3),
        ("K - q", pairs, ">=", R**2 + one**2 / 9),
    )
    assert_some_sides(UNIT_GUARANTEES, analysis, *due)


OPT = C / w.LEAST
A_UP, A_NCR, A_CRIT, A_CROSS = w.C_UP / C, w.C_NCR / C, w.C_CRIT / C, w.C_CROSS / C
ENDS = 2 * w.X - w.X_UP - w.X_NCR
WEIGHTED = {
    "critical vertices": 1 + A_CROSS - w.X_CRIT**2 / (3 * GROUPS**2 * w.CRITICAL_VERTICES * OPT),
    "by the leaves": 1 + A_CROSS - (w.X_CRIT / OPT) ** 2 / (ENDS / OPT) / (6 * GROUPS**2),
    "by the alphas": 1 + A_CROSS - (A_CROSS - A_NCR) ** 2 / (12 * GROUPS**2 * DELTA**2),
}


def test_the_sides_with_costs():
    assert_sides(
        WEIGHTED_GUARANTEES,
        w.worked(),
        ("x(G_j)", P + Q + R, ">=", w.X_CRIT / GROUPS),
        ("x(L), OPT*", w.X, "<=", OPT),
        ("the critical cross", w.X_CRIT / OPT, ">=", A_CRIT / DELTA),
        ("non_critical", w.X_NCR / OPT, ">=", A_NCR / DELTA),
        ("alpha_up", A_UP, ">=", A_NCR / DELTA),
        *((words, E_B / C, "<=", bound) for words, bound in WEIGHTED.items()),
        ("c(A)", w.C_A / C, "<=", 2 - A_CROSS - A_NCR / DELTA),
        within("weighted ratio", 2 - A_CROSS - A_NCR / DELTA, RATIO),
    )
    assert_some_sides(WEIGHTED_GUARANTEES, w.rounded([0], [(0, 1)], "01"), ("x(G_j)", 0, ">=", 0))


def test_with_few_cross_links_the_ratio_is_that_of_b():
    up, ncr, crit = Fraction(1, 7), Fraction(1, 13), Fraction(3, 11)
    shares = {Kind.UP: up, Kind.NON_CRITICAL: ncr, Kind.CRITICAL: crit}
    alphas = {"alpha": lambda _: lambda *kinds: sum(map(shares.get, kinds))}
    simple, first, _ = bounds_of_b(crit + ncr, crit, up, ncr, phi=(P + R) / w.X / crit)
    due = within("sqrt 3", simple, w.SIMPLE), within("sqrt(34)", first, w.REFINED)
    assert_some_sides(UNIT_GUARANTEES, changed(w.worked(cost=3), alphas), *due)
    bound = 1 + crit + ncr - crit**2 / (12 * GROUPS**2 * DELTA**2)
    due = within("weighted ratio", bound, RATIO)
    assert_some_sides(WEIGHTED_GUARANTEES, changed(w.worked(), alphas), due)


FORGERIES = Forgeries()
forge = FORGERIES.of(GUARANTEES, pair)
# The pair has E[c(B)] = 2 - 1/9, against a bound of 2 - 1/18.
forge("expected-rewiring", "matching bound", {"run.sparse.matching": []})
forge("expected-rewiring", "plan's mean", {"expected_cost": plus(TINY)})
forge("expected-rewiring", "plan's mean; mean of c(B)", {"expected_cost": plus(-TINY)})
forge("derandomisation", "choice's cost", {"expected_cost": 1 - TINY})
for top in 1, 2:
    forge("derandomisation", "choice's cost; least", {f"run.b.chosen.{top}": frozenset([(0, top)])})
forge("stated-ratio", "the cost, ratio", {"run.cover": set(links("26 15 16 05"))}, on=w.worked)
dearer_a = {"run.a.cover": set(links("26 15 16 05"))}
forge("stated-ratio", "expected cost", dearer_a | {"expected_cost": RATIO * C + TINY}, on=w.worked)

# No alphas break the last step of each analysis, unless the cross-links are in neither class.
NO_CLASS = {"alpha": lambda _: lambda *kinds: HALF if kinds == CROSS else Fraction(0)}
MASSES = (mass / w.X for mass in (w.X_CRIT + w.X_NCR, w.X_CRIT, w.X_UP, w.X_NCR))
SIMPLE, FIRST, SECOND = (
    {"expected_cost": bound * w.X + TINY} for bound in bounds_of_b(*MASSES, (P + R) / w.X_CRIT)
)


def z_with(text, value=0):
    return {"run.sparse.z": lambda z: z | {link: z.get(link, 0) + value for link in links(text)}}


forge = FORGERIES.of(UNIT_GUARANTEES, lambda: w.worked(cost=1))
forge("simple-guarantee", "E[|B|]", SIMPLE)
forge("simple-guarantee", "sqrt 3", NO_CLASS)
forge("two-leaf-links", "|L_2l|", z_with("25 27 35"))
forge("two-leaf-links", "|supp(z)|", z_with("01 02 03 04 14 17"))
forge("two-leaf-links", "least load", z_with("16", -TINY))
forge("two-leaf-links", "least load; 2z'(L)", z_with("37", -TINY))
forge("refined-matching", "by leaf class", {"run.sparse.matching": links("15 37")})
forge("refined-matching", "by leaf class; K - q", {"run.sparse.matching": links("15")})
forge("refined-guarantee", "first; second", FIRST)
forge("refined-guarantee", "second", SECOND)
forge("refined-guarantee", "sqrt(34)", NO_CLASS)

forge = FORGERIES.of(WEIGHTED_GUARANTEES, w.worked)
forge("weighted-masses", "x(G_j)", {"point.tree.groups.count": 1})
forge("weighted-masses", "x(L), OPT*", {"point.tree.groups.least": C / w.X + TINY})
for delta, words in [
    (w.C_CRIT / w.X_CRIT / w.LEAST, "the critical"),
    (w.C_NCR / w.X_NCR / w.LEAST, "the critical; non_critical"),
    (w.C_NCR / w.C_UP, "the critical; non_critical; alpha_up"),
]:
    forge("weighted-masses", words, {"point.tree.groups.delta": delta - TINY})
for count, bound in enumerate(WEIGHTED.values(), 1):
    words = "; ".join(list(WEIGHTED)[:count])
    forge("weighted-guarantee", words, {"expected_cost": bound * C + TINY})
forge("weighted-guarantee", "c(A)", {"run.a.cover": set(links("12 13 16 05 67"))})
forge("weighted-guarantee", "weighted ratio", NO_CLASS)
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
