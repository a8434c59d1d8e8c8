"""The statements about what `reduce` hands back."""

from tapcert.invariants import calls
from tapcert.invariants.statements.reduce_results import REDUCE_RESULTS
from tests.invariants import worked as w
from tests.invariants.forging import EITHER_WAY, TINY, Forgeries, assert_sides, changed, plus
from tests.invariants.worked import OPTIMUM, UNIT

FACTOR = w.reduction_factor(w.ALPHA, 17)


def by_reduce():
    return next(calls.by_reduce(w.triangle()))


def test_the_cost_is_held_against_the_factor_for_k():
    case = changed(by_reduce(), {"result.cost": 23 * UNIT})
    assert_sides(REDUCE_RESULTS, case, ("factor * optimum", 23, "<=", FACTOR * OPTIMUM))


FORGERIES = Forgeries()
forge = FORGERIES.of(REDUCE_RESULTS, by_reduce)
forge("returned-cover", "differ", {"result.certificate.solution": [0, 2]})
for key in "k", "pieces", "pieces_rewired", "heavy_edges", "oracle_cuts", "priced_by_mip":
    for d in -1, 1:
        forge("returned-cover", f"of {key} in", {f"result.details.{key}": plus(d)})
forge("printed-factors", "give its factor", {"result.notes": ()})
forge("ratio-to-optimum", "factor * optimum", {"result.cost": FACTOR * OPTIMUM * UNIT + TINY})
forge("proved-ratio", "proved_ratio", {"result.cost": 23 * UNIT})
forge("proved-ratio", "", {"result.cost": 23 * UNIT, "result.details.proved_ratio": "23/21"})
for d in EITHER_WAY:
    forge("printed-factors", "the paper's", {"result.details.factor": FACTOR + d})
    forge("proved-ratio", "the optimum", {"solved.optimum.cost": plus(d)})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
