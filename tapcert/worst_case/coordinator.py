"""Lets workers climb until the time is nearly up, then has the best shrunk, and saves it."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

import psutil

from tapcert.errors import InputError, TimeLimitError, shown
from tapcert.fuzzing.campaign.workers import Workers, local_workers
from tapcert.fuzzing.documents import ensure_folder
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.failures.folder import Origin, save_finding
from tapcert.fuzzing.finding import Finding, Key
from tapcert.fuzzing.isolation.sandbox import Send
from tapcert.fuzzing.judging.requirements import check_integer, checked_seconds
from tapcert.model.costs import exact_cost
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import check_writable
from tapcert.worst_case.records import Record, RecordFiles
from tapcert.worst_case.subject import Subject
from tapcert.worst_case.tasks import (
    Message,
    Progress,
    ShrinkTask,
    Shrunk,
    Task,
    run_climbs,
    run_shrink,
)

AnyTask = TypeVar("AnyTask", bound=Task)

_MAX_JOBS = 1024
_POLL_SECONDS = 0.05
_SHUTDOWN_SECONDS = 10
_SHRINK_SHARE = 0.1
# A worker takes a second or two to start, so less than this would shrink nothing.
_LEAST_SHRINK_SECONDS = 3
_MOST_SHRINK_SECONDS = 60
# The first result is awaited past the time limit, as otherwise a hang would pass unreported.
_FIRST_RESULT_SECONDS = 90


@dataclass(frozen=True)
class SearchSettings:
    """The search ends early once it reaches `target`. `elapsed` seconds are already spent."""

    subject: Subject
    out: Path
    seed: int
    time_limit: float
    target: Fraction | None = None
    jobs: int | None = None
    scheduler: str | None = None
    elapsed: float = 0

    def __post_init__(self) -> None:
        check_integer("seed", self.seed, 0, 10**30)
        check_integer("jobs", self.jobs, 1, _MAX_JOBS)
        checked_seconds("the time limit", self.time_limit)


def checked_target(text: str | None) -> Fraction | None:
    try:
        return None if text is None else Fraction(exact_cost(text))
    except InputError:
        raise InputError(
            f"the target must be a number of 0 or more, such as 1.25 or 6/5, not {shown(text)}"
        ) from None


@dataclass
class Outcome:
    """What a search has found so far.

    `paths` are those of the best record's instance and certificate. The climbs last raised its
    value after `found_after` seconds. `minimal` says that shrinking it ran to the end, and
    `shrunk` is the key of a failure whose shrinking did.
    """

    settings: SearchSettings
    best: Record | None = None
    paths: tuple[Path, Path] | None = None
    failures: dict[Key, Failure] = field(default_factory=dict)
    progress: dict[int, Progress] = field(default_factory=dict)
    seconds: float = 0
    found_after: float = 0
    is_shrinking: bool = False
    minimal: bool = False
    shrunk: Key | None = None
    ended: str = ""

    @property
    def instances(self) -> int:
        return sum(each.instances for each in self.progress.values())

    @property
    def climbs(self) -> int:
        return sum(each.climbs for each in self.progress.values())


def run_search(
    settings: SearchSettings,
    watch: Callable[[Outcome], None] = lambda outcome: None,
    interrupted: Callable[[], bool] = lambda: False,
) -> Outcome:
    """Search, and save each new best at once. `watch` is called many times a second."""
    search = _Search(settings, watch, interrupted)
    search.climb()
    search.shrink()
    return search.outcome


class _Search:
    def __init__(
        self,
        settings: SearchSettings,
        watch: Callable[[Outcome], None],
        interrupted: Callable[[], bool],
    ) -> None:
        check_writable(ensure_folder(settings.out) / "record.json")
        self.outcome = Outcome(settings)
        self._settings, self._watch, self._interrupted = settings, watch, interrupted
        self._files = RecordFiles(settings.out, settings.subject)
        self._started = time.monotonic() - settings.elapsed
        self._end = Deadline(settings.time_limit - settings.elapsed)
        self._failing: set[Instance] = set()

    def climb(self) -> None:
        settings, limit = self._settings, self._settings.time_limit
        reserve = min(max(_SHRINK_SHARE * limit, _LEAST_SHRINK_SECONDS), _MOST_SHRINK_SECONDS)
        end = Deadline(self._end.remaining - min(reserve, limit / 2))
        patience = Deadline(_FIRST_RESULT_SECONDS + 2 * settings.subject.requirements.seconds)

        def is_over() -> bool:
            if self.outcome.best is None and end.expired and patience.expired:
                raise TimeLimitError("no worker measured an instance in time")
            self.outcome.ended = self._reason_to_stop(end)
            return bool(self.outcome.ended)

        with self._workers(settings.jobs) as workers:
            tasks = [Task(k + 1, settings.subject, settings.seed) for k in range(workers.slots)]
            self._run(workers, tasks, run_climbs, is_over)
        self.outcome.ended = self._reason_to_stop(end)

    def shrink(self) -> None:
        """Shrink the first failure, or else the best record. After a signal, do so briefly."""
        settings, outcome = self._settings, self.outcome
        start = next(iter(outcome.failures.values()), outcome.best)
        if start is None:
            raise KeyboardInterrupt  # Nothing else ends a climb that has no result.
        was_interrupted = self._interrupted()
        left = 0 if was_interrupted else min(self._end.remaining, _MOST_SHRINK_SECONDS)
        end = Deadline(max(left, min(_LEAST_SHRINK_SECONDS, settings.time_limit)))
        task = ShrinkTask(0, settings.subject, settings.seed, start, end.remaining)

        def is_over() -> bool:
            return end.expired or self._interrupted() != was_interrupted

        outcome.is_shrinking = True
        with self._workers(1) as workers:
            self._run(workers, [task], run_shrink, is_over)

    def _workers(self, jobs: int | None) -> AbstractContextManager[Workers]:
        if self._settings.scheduler is None:
            return local_workers(jobs or _cores())
        from tapcert.fuzzing.campaign.cluster import cluster_workers

        return cluster_workers(self._settings.scheduler, jobs, self._interrupted)

    def _reason_to_stop(self, end: Deadline) -> str:
        best, target = self.outcome.best, self._settings.target
        if self.outcome.failures:
            return "a failure was found"
        if self._interrupted():
            return "it was interrupted"
        if best is not None and target is not None and best.value >= target:
            return "the target was reached"
        return "the time was up" if best is not None and end.expired else ""

    def _run(
        self,
        workers: Workers,
        tasks: Sequence[AnyTask],
        run: Callable[[AnyTask, Send], None],
        is_over: Callable[[], bool],
    ) -> None:
        running: set[Future[None]] = {workers.start(task, run) for task in tasks}
        try:
            while running and not is_over():
                done, running = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
                self._receive(workers)
                for future in done:
                    future.result()
                self._watch(self.outcome)
        finally:
            if running:
                workers.stop.set()
                wait(running, _SHUTDOWN_SECONDS)
                self._receive(workers)

    def _receive(self, workers: Workers) -> None:
        outcome, before = self.outcome, self.outcome.best
        outcome.seconds = time.monotonic() - self._started
        for number, message in workers.receive():
            self._note(number, message)
        if outcome.best is not None and outcome.best is not before:
            outcome.paths = self._files.save(outcome.best)

    def _note(self, number: int, message: Message) -> None:
        outcome = self.outcome
        match message:
            case Progress():
                outcome.progress[number] = message
            case Record() if message.beats(outcome.best):
                is_higher = outcome.best is None or message.value > outcome.best.value
                if is_higher and not outcome.is_shrinking:
                    outcome.found_after = outcome.seconds
                outcome.best = message
            case Finding():
                self._save_failure(message)
            case Shrunk(key):
                outcome.minimal, outcome.shrunk = key is None, key

    def _save_failure(self, finding: Finding) -> None:
        """As in a campaign, only a case that this search saw fail may give way to a smaller one."""
        subject = self._settings.subject
        is_solvers = finding.quantity is None
        origin = subject.requirements.origin if is_solvers else Origin(timeout=subject.own_seconds)
        self._failing.add(finding.instance)

        def competes(saved: Failure) -> bool:
            return saved.instance in self._failing and saved.solver == origin.solver

        failure = save_finding(self._settings.out, finding, origin, competes)
        self.outcome.failures[finding.key] = failure


def _cores() -> int:
    """Count the cores that this process may use, where the system tells."""
    process = psutil.Process()
    return (
        len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count() or 1
    )
