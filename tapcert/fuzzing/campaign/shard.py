"""What a worker does with a shard: draw, judge, shrink, and tell of each step at once."""

import random
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial

import hypothesis

from tapcert.fuzzing.campaign.messages import Drawn, Found, Halted, Message, Shard, Shrunk
from tapcert.fuzzing.drawing.engine import Enough, search
from tapcert.fuzzing.drawing.mixture import largest, mixture, smaller_than
from tapcert.fuzzing.drawing.traits import traits
from tapcert.fuzzing.finding import Finding, Key
from tapcert.fuzzing.isolation.answers import HANG
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.judge import Judgement, judge
from tapcert.fuzzing.judging.requirements import Terms
from tapcert.fuzzing.shrinking.edits import Editor
from tapcert.fuzzing.shrinking.shrinker import Shrinker
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.instance import Instance

_ROUND_SIZES = range(40, 201)
_MOST_DEATHS = 20
_LEAST_PATIENCE = 0.25
_PATIENCE_FACTOR = 5
_TRIAL_SHARE = 0.2
_LARGEST_SCORE = Fraction(10**100)


def hunt(shard: Shard, tell: Callable[[Message], None]) -> None:
    with closing(Runner(shard.terms.solver)) as runner:
        _Hunt(shard, runner, tell).run()


class _Hunt:
    def __init__(self, shard: Shard, runner: Runner, tell: Callable[[Message], None]) -> None:
        self._shard, self._runner, self._tell = shard, runner, tell
        self._ours = shard.terms.solver is None
        self._editor = Editor(shard.limits.parallel_links or self._ours, shard.limits.least_cost)
        _, self._most_links = largest(shard.limits, ours=self._ours)
        self._worst: tuple[Fraction, Instance] | None = None
        self._seen: set[Instance] = set()
        self._known = set(shard.settled)
        self._pending: dict[Key, Finding] = {}
        self._shrinker: Shrinker | None = None
        self._shrink_end = NEVER
        self._deaths = 0

    def run(self) -> None:
        self._replay()
        strategy = mixture(self._shard.limits, ours=self._ours)
        seeds = random.Random(f"{self._shard.seed}/{self._shard.number}")
        size = min(max(self._shard.examples // 2, _ROUND_SIZES[0]), _ROUND_SIZES[-1])
        climb = False
        while not (reason := self._reason_to_halt()) and len(self._seen) < self._shard.examples:
            before = len(self._seen)
            search(strategy, self._fails, size, seeds.getrandbits(64), climb=climb)
            self._settle()
            if len(self._seen) == before:
                reason = "the limits allow few other instances"
                break
            if climb and self._seeks_a_ratio():
                self._press(size // 2, random.Random(len(self._seen) + self._shard.seed))
            climb = not climb
        if reason:
            self._tell(Halted(reason))

    def _seeks_a_ratio(self) -> bool:
        is_broken = any(invariant == "ratio" for invariant, _ in self._known)
        return not self._ours and self._shard.terms.ratio is not None and not is_broken

    def _press(self, steps: int, chance: random.Random) -> None:
        """Nudge the draw of the highest ratio, in smaller steps than Hypothesis can take."""
        limits = self._shard.limits
        most_cost = limits.most_cost if limits.weighted else 1
        for _ in range(steps):
            if self._worst is None or self._is_over() or self._pending:
                break
            nudged = self._editor.nudged(self._worst[1], chance, most_cost)
            if nudged not in self._seen and len(nudged.links) <= self._most_links:
                self._examine(nudged)
        self._settle()

    def _is_over(self) -> bool:
        return len(self._seen) == self._shard.examples or bool(self._reason_to_halt())

    def _reason_to_halt(self) -> str | None:
        if self._shard.keep_going:
            return None
        if any(invariant == HANG for invariant, _ in self._known):
            return "the solver hangs, and each hang is dear (--keep-going goes on)"
        if self._deaths >= _MOST_DEATHS:
            return f"the solver's process died on {_MOST_DEATHS} draws (--keep-going goes on)"
        return None

    def _replay(self) -> None:
        for instance, seed in self._shard.replays:
            for finding in judge(self._runner, self._shard.terms, instance, seed).findings:
                self._note(finding)
        self._settle()

    def _fails(self, instance: Instance) -> bool:
        if self._shrinker is not None:
            return self._shrinker.consider(instance)
        if self._is_over():
            raise Enough
        if instance not in self._seen:
            _score(self._examine(instance))
        if self._pending:
            self._shrinker = self._next_shrinker()
        return self._shrinker is not None

    def _examine(self, instance: Instance) -> Judgement:
        deaths = self._runner.deaths
        judgement = judge(self._runner, self._shard.terms, instance, self._shard.seed)
        self._deaths += self._runner.deaths > deaths
        self._seen.add(instance)
        ratio, slacks, certificate = judgement.ratio, judgement.slacks, judgement.certificate
        cases = self._cases(instance, judgement)
        self._tell(Drawn(len(self._seen), instance, ratio, cases, slacks, certificate))
        for finding in judgement.findings:
            self._note(finding)
        if ratio is not None and ratio > 1 and (self._worst is None or ratio >= self._worst[0]):
            self._worst = ratio, instance
        return judgement

    def _cases(self, instance: Instance, judgement: Judgement) -> dict[str, bool]:
        if not self._ours:
            return traits(instance, weighted=self._shard.limits.weighted)
        from tapcert.invariants.cases import CASES

        return {name: name in judgement.cases for name in CASES}

    def _note(self, finding: Finding) -> None:
        if finding.key not in self._known:
            self._known.add(finding.key)
            self._pending[finding.key] = finding
            self._tell(Found(finding))

    def _next_shrinker(self) -> Shrinker:
        finding = next(iter(self._pending.values()))
        self._shrink_end = Deadline(self._shard.shrink_seconds)
        if finding.invariant != HANG:
            return self._shrinker_of(finding.key, self._shard.terms, self._shrink_end)
        trial = self._shrink_end.share(_TRIAL_SHARE)
        return self._shrinker_of(finding.key, self._impatient_terms(), trial)

    def _impatient_terms(self) -> Terms:
        terms = self._shard.terms
        if self._runner.slowest is None:
            return terms
        patience = max(_LEAST_PATIENCE, _PATIENCE_FACTOR * self._runner.slowest)
        return replace(terms, timeout=min(terms.seconds, patience))

    def _shrinker_of(self, key: Key, terms: Terms, deadline: Deadline) -> Shrinker:
        finding = self._pending[key]
        return Shrinker(finding, partial(self._probe, finding, terms), deadline)

    def _probe(self, sought: Finding, terms: Terms, instance: Instance) -> Finding | None:
        """Only what fails on the campaign's own terms is told."""
        # An edit may add links to keep an instance feasible.
        if len(instance.links) > max(self._most_links, len(sought.instance.links)):
            return None
        measure = sought.invariant == "ratio"
        findings = judge(self._runner, terms, instance, sought.seed, measure=measure).findings
        again = next((finding for finding in findings if finding.key == sought.key), None)
        if terms.seconds == self._shard.terms.seconds:
            for finding in findings:
                self._note(finding)
            if again is not None:
                self._pending[again.key] = again
                self._tell(Found(again))
        return again

    def _settle(self) -> None:
        """Shrink every finding that waits, and any other that turns up on the way."""
        while self._pending:
            shrinker, self._shrinker = self._shrinker or self._next_shrinker(), None
            minimal, best = self._finish(shrinker), shrinker.best
            if best.invariant == HANG:
                minimal = self._finish_hang(best)
            del self._pending[best.key]
            self._tell(Shrunk(best.key, minimal))

    def _finish_hang(self, trial: Finding) -> bool:
        """Little patience is cheap, but misleads where the solver is merely slow."""
        if self._hangs_in_earnest(trial):
            shrinker = self._shrinker_of(trial.key, self._impatient_terms(), self._shrink_end)
            minimal = self._finish(shrinker)
            if self._hangs_in_earnest(shrinker.best):
                return minimal
        return self._finish(self._shrinker_of(trial.key, self._shard.terms, self._shrink_end))

    def _hangs_in_earnest(self, hang: Finding) -> bool:
        is_told = hang is self._pending[hang.key]
        return is_told or self._probe(hang, self._shard.terms, hang.instance) is not None

    def _finish(self, shrinker: Shrinker) -> bool:
        smaller = partial(smaller_than, limits=self._shard.limits, ours=self._ours)
        return shrinker.finish(self._editor, smaller)


def _score(judgement: Judgement) -> None:
    # Climbing a flat score would only spend draws on look-alikes.
    if judgement.ratio is not None and judgement.ratio > 1:
        hypothesis.target(float(min(judgement.ratio, _LARGEST_SCORE)), label="ratio")
    for name, slack in judgement.slacks.items():
        if slack > 0:
            hypothesis.target(-float(min(slack, _LARGEST_SCORE)), label=f"slack of {name}")
