"""The statements about what `rewire` hands back."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tapcert.invariants import calls
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.rewire_results import REWIRE_RESULTS
from tests.invariants import worked as w
from tests.invariants.forging import EITHER_WAY, TINY, Forgeries, assert_sides, changed, plus
from tests.invariants.worked import ALPHA, OPTIMUM, UNIT, within


def by_rewire(root=0):
    return next(calls.by_rewire(Runs(replace(w.PRICED, root=root), 0)))


def test_the_factor_binds_only_the_derandomised_rounding():
    values = {"analysis.value": Fraction(52, 3), "result.lower_bound": 19 * UNIT}
    case = changed(by_rewire(), values | {"result.cost": 23 * UNIT})
    bound = ("c(x)", 19, ">=", 18)
    due = within("* optimum", 23, ALPHA * OPTIMUM), within("proved bound", 23, ALPHA * 19)
    assert_sides(REWIRE_RESULTS, case, bound, *due)
    assert_sides(REWIRE_RESULTS, changed(case, {"randomized": True}), bound)


@pytest.mark.parametrize("invariant", ["printed-factors", "ratio-to-optimum", "proved-ratio"])
def test_the_factor_is_skipped_where_a_mip_priced(invariant):
    case = changed(by_rewire(), {"solved.relaxed.wide.by_mip": 1})
    with pytest.raises(OutOfReachError):
        list(REWIRE_RESULTS.checks[invariant](case))


TRACE = "result.certificate.trace"
UNTRACED = {"result.certificate": lambda old: {key: old[key] for key in old.keys() - {"trace"}}}

FORGERIES = Forgeries()
forge = FORGERIES.of(REWIRE_RESULTS, by_rewire)
forge("returned-cover", "differ", {"result.certificate.solution": [0, 2]})
forge("returned-cover", "of rounding", {"result.details.rounding": "B"})
forge("returned-cover", "of rounding", {"analysis.advantage_of_a": -1})
for d in -1, 1:
    for key in "width", "priced_by_mip":
        forge("returned-cover", f"of {key}", {f"result.details.{key}": plus(d)})
forge("returned-cover", "", on=lambda: by_rewire(root=1))
forge("returned-cover", "any root", {"network.instance.root": None}, on=lambda: by_rewire(root=1))
forge("returned-trace", "traces", UNTRACED)
forge("returned-trace", "run's root", {f"{TRACE}.root": 1})
forge("returned-trace", "randomized", {f"{TRACE}.randomized": True})
forge("returned-trace", "randomized", {"randomized": True})
forge("returned-trace", "lambdas", {f"{TRACE}.subtrees.0.columns.0.lambda": "1/2"})
forge("returned-trace", "local solutions", {"analysis.run.b.chosen.1": frozenset()})
for key in "sources", "x", "z", "matching", "rewired", "a", "b":
    stray = [0, 0, 1] if key in ("sources", "x", "z") else [0, 0]
    for change in plus([stray]), lambda entries: entries[1:]:
        forge("returned-trace", f"run's {key}", {f"{TRACE}.{key}": change})
for d in EITHER_WAY:
    off = {"result.details.factor": lambda factor, d=d: Fraction(factor) + d}
    forge("printed-factors", "the paper's", off)
for copies in 0, 2:
    forge("printed-factors", "give its factor", {"result.notes": lambda n, c=copies: n * c})
forge("printed-factors", "in expectation", {"randomized": True})
forge("printed-factors", "in expectation", {"result.notes": plus(("It holds in expectation.",))})
TOO_DEAR = {"result.cost": (ALPHA * OPTIMUM + TINY) * UNIT}
forge("ratio-to-optimum", "* optimum", TOO_DEAR)
forge("proved-ratio", "proved bound", TOO_DEAR)
forge("proved-ratio", "c(x)", {"analysis.value": plus(TINY)})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
