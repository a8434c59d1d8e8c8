"""The statements about the three LPs."""

from fractions import Fraction
from itertools import combinations

import pytest

from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.relaxations import RELAXATIONS
from tapcert.lp.exact.relaxations import Relaxation
from tapcert.rewiring.wide_lp.table_pricing import TablePricer
from tests.invariants import worked as w
from tests.invariants.forging import EITHER_WAY, TINY, Forgeries, assert_sides, changed, plus
from tests.invariants.worked import HALF, links
from tests.problems import in_preorder, point_of_covers

HALVES, PRICES = dict.fromkeys(range(3), HALF), [Fraction(price, 2) for price in (9, 11, 13)]
CUT = Relaxation(w.CUT_LP, HALVES, [0, *PRICES], {})
ODD = Relaxation(Fraction(w.OPTIMUM), {0: 1, 1: 1}, [0, 0, 0, 1], {frozenset([1, 2, 3]): 10})
CHEAPEST = TablePricer.cheapest


def relaxed():
    return changed(w.triangle().relaxed, {"cut": CUT, "odd": ODD})


def path():
    return Runs(in_preorder([0, 1], [(0, 2)]), 0).relaxed


def test_the_sides_on_the_triangle():
    assert_sides(
        RELAXATIONS,
        relaxed(),
        *(("entry of the cut", value, ">=", 0) for value in (HALF, *PRICES)),
        *(("entry of the odd", value, ">=", 0) for value in (0, 1, 10)),
        *(("cut LP's dual charges", cost, "<=", cost) for cost in (10, 11, 12)),
        *(("odd LP's dual charges", y, "<=", c) for y, c in [(10, 10), (11, 11), (11, 12)]),
        ("a load of the cut", 1, ">=", 1),
        ("least load", 1, ">=", 1),
        ("surplus", 0, ">=", 0),
    )


def test_a_point_that_a_mip_priced_is_not_held_against_the_enumeration():
    with pytest.raises(OutOfReachError):
        list(RELAXATIONS.checks["column-generation"](changed(path(), {"wide.by_mip": 1})))


def test_the_pricer_is_tried_on_prices_of_both_signs(monkeypatch):
    pairs, seen = list(combinations(range(1, 15), 2)), set()

    def spy(pricer, price, wanted):
        seen.update(map(price, pairs))
        return CHEAPEST(pricer, price, wanted)

    case = changed(
        path(), {"wide.point.instance": Runs(in_preorder([0] * 14, pairs), 0).wide_instance}
    )
    monkeypatch.setattr(TablePricer, "cheapest", spy)
    assert all(each.holds for each in RELAXATIONS.checks["exact-pricing"](case))
    assert seen == set(range(-9, 6))


def covered_by(text):
    return {"wide.point": lambda point: point_of_covers(point.instance, links(text))}


def pricing(change):
    return {(TablePricer, "cheapest"): lambda *given: change(*CHEAPEST(*given))}


FORGERIES = Forgeries()
forge = FORGERIES.of(RELAXATIONS, relaxed)
for lp, also in ("cut", "; odd rows in"), ("odd", ""):
    dual, rows = f"the {lp} LP's dual", f"{lp}.odd_prices"
    for d in EITHER_WAY:
        forge("exact-duals", f"cost of the {lp}", {f"{lp}.value": plus(d)})
    forge("exact-duals", dual, {f"{lp}.edge_prices.3": plus(-TINY)})
    forge("exact-duals", f"{dual}; {dual} charges", {f"{lp}.edge_prices.3": plus(TINY)})
    forge("exact-duals", f"even rows of the {lp}{also}", {rows: plus(0, at=frozenset([1, 2]))})
    negative = {rows: plus(-TINY, at=frozenset([1])), f"{lp}.edge_prices.1": plus(TINY)}
    forge("exact-duals", f"entry of the {lp}{also}", negative)
for wide in "wide", "perturbed.1":
    for d in EITHER_WAY:
        forge("exact-duals", "k-wide", {f"{wide}.bound": plus(d)})
forge("exact-duals", "", {"wide.by_mip": 1, "wide.bound": plus(-TINY)})
forge("exact-duals", "k-wide", {"wide.by_mip": 1, "wide.bound": plus(TINY)})
forge("exact-duals", "a load of the cut", {"cut.x.0": plus(11 * TINY), "cut.x.1": plus(-10 * TINY)})
forge("exact-duals", "least load", {"odd.x.0": plus(11 * TINY), "odd.x.1": plus(-10 * TINY)})
forge("exact-duals", "surplus", {"odd": CUT})
forge("column-generation", "its enumeration", {"point.cost": lambda _: lambda: 21 - TINY})
forge("column-generation", "its enumeration", covered_by("01 23"))
forge("column-generation", "no L_i^R; its enumeration", covered_by("01 12"), on=path)
for words, column in ("the least", "01 12"), ("clashes; the least", "01 02"), ("uncovered", "01"):
    forge("cheapest-completions", words, {"columns.1": [frozenset(links(column))]}, on=path)
forge("exact-pricing", "least price", pricing(lambda best, second: [second]))
forge("exact-pricing", "no L_i^R", pricing(lambda best, second: [best, (second[0] + 1, second[1])]))
forge("exact-pricing", "no L_i^R; least price", pricing(lambda best, _: [(best[0] - 1, best[1])]))
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
