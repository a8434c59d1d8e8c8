import math
from dataclasses import replace
from fractions import Fraction

import pytest

from tapcert import Instance
from tapcert.methods import rewire, two_approx
from tapcert.worst_case import measuring
from tapcert.worst_case.measuring import FailedError
from tapcert.worst_case.records import confirmed
from tests.worst_case.subjects import STAR, TRIANGLE, meter_of

PRICED = Instance(STAR, [(1, 2, 2), (1, 3, 2), (2, 3, 3)], 0)
TINY = Fraction(1, 10**9)


def failure_of(action, *arguments):
    with pytest.raises(FailedError) as raised:
        action(*arguments)
    return raised.value.finding


@pytest.mark.parametrize(
    ("name", "instance", "value"),
    [
        ("cut-gap", TRIANGLE, Fraction(4, 3)),
        ("cut-gap", PRICED, Fraction(8, 7)),
        ("odd-gap", TRIANGLE, 1),
        ("wide-gap", TRIANGLE, 1),
        ("two-approx", Instance(STAR[:2], [(0, 1, 4), (0, 2, 4), (1, 2, 6)], 0), Fraction(4, 3)),
        *((method, PRICED, 1) for method in ("rewire", "auto", "mip")),
    ],
)
def test_values_that_are_known_by_hand(name, instance, value):
    meter = meter_of(name)
    assert confirmed(meter.measure(instance), meter).value == value


def weighted_factor(beta):
    return 2 - 12 * beta / (12 * beta + math.sqrt(144 * beta**2 - 3))


ALPHA = math.sqrt(34) / 4


@pytest.mark.parametrize(
    ("name", "instance", "bound"),
    [
        *((name, PRICED, 2) for name in ("cut-gap", "odd-gap", "two-approx")),
        *((name, TRIANGLE, ALPHA) for name in ("rewire", "wide-gap")),
        *((name, PRICED, weighted_factor(1.5)) for name in ("rewire", "wide-gap")),
        ("reduce", TRIANGLE, ALPHA + (ALPHA + 8) / math.sqrt(17)),
        *((name, PRICED, 1) for name in ("auto", "mip")),
    ],
)
def test_a_value_is_possible_from_one_to_its_proved_bound(name, instance, bound):
    meter, bound = meter_of(name), Fraction(bound)
    meter.require_possible(instance, bound if bound.denominator == 1 else bound - TINY)
    meter.require_possible(instance, Fraction(1))
    for value in (bound + TINY, 1 - TINY):
        finding = failure_of(meter.require_possible, instance, value)
        assert (finding.invariant, finding.comparison.left) == ("proved-bound", value)


def answering(monkeypatch, method, cover):
    run = method.run
    monkeypatch.setattr(
        method, "run", lambda problem, options: replace(run(problem, options), cover=cover(problem))
    )


@pytest.mark.parametrize(
    ("cover", "invariant"),
    [
        (lambda problem: list(range(len(problem.costs))), "proved-bound"),
        (lambda problem: [], "feasibility"),
        (lambda problem: 1 / 0, "crash"),
    ],
)
def test_a_broken_method_is_a_failure(monkeypatch, cover, invariant):
    answering(monkeypatch, two_approx, cover)
    instance = Instance(STAR[:2], [(1, 2), (0, 1), (0, 2)], 0)
    assert failure_of(meter_of("two-approx").measure, instance).invariant == invariant


@pytest.mark.parametrize("name", ["auto", "rewire", "cut-gap"])
def test_running_out_of_time_is_a_hang_and_not_a_ratio(name):
    assert failure_of(meter_of(name, timeout=1e-9).measure, TRIANGLE).invariant == "hang"


def test_a_record_is_judged_by_what_solve_returns(monkeypatch):
    meter = meter_of("rewire")
    reading = meter.measure(TRIANGLE)
    answering(monkeypatch, rewire, lambda problem: [0, 1, 2])
    assert failure_of(confirmed, reading, meter).invariant in {"proved-bound", "crash"}


def test_a_value_that_bounds_does_not_confirm_is_no_record(monkeypatch):
    monkeypatch.setattr(measuring, "_cut_lp", lambda *given: {0: Fraction(5, 4)})
    meter = meter_of("cut-gap")
    finding = failure_of(confirmed, meter.measure(TRIANGLE), meter)
    assert finding.invariant == "recomputed"
    assert (finding.comparison.left, finding.comparison.right) == (Fraction(4, 3), Fraction(8, 5))
