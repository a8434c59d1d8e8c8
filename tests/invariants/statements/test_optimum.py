"""The statements about the optimum."""

import pytest

from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.statements import optimum
from tapcert.invariants.statements.optimum import OPTIMA
from tapcert.rewiring.wide_lp.completions import Completions
from tests.invariants import worked as w
from tests.invariants.forging import TINY, Forgeries, assert_sides, changed, plus
from tests.invariants.worked import CUT_LP, OPTIMUM

BY_HALVES = 10 + 10 + 11


def solved():
    return w.triangle().solved


def test_the_sides_when_all_four_values_differ():
    assert_sides(
        OPTIMA,
        changed(solved(), {"relaxed.odd.value": 19, "optimum.by_mip": [0, 2]}),
        ("the cut LP, the odd LP", CUT_LP, "<=", 19),
        ("the odd LP, the k-wide LP", 19, "<=", OPTIMUM),
        ("the k-wide LP, the optimum", OPTIMUM, "<=", 10 + 12),
        ("its dual", 10 + 11, "<=", BY_HALVES),
        ("twice the cut LP", BY_HALVES, "<=", 2 * CUT_LP),
    )


def test_completions_are_skipped_where_a_mip_priced():
    case = changed(solved(), {"relaxed.wide.by_mip": 1})
    with pytest.raises(OutOfReachError):
        list(OPTIMA.checks["shadow-minimal-optimum"](case))


FORGERIES = Forgeries()
forge = FORGERIES.of(OPTIMA, solved)
forge("oracle", "uncovered; brute force", {"optimum.by_mip": [2]})
forge("oracle", "brute force", {"optimum.by_mip": [0, 2]})
forge("relaxations", "the cut LP", {"relaxed.cut.value": OPTIMUM + TINY})
forge("relaxations", "the odd LP, the k-wide", {"relaxed.odd.value": OPTIMUM + TINY})
forge("relaxations", "the optimum", {"optimum.cost": OPTIMUM - 1})
for half_of_the_excuse in {"relaxed.wide.by_mip": 1}, {"optimum.by_mip": None}:
    forge("relaxations", "the optimum", half_of_the_excuse | {"optimum.cost": OPTIMUM - 1})
forge("up-link-cover", "its dual", {"by_up_links.links": [0, 1, 2]})
forge("up-link-cover", "twice", {"relaxed.cut.value": BY_HALVES * w.HALF - TINY})
for d in -1, 1:
    forge("up-link-cover", "by halves", {"by_up_links.duals.1": plus(d)})
    forge("shadow-minimal-optimum", "the cost", {"optimum.cost": plus(d)})
for words, target, fault in [
    ("still be shortened", (optimum, "_trimmed"), lambda tree, link, others: [link]),
    ("lost; the cost", (optimum, "_trimmed"), lambda *_: []),
    ("miss; the cost", (Completions, "complete"), lambda *_: []),
    ("clashes; the cost", (Completions, "complete"), lambda _, ends: [(0, v) for v in ends or [2]]),
]:
    forge("shadow-minimal-optimum", words, {target: fault})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
