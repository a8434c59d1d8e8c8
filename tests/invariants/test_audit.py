"""The audit's own bookkeeping, and the page that maps the paper to it."""

import re
import sys
from dataclasses import is_dataclass
from fractions import Fraction
from pathlib import Path

import pytest

from tapcert import Instance
from tapcert.invariants import calls, runs
from tapcert.invariants.audit import INVARIANTS, Audit, audit
from tapcert.invariants.comparison import at_least, at_most, at_most_over_root, equal
from tapcert.invariants.connectivity.audit import invariants_of
from tapcert.invariants.reference import OutOfReachError, optima
from tapcert.invariants.suite import Suite
from tapcert.rewiring.wide_lp import column_generation
from tapcert.rewiring.wide_lp.mip_pricing import MipPricer
from tests.invariants.forging import changed
from tests.problems import TRIANGLE

ROOT = Path(__file__).parents[2]
FAR_APART = Instance(TRIANGLE.edges, [(1, 2, 10**17), (1, 3, 10**17 + 1), (2, 3, 1)])


@pytest.mark.parametrize(
    ("comparison", "slack"),
    [
        (at_most("", 1, Fraction(3, 2)), Fraction(1, 2)),
        (at_least("", 1, 3), -2),
        (equal("", 3, 1), -2),
        (equal("", 1, 3), -2),
        (at_most_over_root("", 3, 7, 5), 49 - 45),
        (at_most_over_root("", 1, 2, 4), 0),
        (at_most_over_root("", 1, 2, 5), -1),
        (at_most_over_root("", -9, 2, 5), 4),
    ],
)
def test_the_slack_is_negative_exactly_when_a_comparison_fails(comparison, slack):
    assert (comparison.slack, comparison.holds) == (slack, slack >= 0)


def test_a_float_cannot_decide():
    for sides in (0.5, 1), (1, 1.5):
        with pytest.raises(TypeError, match="only integers and fractions"):
            at_most("a float", *sides)


def test_an_invariant_keeps_its_first_violation_and_its_least_slack():
    suite, result = Suite(), Audit()
    suite.invariant("small")(lambda number: [at_most("the number", number, 3)])
    result.check(suite, [1, 4, 9])
    assert [v.message for v in result.violations] == ["the number: expected 4 <= 3"]
    assert result.slacks == {"small": -6}


def test_every_invariant_compares_something_on_a_triangle():
    result = audit(TRIANGLE)
    assert result.checked == set(INVARIANTS) - {"certificate", "crash"}
    assert result == audit(TRIANGLE, seed=0)


def test_an_exception_is_a_violation(monkeypatch):
    monkeypatch.setattr(runs, "solve_wide_lp", lambda *given: 1 / 0)
    [violation] = audit(TRIANGLE).violations
    assert (violation.invariant, violation.message) == (
        "crash",
        "ZeroDivisionError: division by zero",
    )


def test_a_comparison_without_a_reference_is_counted_as_skipped():
    def check(number):
        yield at_most("the number", number, 3)
        raise OutOfReachError

    suite, result = Suite(), Audit()
    suite.invariant("small")(check)
    result.check(suite, [1])
    assert (result.checked, result.skipped, result.violations) == ({"small"}, {"small"}, [])


def test_costs_beyond_python_mip_are_held_against_brute_force():
    result = audit(FAR_APART)
    assert (result.skipped, result.violations, result.ratio) == ({"oracle"}, [], 1)
    assert "ratio-to-optimum" in result.checked


def test_with_no_oracle_at_all_auto_does_not_stand_in(monkeypatch):
    monkeypatch.setattr(optima, "MOST_STEPS", 0)
    result = audit(FAR_APART)
    assert {"ratio-to-optimum", "relaxations", "feasibility"} <= result.skipped
    assert (result.violations, result.ratio) == ([], None)
    assert "oracle brute-forced" not in result.cases


UNUSUAL = {
    "no bridge": Instance([(0, 1), (1, 2), (2, 0)], [(0, 1, 3)]),
    "one node": Instance([], [], nodes=[0]),
    "all free": Instance(TRIANGLE.edges, [(1, 2, 0), (2, 3, 0)]),
    "parallel": Instance([(0, 1), (0, 1), (1, 2), (1, 3)], [(2, 3, 2), (3, 2, 2), (2, 3, 1)]),
    "named": Instance([("b", "a"), ("a", "c")], [("c", "b", "0.1"), ("a", "b", "1/3")], root="c"),
}


@pytest.mark.parametrize("instance", UNUSUAL.values(), ids=UNUSUAL)
def test_an_unusual_network_raises_no_false_alarm(instance):
    result = audit(instance)
    assert (result.violations, result.skipped) == ([], set())


def test_pricing_by_a_mip_raises_no_false_alarm(monkeypatch):
    monkeypatch.setattr(column_generation, "TablePricer", MipPricer)
    result = audit(FAR_APART)
    assert result.violations == []
    assert {
        "relaxations",
        "column-generation",
        "printed-factors",
        "returned-bounds",
    } <= result.skipped


def test_the_slack_leaves_out_equalities_and_zero_against_zero():
    suite, result = Suite(), Audit()
    suite.invariant("equal")(lambda _: [equal("", 1, 1), at_most("", 0, 0)])
    suite.invariant("left")(lambda _: [at_least("", 2, 0)])
    suite.invariant("right")(lambda _: [at_most("", 0, 3), at_most("", 0, 4)])
    result.check(suite, [None])
    assert result.slacks == {"left": 2, "right": 3}


def test_the_ratio_is_that_of_rewire_with_default_options(monkeypatch):
    honest = next(calls.by_rewire(runs.Runs(TRIANGLE, 0)))
    dearer = changed(honest, {"result.cost": Fraction(7)})
    monkeypatch.setattr(calls, "by_rewire", lambda _: [dearer, honest])
    assert audit(TRIANGLE).ratio == Fraction(7, 2)


def test_no_check_can_rebind_what_later_checks_read():
    modules = [m for name, m in sys.modules.items() if name.startswith("tapcert.invariants.")]
    records = {each for m in modules for each in vars(m).values() if isinstance(each, type)}
    ours = (r for r in records if is_dataclass(r) and r.__module__.startswith("tapcert.invariants"))
    assert [record for record in ours if not record.__dataclass_params__.frozen] == [Audit]


def test_the_map_names_every_invariant_and_only_real_files():
    rows = [line.split("|") for line in (ROOT / "docs/paper-map.md").read_text().splitlines()]
    code, names = (
        [n for r in rows if len(r) == 6 for n in re.findall("`(.+?)`", r[i])] for i in (3, 4)
    )
    assert set(names) == {*INVARIANTS, *invariants_of(4)}
    assert [file for file in code if not (ROOT / "tapcert" / file).is_file()] == []
