"""A shard's draws are varied, repeatable and aimed, and its messages are counted once."""

from dataclasses import replace
from fractions import Fraction
from unittest import mock

import pytest

from tapcert import SolverError
from tapcert.fuzzing.campaign import shard as shard_module
from tapcert.fuzzing.campaign.messages import Drawn, Found, Halted, Shard, Shrunk
from tapcert.fuzzing.campaign.results import Results
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.judge import Judgement
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements
from tapcert.fuzzing.shrinking.edits import Editor
from tests.fuzzing.helpers import finding_on

SHARD = Shard(
    1, 0, 60, Requirements(Solver("--solver", "never:run")), DrawLimits(weighted=True), 600, False
)


def messages(shard, verdict=lambda instance, requirements: Judgement([])):
    """Run a shard here, with `verdict` in place of a solver and its judge."""

    def judge(runner, requirements, instance, seed, measure=True):
        runner.slowest = 0.001
        return verdict(instance, requirements)

    sent = []
    with mock.patch.object(shard_module, "judge", judge):
        shard_module.run_shard(shard, sent.append)
    return sent


def smallest(sent):
    return {each.finding.invariant: each.finding.size[0] for each in sent if type(each) is Found}


def test_every_kind_of_instance_turns_up_early_and_within_the_limits():
    sent = messages(replace(SHARD, examples=200))
    assert len({drawn.instance for drawn in sent}) == 200
    assert all(map(DrawLimits(True, max_nodes=24, max_links=80).admit, (d.instance for d in sent)))
    for name in sent[0].cases:
        assert sum(drawn.cases[name] for drawn in sent) >= 5, name


def test_draws_depend_on_the_seed_and_the_shard_alone():
    short = replace(SHARD, examples=15)
    assert messages(short) == messages(short)
    assert messages(short) != messages(replace(short, seed=1))
    assert messages(short) != messages(replace(short, number=2))


def test_the_ratio_is_pushed_up_and_each_slack_down():
    judgement = Judgement([], Fraction(3, 2), slacks={"lemma": Fraction(1, 4)})
    with mock.patch("hypothesis.target") as target:
        messages(replace(SHARD, examples=1), lambda instance, requirements: judgement)
    assert target.mock_calls == [
        mock.call(1.5, label="ratio"),
        mock.call(-0.25, label="slack of lemma"),
    ]


@pytest.mark.parametrize("weighted", [False, True])
def test_the_worst_draw_is_mutated_further_within_the_limits(weighted):
    def verdict(instance, requirements):
        judged.add(instance)
        return Judgement([], Fraction(1 + sum(link.cost for link in instance.links)))

    def recorded(editor, parent, *arguments):
        if (child := mutated(editor, parent, *arguments)) not in judged:
            parents[child] = parent
        return child

    mutated, parents, judged = Editor.mutated, {}, set()
    limits = DrawLimits(weighted, max_links=30)
    shard = replace(
        SHARD, examples=100, limits=limits, requirements=replace(SHARD.requirements, ratio=10**9)
    )
    with (
        mock.patch.object(shard_module, "_ROUND_SIZES", [40]),
        mock.patch.object(Editor, "mutated", recorded),
    ):
        sent = messages(shard, verdict)
    steps = [position for position, each in enumerate(sent) if each.instance in parents]
    assert len(steps) >= 5
    for position in steps:
        worst = max(reversed(sent[:position]), key=lambda each: each.ratio)
        assert parents[sent[position].instance] == worst.instance
    assert len({each.instance for each in sent}) == 100
    assert all(limits.admit(each.instance) for each in sent)


def test_a_fault_met_while_shrinking_another_is_kept_too():
    def verdict(instance, requirements):
        nodes = len(instance.nodes)
        is_minimal = nodes == 4 and len(instance.links) == 1 == instance.links[0].cost
        names = ["large"] * (nodes >= 5) + ["minimal"] * is_minimal
        return Judgement([finding_on(instance, name) for name in names])

    sent = messages(replace(SHARD, examples=10), verdict)
    assert smallest(sent) == {"large": 5, "minimal": 4}
    assert [each.minimal for each in sent if type(each) is Shrunk] == [True, True]


def test_shrinking_keeps_to_the_limit_on_links():
    def verdict(instance, requirements):
        counts.add(len(instance.links))
        return Judgement([finding_on(instance)] * (len(instance.nodes) >= 7))

    counts = set()
    sent = messages(replace(SHARD, examples=30, limits=DrawLimits(max_links=3)), verdict)
    assert (smallest(sent), max(counts)) == ({"covered": 7}, 3)


def test_a_stall_is_not_saved_as_a_smaller_hang():
    def verdict(instance, requirements):
        hangs = len(instance.nodes) >= (
            6 if requirements.seconds == SHARD.requirements.seconds else 4
        )
        return Judgement([finding_on(instance, "hang")] * hangs)

    sent = messages(SHARD, verdict)
    assert smallest(sent) == {"hang": 6}
    assert "hangs" in sent[-1].reason


def test_a_slow_solver_is_shrunk_within_one_budget(monkeypatch):
    clock, hangs = [0], []
    monkeypatch.setattr("tapcert.model.deadline.time", mock.Mock(monotonic=lambda: clock[0]))

    def verdict(instance, requirements):
        seconds = len(instance.links) / 10
        clock[0] += min(seconds, requirements.seconds)
        hangs.extend(clock * (seconds > requirements.seconds))
        return Judgement([finding_on(instance, "hang")] * (seconds > requirements.seconds))

    sent = messages(replace(SHARD, shrink_seconds=30), verdict)
    assert 30 <= clock[0] - hangs[0] <= 30 + 2 * SHARD.requirements.seconds
    sizes = [each.finding.size for each in sent if type(each) is Found]
    assert sizes[-1] < sizes[0]


def test_narrow_limits_end_the_shard():
    drawn, halted = messages(replace(SHARD, limits=DrawLimits(max_nodes=3), examples=500))[-2:]
    assert (len(drawn.instance.nodes), type(halted)) == (3, Halted)


def test_an_error_of_the_fuzzer_is_not_shrunk_as_a_failure():
    verdict = mock.Mock(side_effect=SolverError("broken"))
    with pytest.raises(SolverError, match="broken"):
        messages(SHARD, verdict)
    assert verdict.call_count == 1


def test_a_shard_that_starts_again_is_counted_once(tmp_path):
    def verdict(instance, requirements):
        return Judgement([finding_on(instance)] * (len(instance.nodes) >= 4))

    sent = messages(replace(SHARD, examples=10), verdict)
    results = Results(tmp_path, SHARD.requirements.origin, 0)
    for message in [*sent[:-2], *sent]:
        results.record(SHARD.number, message)
    assert results.summary.examples == sum(type(each) is Drawn for each in sent) == 10
    assert [len(failure.instance.nodes) for failure in results.failures.values()] == [4]
    assert len(list(tmp_path.iterdir())) == 1
