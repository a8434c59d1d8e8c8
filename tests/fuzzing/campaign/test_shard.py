"""A shard's draws are varied, repeatable and aimed, and its messages are counted once."""

from dataclasses import replace
from fractions import Fraction
from unittest import mock

import pytest

from tapcert import SolverError
from tapcert.fuzzing.campaign import shard as hunt
from tapcert.fuzzing.campaign.messages import Drawn, Found, Halted, Shard, Shrunk
from tapcert.fuzzing.campaign.results import Ledger
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.judge import Judgement
from tapcert.fuzzing.judging.requirements import Limits, Terms
from tests.fuzzing.helpers import finding_on

SHARD = Shard(1, 0, 60, Terms(Solver("--solver", "never:run")), Limits(weighted=True), 600, False)


def messages(shard, verdict=lambda instance, terms: Judgement([])):
    """Run a shard here, with `verdict` in place of a solver and its judge."""

    def judge(runner, terms, instance, seed, measure=True):
        runner.slowest = 0.001
        return verdict(instance, terms)

    told = []
    with mock.patch.object(hunt, "judge", judge):
        hunt.hunt(shard, told.append)
    return told


def smallest(told):
    return {each.finding.invariant: each.finding.size[0] for each in told if type(each) is Found}


def test_every_kind_of_instance_turns_up_early_and_within_the_limits():
    told = messages(replace(SHARD, examples=200))
    assert len({drawn.instance for drawn in told}) == 200
    assert all(map(Limits(True, max_nodes=24, max_links=80).admit, (d.instance for d in told)))
    for name in told[0].cases:
        assert sum(drawn.cases[name] for drawn in told) >= 5, name


def test_draws_depend_on_the_seed_and_the_shard_alone():
    short = replace(SHARD, examples=15)
    assert messages(short) == messages(short)
    assert messages(short) != messages(replace(short, seed=1))
    assert messages(short) != messages(replace(short, number=2))


def test_the_ratio_is_pushed_up_and_each_slack_down():
    judgement = Judgement([], Fraction(3, 2), slacks={"lemma": Fraction(1, 4)})
    with mock.patch("hypothesis.target") as target:
        messages(replace(SHARD, examples=1), lambda instance, terms: judgement)
    assert target.mock_calls == [
        mock.call(1.5, label="ratio"),
        mock.call(-0.25, label="slack of lemma"),
    ]


@pytest.mark.parametrize("weighted", [False, True])
def test_the_worst_draw_is_nudged_further_within_the_limits(weighted):
    def verdict(instance, terms):
        return Judgement([], Fraction(1 + sum(link.cost for link in instance.links)))

    limits = Limits(weighted, max_links=30)
    shard = replace(SHARD, examples=100, limits=limits, terms=replace(SHARD.terms, ratio=10**9))
    with mock.patch.object(hunt, "_ROUND_SIZES", [40]):
        told = messages(shard, verdict)
    drawn, nudged = told[:80], told[80:]
    worst = max(each.ratio for each in drawn)
    assert sum(each.ratio > worst * Fraction(9, 10) for each in nudged) >= 10
    assert len({each.instance for each in told}) == 100
    assert all(limits.admit(each.instance) for each in told)


def test_a_fault_met_while_shrinking_another_is_kept_too():
    def verdict(instance, terms):
        nodes = len(instance.nodes)
        is_minimal = nodes == 4 and len(instance.links) == 1 == instance.links[0].cost
        names = ["large"] * (nodes >= 5) + ["minimal"] * is_minimal
        return Judgement([finding_on(instance, name) for name in names])

    told = messages(replace(SHARD, examples=10), verdict)
    assert smallest(told) == {"large": 5, "minimal": 4}
    assert [each.minimal for each in told if type(each) is Shrunk] == [True, True]


def test_shrinking_keeps_to_the_limit_on_links():
    def verdict(instance, terms):
        counts.add(len(instance.links))
        return Judgement([finding_on(instance)] * (len(instance.nodes) >= 7))

    counts = set()
    told = messages(replace(SHARD, examples=30, limits=Limits(max_links=3)), verdict)
    assert (smallest(told), max(counts)) == ({"covered": 7}, 3)


def test_a_stall_is_not_saved_as_a_smaller_hang():
    def verdict(instance, terms):
        hangs = len(instance.nodes) >= (6 if terms.seconds == SHARD.terms.seconds else 4)
        return Judgement([finding_on(instance, "hang")] * hangs)

    told = messages(SHARD, verdict)
    assert smallest(told) == {"hang": 6}
    assert "hangs" in told[-1].reason


def test_a_slow_solver_is_shrunk_within_one_budget(monkeypatch):
    clock, hangs = [0], []
    monkeypatch.setattr("tapcert.model.deadline.time", mock.Mock(monotonic=lambda: clock[0]))

    def verdict(instance, terms):
        seconds = len(instance.links) / 10
        clock[0] += min(seconds, terms.seconds)
        hangs.extend(clock * (seconds > terms.seconds))
        return Judgement([finding_on(instance, "hang")] * (seconds > terms.seconds))

    told = messages(replace(SHARD, shrink_seconds=30), verdict)
    assert 30 <= clock[0] - hangs[0] <= 30 + 2 * SHARD.terms.seconds
    sizes = [each.finding.size for each in told if type(each) is Found]
    assert sizes[-1] < sizes[0]


def test_narrow_limits_end_the_shard():
    drawn, halted = messages(replace(SHARD, limits=Limits(max_nodes=3), examples=500))[-2:]
    assert (len(drawn.instance.nodes), type(halted)) == (3, Halted)


def test_an_error_of_ours_is_not_shrunk_as_a_failure():
    verdict = mock.Mock(side_effect=SolverError("broken"))
    with pytest.raises(SolverError, match="broken"):
        messages(SHARD, verdict)
    assert verdict.call_count == 1


def test_a_shard_that_starts_again_is_counted_once(tmp_path):
    def verdict(instance, terms):
        return Judgement([finding_on(instance)] * (len(instance.nodes) >= 4))

    told = messages(replace(SHARD, examples=10), verdict)
    ledger = Ledger(tmp_path, SHARD.terms.origin, 0)
    for message in [*told[:-2], *told]:
        ledger.enter(SHARD.number, message)
    assert ledger.summary.examples == sum(type(each) is Drawn for each in told) == 10
    assert [len(failure.instance.nodes) for failure in ledger.failures.values()] == [4]
    assert len(list(tmp_path.iterdir())) == 1
