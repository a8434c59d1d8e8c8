"""Replays saved failures, to see which of them still fail."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from tapcert.errors import InputError, shown
from tapcert.fuzzing.failures.failure_file import SUFFIX, Failure, read_failure
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.finding import Finding
from tapcert.fuzzing.isolation.properties import REJECTED, UNCHECKED
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.judge import Judgement, judge
from tapcert.fuzzing.judging.promises import check_replayable
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.model.deadline import Deadline

_LEAST_RUNS = 3
_MOST_RUNS = 20
_SPARE_SECONDS = 2

# Computes a failure's quantity again, with the seconds for one answer, and returns what is wrong.
Recompute = Callable[[Runner, Failure, float], list[Finding]]


@dataclass(frozen=True)
class Replay:
    """The outcome of replaying a failure. `findings` has one entry for each run that failed.

    `runs` is 0 if an interruption came first. `notes` qualify the status of a property's failure.
    """

    failure: Failure
    runs: int = 0
    findings: Sequence[Finding] = ()
    seconds: float = 0
    notes: Sequence[str] = ()

    @property
    def status(self) -> Literal["failing", "fixed", "flaky", "unjudged"]:
        if not self.findings:
            return "fixed" if self.runs else "unjudged"
        return "failing" if len(self.findings) == self.runs else "flaky"

    @property
    def message(self) -> str:
        """This says what goes wrong now, or else what went wrong when the case was saved."""
        return self._in_context(self._latest.message)

    @property
    def text(self) -> str:
        """The message for a person, as in `Finding.text`."""
        return self._in_context(self._latest.text)

    @property
    def _latest(self) -> Finding:
        return self.findings[0] if self.findings else self.failure

    def _in_context(self, message: str) -> str:
        now = self._latest.invariant
        other = "" if now == self.failure.invariant else f"now {now}: "
        odds = f" (in {len(self.findings)} of {self.runs} runs)" if self.status == "flaky" else ""
        return other + message + odds + "".join(f" ({note})" for note in self.notes)


def select_failures(path: Path, ids: Sequence[str], requirements: Requirements) -> list[Failure]:
    """Read the failures in a folder or a file, and refuse any that cannot be replayed."""
    failures = _failures_at(path)
    for name in ids:
        if name not in {failure.id for failure in failures}:
            raise InputError(f"{path} has no failure with the id {shown(name)}")
    failures = [failure for failure in failures if not ids or failure.id in ids]
    for failure in failures:
        if failure.solver is not None and not requirements.is_about(failure):
            raise _misnamed(failure, has_company=any(map(requirements.is_about, failures)))
        # Without a bound, the failure would replay as fixed whatever the solver did.
        if failure.invariant == "ratio" and requirements.for_replay(failure).ratio is None:
            raise InputError(f"{failure.path} does not say which ratio was broken; give --ratio")
        check_replayable(failure)
    return failures


def _misnamed(failure: Failure, has_company: bool) -> InputError:
    kind, flags = (
        ("property", "--property") if failure.is_property else ("solver", "--solver or --command")
    )
    return InputError(
        f"{failure.path} is a failure of the {kind} {shown(failure.solver)}; name the "
        f"{kind} to replay it with, by {flags}" + ", or choose the others by --id" * has_company
    )


def replay_all(
    failures: Sequence[Failure], requirements: Requirements, runs: int | None, recompute: Recompute
) -> Iterator[Replay]:
    """Replay each failure. Without `runs`, a quick solver runs more often, to expose flakiness."""
    with closing(Runner(requirements.solver)) as external, closing(Runner(None)) as builtin:
        for failure in failures:
            runner = builtin if failure.solver is None else external
            yield _replay(runner, requirements.for_replay(failure), failure, runs, recompute)


def _replay(
    runner: Runner,
    requirements: Requirements,
    failure: Failure,
    runs: int | None,
    recompute: Recompute,
) -> Replay:
    started, spare = time.monotonic(), Deadline(_SPARE_SECONDS)
    least = runs or _LEAST_RUNS
    most = runs or (_LEAST_RUNS if requirements.solver is None else _MOST_RUNS)
    findings, done, cases = [], 0, Counter[str]()
    while done < least or (done < most and not spare.expired):
        judgement = _judged(runner, requirements, failure, recompute)
        findings += sorted(judgement.findings, key=lambda finding: finding.key != failure.key)[:1]
        cases.update(judgement.cases)
        done += 1
    notes = [f"now {case}" for case in (REJECTED, UNCHECKED) if cases[case] == done]
    # One folder may hold the counterexamples of several conjectures.
    if failure.is_property and requirements.origin.solver != failure.solver:
        notes.append(f"saved for another property, {failure.solver}")
    return Replay(failure, done, findings, time.monotonic() - started, notes)


def _judged(
    runner: Runner, requirements: Requirements, failure: Failure, recompute: Recompute
) -> Judgement:
    """The invariants do not compute a quantity, so they cannot clear a failure that has one."""
    measure = requirements.ratio is not None
    if failure.quantity is not None:
        findings = recompute(runner, failure, requirements.seconds)
        if findings or not measure:
            return Judgement(findings)
    return judge(runner, requirements, failure.instance, failure.seed, measure=measure)


def _failures_at(path: Path) -> list[Failure]:
    if not path.exists():
        raise InputError(f"{path} does not exist")
    if not path.is_dir():
        return [read_failure(path)]
    failures = load_failures(path)
    if not failures and (below := next(path.glob(f"*/*{SUFFIX}"), None)):
        raise InputError(f"{path} holds no failure itself; did you mean {below.parent}?")
    return failures
