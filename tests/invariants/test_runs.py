"""What docs/paper-map.md says is run on each draw is run."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from tapcert import Instance, solve
from tapcert.invariants import audit, calls, runs
from tapcert.invariants.runs import Runs
from tapcert.rewiring.roundings.derandomisation import sample
from tests.invariants import worked as w
from tests.invariants.forging import changed
from tests.invariants.worked import links
from tests.problems import TRIANGLE, in_preorder

FORK = in_preorder([0, 1, 1, 0], links("23 04 01"))


def test_the_second_point_is_the_mean_of_three_optima():
    run = Runs(TRIANGLE, 0)
    optimum, mixed = run.points
    total = sum((Counter(each.point.x) for each in run.perturbed), Counter(optimum.x))
    assert (optimum.found, mixed.x) == (run.wide.point, {s: x / 3 for s, x in total.items()})
    assert mixed.x != optimum.x
    assert run.relaxed.perturbed == run.perturbed


def test_costs_are_multiplied_by_4_to_12_as_the_seed_says():
    instance = Instance([(0, 1)], [(0, 1, cost) for cost in (0, 1, 5)] * 60)

    def costs(seed):
        return Runs(instance, seed).perturbed[0].point.instance.problem.costs

    drawn = costs(0)
    assert drawn == costs(0) != costs(1)
    assert {*drawn[0::3]} == {*drawn[1::3]} == {c / 5 for c in drawn[2::3]} == set(range(4, 13))


def test_both_points_are_rounded_both_ways():
    run = changed(Runs(TRIANGLE, 5), {"points": [w.square().point, w.worked().point]})
    for point, plain, sampled in zip(run.points, run.derandomised, run.sampled, strict=True):
        assert (plain.run.point, plain.run.randomized) == (point.found, False)
        assert sampled.run.b.chosen == sample(point.found, random.Random(5))


@pytest.mark.parametrize(("leaves", "ks"), [(9, [17, 10**6]), (10, [17, 10**6]), (11, [17])])
def test_the_huge_k_runs_up_to_ten_leaves(leaves, ks):
    star = in_preorder([0] * leaves, [(0, v + 1) for v in range(leaves)])
    assert [each.run.k for each in Runs(star, 0).reductions] == ks


def test_the_decomposition_is_tried_at_a_random_k_and_at_both_thresholds():
    own, mixed, heavy, light = Runs(FORK, 0).decompositions
    assert (own.k, heavy.k, light.k) == (17, 4**2, 1)
    assert mixed.k in runs.RANDOM_KS
    assert list(runs.RANDOM_KS) == list(range(1, 41))


def test_the_decomposition_is_tried_at_an_averaged_point(monkeypatch):
    monkeypatch.setattr(runs, "_perturbed", lambda p, _: changed(p, {"costs": [1, 1, 9]}))
    own, mixed, *_ = w.triangle().decompositions
    assert own.x == dict.fromkeys(range(3), w.HALF)
    assert mixed.x == {0: Fraction(3, 4), 1: Fraction(3, 4), 2: Fraction(1, 4)}


@pytest.mark.parametrize("outcomes", [1, 2])
def test_every_method_is_called_and_sampling_where_it_has_a_choice(outcomes, monkeypatch):
    asked, run = [], changed(Runs(TRIANGLE, 5), {"sampled.0.sample_count": outcomes})

    def spy(instance, *, method, time_limit, **options):
        asked.append((method, options))
        assert (instance, time_limit) == (TRIANGLE, 60)
        return solve(instance, method=method, **options)

    monkeypatch.setattr(calls, "solve", spy)
    monkeypatch.setattr(audit, "Runs", lambda *_: run)
    outcome, sampled = audit.audit(TRIANGLE), outcomes - 1
    assert asked == [
        ("rewire", {}),
        *[("rewire", {"randomized": True, "seed": 5})] * sampled,
        ("reduce", {}),
        ("reduce", {"k": 10**6}),
        *((method, {}) for method in ("two-approx", "auto", "mip")),
    ]
    extra = {"rewire sampled", "reduce varied", *["rewire varied"] * sampled}
    assert (outcome.violations, outcome.certificates.keys()) == ([], {*dict(asked), *extra})
    traced = outcome.certificates["rewire sampled"]["trace"]["x"]
    assert {(u, v): Fraction(x) for u, v, x in traced} == run.points[1].x


def subjects_of_each_suite(run, monkeypatch):
    seen = {suite: [] for suite in audit.SUITES}
    monkeypatch.setattr(audit, "Runs", lambda *_: run)
    monkeypatch.setattr(audit.Audit, "check", lambda _, suite, given: seen[suite].extend(given))
    assert audit.audit(run.network.instance).violations == []
    return seen


@pytest.mark.parametrize(
    ("given", "unit", "weighted"),
    [((3, 3, 3), True, True), ((3, 3, 4), False, True), ((0, 3, 3), False, False)],
)
def test_the_costs_decide_which_guarantees_apply(given, unit, weighted, monkeypatch):
    priced = [(*ends, cost) for ends, cost in zip(links("12 13 23"), given, strict=True)]
    run = Runs(in_preorder([0] * 3, priced), 0)
    seen, both = subjects_of_each_suite(run, monkeypatch), run.derandomised
    assert (seen[audit.POINTS], seen[audit.GUARANTEES]) == (run.points, both)
    assert seen[audit.UNIT_GUARANTEES] == both * unit
    assert seen[audit.WEIGHTED_GUARANTEES] == both * weighted


def test_every_run_and_result_reaches_its_suite(monkeypatch):
    counts = {"sampled.0.sample_count": 1, "sampled.1.sample_count": 2}
    run = changed(Runs(Instance(FORK.edges, FORK.links), 0), counts)
    seen = subjects_of_each_suite(run, monkeypatch)
    assert [case.problem for case in seen[audit.CONTRACTIONS]] == [
        run.network.problem,
        run.wide_instance.problem,
    ]
    assert seen[audit.ROUNDINGS] == [*run.derandomised, run.sampled[1]]
    assert (seen[audit.DECOMPOSITIONS], seen[audit.REDUCTIONS]) == (
        run.decompositions,
        run.reductions,
    )
    methods = ["rewire", "reduce", "reduce", "two-approx", "auto", "mip"]
    assert [case.method for case in seen[audit.RESULTS]] == methods
    assert all(seen.values())
