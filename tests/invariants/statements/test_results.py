"""The statements about what every method, and `bounds`, hands back."""

import pytest

from tapcert.invariants import calls
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.statements.results import EXACT_RESULTS, RESULTS, TWO_APPROX_RESULTS, VALUES
from tests.invariants import worked as w
from tests.invariants.forging import EITHER_WAY, TINY, Forgeries, assert_sides, changed, plus
from tests.invariants.worked import CUT_LP, OPTIMUM, UNIT

BOUND = 16  # Half of 10 + 10 + 11, rounded up.


def by(method):
    return lambda: calls.returned(w.triangle(), method)


def test_the_sides_of_two_approx_are_in_the_problems_unit():
    case = changed(by("two-approx")(), {"result.cost": 23 * UNIT})
    assert_sides(RESULTS, case, ("the bound", BOUND, "<=", OPTIMUM))
    due = ("the cut LP", 23, "<=", 2 * CUT_LP), ("proved bound", 23, "<=", 2 * BOUND)
    assert_sides(TWO_APPROX_RESULTS, case, *due)


def test_the_wide_lp_of_bounds_is_skipped_where_a_mip_priced():
    case = changed(calls.valued(w.triangle()), {"solved.relaxed.wide.by_mip": 1})
    with pytest.raises(OutOfReachError):
        list(VALUES.checks["returned-bounds"](case))


def test_no_link_is_without_its_cost():
    case = changed(by("auto")(), {"result.link_costs": plus([1])})
    with pytest.raises(ValueError, match="longer"):
        list(RESULTS.checks["certified-result"](case))


FORGERIES = Forgeries()
forge = FORGERIES.of(RESULTS, by("auto"))
forge("feasibility", "leaves", {"result.links": [(1, 2)]})
forge("feasibility", "uncoverable", {"result.uncoverable": [(0, 3)]})
forge("feasibility", "the optimum", {"result.lower_bound": plus(TINY)})
for part, path, values in [
    (
        "edges",
        "certificate.instance.edges",
        [lambda edges: edges[1:] + edges[:1], lambda edges: edges[:1] + edges],
    ),
    ("links", "certificate.instance.links", [lambda links: links[::-1], lambda links: links[:2]]),
    ("solution", "link_costs", [lambda costs: costs[::-1]]),
    ("details", "details", [plus(1, at="more")]),
    ("notes", "notes", [plus(("One more.",))]),
    ("verdict", "verdict.valid", [False]),
    ("status", "status", ["feasible", "unknown"]),
    ("method", "method", ["all", "mip"]),
]:
    for value in values:
        forge("certified-result", f"right {part}", {f"result.{path}": value})
for written, given in (0, 1), (1, 0):
    roots = {"result.certificate.instance.root": written, "network.instance.root": given}
    forge("certified-result", "right root", roots)
forge(
    "certified-result",
    "its claim; right status",
    {"result.lower_bound": 0, "result.status": "optimal"},
)
for d in EITHER_WAY:
    forge("certified-result", "its links'", {"result.cost": plus(d)})
    forge("certified-result", "its claim", {"result.lower_bound": plus(d)})

forge = FORGERIES.of(EXACT_RESULTS, by("auto"))
for d in EITHER_WAY:
    forge("ratio-to-optimum", "its bound", {"result.lower_bound": plus(d)})
    forge("ratio-to-optimum", "the optimum", {"solved.optimum.cost": plus(d)})

forge = FORGERIES.of(TWO_APPROX_RESULTS, by("two-approx"))
for solution in [0], [0, 1, 2]:
    forge("returned-cover", "differ", {"result.certificate.solution": solution})
forge("ratio-to-optimum", "the cut LP", {"result.cost": 2 * CUT_LP * UNIT + TINY})
forge("proved-ratio", "proved bound", {"result.cost": 2 * BOUND * UNIT + TINY})
for d in EITHER_WAY:
    forge("proved-ratio", "half its dual", {"result.lower_bound": plus(d)})

forge = FORGERIES.of(VALUES, lambda: calls.valued(w.triangle()))
for name in "cut_lp", "odd_lp", "wide_lp", "optimum":
    for d in EITHER_WAY:
        forge("returned-bounds", name, {f"bounds.{name}": plus(d)})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
