"""The statements about the reduction's loop."""

import math
from fractions import Fraction

import pytest

from tapcert.invariants.statements.reductions import REDUCTIONS
from tests.invariants import worked as w
from tests.invariants.forging import TINY, Forgeries, assert_sides, changed, comparisons, plus
from tests.invariants.worked import ALPHA, CUT_LP, HALF, OPTIMUM, within

SIDE = math.ceil(OPTIMUM / ALPHA)


def reduced():
    """The triangle is one piece. Its row is also listed as a cut, and M repeats a link of L_1."""
    case = w.triangle().reductions[0]
    cut = {"run.cuts": case.run.covers, "cut_optima": [case.optimum], "run.heavy_cover": [0]}
    return changed(case, cut)


def test_the_sides_with_an_oracle_cut():
    factor = w.reduction_factor(ALPHA, 17)
    assert_sides(
        REDUCTIONS,
        reduced(),
        ("a load", 1, ">=", 1),
        ("from below", HALF, ">=", 0),
        ("from above", HALF, "<=", 1),
        within("alpha * its row's", OPTIMUM, ALPHA * SIDE),
        ("one less", OPTIMUM, ">=", math.floor(ALPHA * (SIDE - 1)) + 1),
        ("x of a piece", CUT_LP, ">=", SIDE),
        ("its piece's optimum", SIDE, "<=", OPTIMUM),
        ("c(x), the optimum", CUT_LP, "<=", OPTIMUM),
        within("alpha * x", OPTIMUM, ALPHA * CUT_LP),
        ("factor * c(x)", 10 + OPTIMUM, "<=", factor * CUT_LP),
        ("factor * optimum", OPTIMUM, "<=", factor * OPTIMUM),
    )
    assert all(each.holds for each in comparisons(REDUCTIONS, reduced()))


@pytest.mark.parametrize("missing", ["cut_optima", "run.covers"])
def test_no_cut_or_piece_is_passed_over(missing):
    with pytest.raises(ValueError, match="shorter"):
        list(comparisons(REDUCTIONS, changed(reduced(), {missing: []})))


FORGERIES = Forgeries()
forge = FORGERIES.of(REDUCTIONS, reduced)
forge("free-links", "taken first; the taken links", {"free": [0]})
forge("free-links", "the free links; the reduction got", {"whole.costs.0": 0})
forge("free-links", "the reduction got", {"run.problem.costs.2": plus(1)})
forge("oracle-cuts", "a load", {"run.x.0": HALF - TINY})
forge("oracle-cuts", "a load; from below", {"run.x": {0: 1, 1: 1, 2: -TINY}})
forge("oracle-cuts", "from above; c(x), the optimum", {"run.x": {0: 1 + TINY, 1: 1}})
forge("oracle-cuts", "c(x), the optimum", {"run.x": {0: 1, 1: 1, 2: TINY}})
forge("oracle-cuts", "its piece's optimum", {"cut_optima.0.cost": SIDE - 1})
for invariant, row in ("oracle-cuts", "run.cuts.0"), ("piece-covers", "run.covers.0"):
    forge(invariant, "out of a row", {f"{row}.row_links": [0, 1]})
    forge(invariant, "alpha * its row's", {f"{row}.right_side": SIDE - 1})
    forge(invariant, "one less", {f"{row}.right_side": SIDE + 1})
    forge(invariant, "one less; x of a piece", {f"{row}.right_side": math.ceil(CUT_LP)})
    part = f"{row}.rounding.point.instance.problem"
    forge("pieces-are-rewired", "the tree that", {f"{row}.edges": [1, 2]})
    forge("pieces-are-rewired", "wrong bridge or cost", {f"{part}.costs.2": plus(1)})
    forge("pieces-are-rewired", "sampled", {f"{row}.rounding.randomized": True})
    forge("pieces-are-rewired", "out of L_i", {f"{row}.links": [0, 2]})
forge("piece-covers", "a piece's row", {"run.covers.0.edges": [1, 2]})
forge("piece-covers", "uncovered; one less", {"run.covers.0.links": [2]})
forge("piece-covers", "alpha * x; x of a piece", {"run.x": {0: Fraction(SIDE - 1, 10)}})
for d in -1, 1:
    forge("reduction-factor", "asked for", {"run.k": plus(d)})
forge("reduction-factor", "out of M", {"run.links": [0]})
forge("reduction-factor", "factor * c(x)", {"factor": (10 + OPTIMUM) / CUT_LP - TINY})
forge("reduction-factor", "factor * c(x); factor * optimum", {"factor": 1 - TINY})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
