"""Runs one shard: it draws, judges and shrinks, and reports each step at once."""

import random
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial

import hypothesis

from tapcert.fuzzing.campaign.messages import Drawn, Found, Halted, Message, Shard, Shrunk
from tapcert.fuzzing.drawing.engine import StopSearch, search
from tapcert.fuzzing.drawing.sources import draws_for
from tapcert.fuzzing.drawing.traits import traits
from tapcert.fuzzing.finding import Finding, Key
from tapcert.fuzzing.isolation.answers import HANG
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.judge import Judgement, judge
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements
from tapcert.fuzzing.shrinking.edits import Editor
from tapcert.fuzzing.shrinking.graph_edits import GraphEditor, MultigraphEditor
from tapcert.fuzzing.shrinking.shrinker import Shrinker
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.instance import Instance

_ROUND_SIZES = range(40, 201)
_MOST_DEATHS = 20
_LEAST_SHORT_TIMEOUT = 0.25
_SHORT_TIMEOUT_FACTOR = 5
_TRIAL_SHARE = 0.2
_LARGEST_SCORE = Fraction(10**100)


def run_shard(shard: Shard, send: Callable[[Message], None]) -> None:
    with closing(Runner(shard.requirements.solver)) as runner:
        _ShardRun(shard, runner, send).run()


class _ShardRun:
    def __init__(self, shard: Shard, runner: Runner, send: Callable[[Message], None]) -> None:
        self._shard, self._runner, self._send = shard, runner, send
        self._requirements = shard.requirements
        self._builtin = shard.requirements.solver is None
        self._draws = draws_for(shard.requirements, shard.limits)
        self._editor = _editor_for(shard.requirements, shard.limits)
        self._worst: tuple[Fraction, Instance] | None = None
        self._seen: set[Instance] = set()
        self._known = set(shard.shrunk)
        self._pending: dict[Key, Finding] = {}
        self._shrinker: Shrinker | None = None
        self._shrink_end = NEVER
        self._deaths = 0

    def run(self) -> None:
        """Replay saved failures, then draw in rounds. Every other round aims at a high ratio."""
        self._replay()
        strategy = self._draws.mixture()
        seeds = random.Random(f"{self._shard.seed}/{self._shard.number}")
        size = min(max(self._shard.examples // 2, _ROUND_SIZES[0]), _ROUND_SIZES[-1])
        targeted = False
        while not (reason := self._reason_to_halt()) and len(self._seen) < self._shard.examples:
            before = len(self._seen)
            search(strategy, self._fails, size, seeds.getrandbits(64), targeted=targeted)
            self._shrink_pending()
            if len(self._seen) == before:
                reason = "the limits allow few other instances"
                break
            if targeted and self._ratio_is_unbroken():
                self._hill_climb(size // 2, random.Random(len(self._seen) + self._shard.seed))
            targeted = not targeted
        if reason:
            self._send(Halted(reason))

    def _ratio_is_unbroken(self) -> bool:
        is_broken = any(invariant == "ratio" for invariant, _ in self._known)
        return not self._builtin and self._requirements.ratio is not None and not is_broken

    def _hill_climb(self, steps: int, rng: random.Random) -> None:
        """Mutate the draw with the highest ratio, in smaller steps than Hypothesis can take."""
        limits = self._shard.limits
        most_cost = limits.most_cost if limits.weighted else 1
        for _ in range(steps):
            if self._worst is None or self._is_over() or self._pending:
                break
            mutated = self._editor.mutated(self._worst[1], rng, most_cost)
            if mutated not in self._seen and len(mutated.links) <= self._draws.most_links:
                self._examine(mutated)
        self._shrink_pending()

    def _is_over(self) -> bool:
        return len(self._seen) == self._shard.examples or bool(self._reason_to_halt())

    def _reason_to_halt(self) -> str | None:
        if self._shard.keep_going:
            return None
        who = "property" if self._requirements.is_property else "solver"
        if any(invariant == HANG for invariant, _ in self._known):
            return f"the {who} hangs, and each hang is dear (--keep-going goes on)"
        if self._deaths >= _MOST_DEATHS:
            return f"the {who}'s process died on {_MOST_DEATHS} draws (--keep-going goes on)"
        return None

    def _replay(self) -> None:
        for instance, seed in self._shard.replays:
            for finding in judge(self._runner, self._requirements, instance, seed).findings:
                self._report_if_new(finding)
        self._shrink_pending()

    def _fails(self, instance: Instance) -> bool:
        """Judge a draw for Hypothesis. After a failure, its draws are candidates for shrinking."""
        if self._shrinker is not None:
            return self._shrinker.consider(instance)
        if self._is_over():
            raise StopSearch
        if instance not in self._seen:
            _score(self._examine(instance))
        if self._pending:
            self._shrinker = self._next_shrinker()
        return self._shrinker is not None

    def _examine(self, instance: Instance) -> Judgement:
        deaths = self._runner.deaths
        judgement = judge(self._runner, self._requirements, instance, self._shard.seed)
        self._deaths += self._runner.deaths > deaths
        self._seen.add(instance)
        ratio, slacks, certificate = judgement.ratio, judgement.slacks, judgement.certificate
        cases = self._cases(instance, judgement)
        # The findings go first, so that no ending can count a draw and miss its failure.
        for finding in judgement.findings:
            self._report_if_new(finding)
        unchecked = judgement.unreached, judgement.skipped
        self._send(Drawn(len(self._seen), instance, ratio, cases, slacks, certificate, *unchecked))
        if ratio is not None and ratio > 1 and (self._worst is None or ratio >= self._worst[0]):
            self._worst = ratio, instance
        return judgement

    def _cases(self, instance: Instance, judgement: Judgement) -> dict[str, bool]:
        connectivity = self._requirements.connectivity
        if not self._builtin:
            weighted = self._shard.limits.weighted
            found = traits(instance, weighted=weighted, connectivity=connectivity)
            return found | dict.fromkeys(judgement.cases, True)
        from tapcert.invariants.cases import CASES
        from tapcert.invariants.connectivity.cases import CASES as GRAPH_CASES

        names = CASES if connectivity is None else GRAPH_CASES
        return {name: name in judgement.cases for name in names}

    def _report_if_new(self, finding: Finding) -> None:
        if finding.key not in self._known:
            self._known.add(finding.key)
            self._pending[finding.key] = finding
            self._send(Found(finding))

    def _next_shrinker(self) -> Shrinker:
        finding = next(iter(self._pending.values()))
        self._shrink_end = Deadline(self._shard.shrink_seconds)
        if finding.invariant != HANG:
            return self._shrinker_of(finding.key, self._requirements, self._shrink_end)
        trial = self._shrink_end.share(_TRIAL_SHARE)
        return self._shrinker_of(finding.key, self._with_short_timeout(), trial)

    def _with_short_timeout(self) -> Requirements:
        """Allow only a few times the slowest answer so far, as each hang costs a whole timeout."""
        if self._runner.slowest is None:
            return self._requirements
        timeout = max(_LEAST_SHORT_TIMEOUT, _SHORT_TIMEOUT_FACTOR * self._runner.slowest)
        return replace(self._requirements, timeout=min(self._requirements.seconds, timeout))

    def _shrinker_of(self, key: Key, requirements: Requirements, deadline: Deadline) -> Shrinker:
        finding = self._pending[key]
        return Shrinker(finding, partial(self._probe, finding, requirements), deadline)

    def _probe(
        self, sought: Finding, requirements: Requirements, instance: Instance
    ) -> Finding | None:
        """Return the sought failure on this instance, if it occurs there.

        Findings are reported only under the campaign's full timeout.
        """
        # An edit may add links to keep an instance feasible.
        if len(instance.links) > max(self._draws.most_links, len(sought.instance.links)):
            return None
        measure = sought.invariant == "ratio"
        judgement = judge(self._runner, requirements, instance, sought.seed, measure=measure)
        findings = judgement.findings
        again = next((finding for finding in findings if finding.key == sought.key), None)
        if requirements.seconds == self._requirements.seconds:
            for finding in findings:
                self._report_if_new(finding)
            if again is not None:
                self._pending[again.key] = again
                self._send(Found(again))
        return again

    def _shrink_pending(self) -> None:
        """Shrink every pending finding, including those that turn up while shrinking another."""
        while self._pending:
            shrinker, self._shrinker = self._shrinker or self._next_shrinker(), None
            minimal, best = self._finish(shrinker), shrinker.best
            if best.invariant == HANG:
                minimal = self._finish_hang(best)
            del self._pending[best.key]
            self._send(Shrunk(best.key, minimal))

    def _finish_hang(self, trial: Finding) -> bool:
        """Finish shrinking a hang, and return whether that ended in time.

        A short timeout is quick, but can mistake a slow answer for a hang. So each result is
        confirmed under the full timeout, and if that fails the shrinking is repeated under it.
        """
        if self._hangs_at_full_timeout(trial):
            shrinker = self._shrinker_of(trial.key, self._with_short_timeout(), self._shrink_end)
            minimal = self._finish(shrinker)
            if self._hangs_at_full_timeout(shrinker.best):
                return minimal
        return self._finish(self._shrinker_of(trial.key, self._requirements, self._shrink_end))

    def _hangs_at_full_timeout(self, hang: Finding) -> bool:
        is_reported = hang is self._pending[hang.key]
        return is_reported or self._probe(hang, self._requirements, hang.instance) is not None

    def _finish(self, shrinker: Shrinker) -> bool:
        return shrinker.finish(self._editor, self._draws.smaller_than)


def _editor_for(requirements: Requirements, limits: DrawLimits) -> Editor:
    builtin = requirements.solver is None
    if requirements.connectivity is None:
        return Editor(limits.parallel_links or builtin, limits.least_cost)
    if builtin:
        return MultigraphEditor(True, limits.least_cost)
    return GraphEditor(limits.parallel_links, limits.least_cost, requirements.connectivity)


def _score(judgement: Judgement) -> None:
    """Steer Hypothesis toward a higher ratio and less slack."""
    # A ratio of 1 or a slack of 0 gives Hypothesis no direction, and only makes its draws alike.
    if judgement.ratio is not None and judgement.ratio > 1:
        hypothesis.target(float(min(judgement.ratio, _LARGEST_SCORE)), label="ratio")
    for name, slack in judgement.slacks.items():
        if slack > 0:
            hypothesis.target(-float(min(slack, _LARGEST_SCORE)), label=f"slack of {name}")
