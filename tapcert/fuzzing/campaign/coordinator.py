"""Hands out shards until every example is drawn, the time is up or the user interrupts."""

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from pathlib import Path

from tapcert.errors import InputError
from tapcert.fuzzing.campaign.messages import Shard
from tapcert.fuzzing.campaign.results import Results
from tapcert.fuzzing.campaign.summary import (
    ERROR,
    FILE_NAME,
    INTERRUPTED,
    OUT_OF_TIME,
    UNFINISHED,
    save_summary,
)
from tapcert.fuzzing.campaign.workers import Workers, local_workers
from tapcert.fuzzing.documents import ensure_folder
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.judging.promises import check_replayable, is_like_a_draw
from tapcert.fuzzing.judging.requirements import (
    DrawLimits,
    Requirements,
    check_integer,
    checked_seconds,
)
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import check_writable

SHRINK_SECONDS = 60

_MAX_JOBS = 1024
_MAX_BUILTIN_NODES = 24
# A shard must be long enough to repay the second that it takes to start, and short enough that
# little is lost when its worker is killed and it starts again.
_SHARD_EXAMPLES = 2000
_POLL_SECONDS = 0.05
_SHUTDOWN_SECONDS = 10
_CHECKPOINT_SECONDS = 10


@dataclass(frozen=True)
class CampaignSettings:
    """The options of a campaign. If `examples` is None, the number of draws has no limit."""

    requirements: Requirements
    out: Path
    examples: int | None
    seed: int
    limits: DrawLimits = field(default_factory=DrawLimits)
    jobs: int | None = None
    scheduler: str | None = None
    time_limit: float | None = None
    shrink_seconds: float = SHRINK_SECONDS
    keep_going: bool = False
    fail_fast: bool = False

    def __post_init__(self) -> None:
        check_integer("examples", self.examples, 0, 10**15)
        check_integer("seed", self.seed, 0, 10**30)
        check_integer("jobs", self.jobs, 1, _MAX_JOBS)
        checked_seconds("the time limit", self.time_limit)
        checked_seconds("the time for shrinking", self.shrink_seconds)
        if self.requirements.connectivity is not None:
            from tapcert.fuzzing.drawing.sources import draws_for

            draws_for(self.requirements, self.limits)  # It refuses limits that no draw can meet.
        elif self.requirements.solver is None and (self.limits.max_nodes or 0) > _MAX_BUILTIN_NODES:
            raise InputError(
                f"with no solver named, a draw has at most {_MAX_BUILTIN_NODES} nodes: "
                "the invariants solve the k-wide LP, which is exponential in the width"
            )


def run_campaign(
    settings: CampaignSettings,
    watch: Callable[[Results], None] = lambda results: None,
    interrupted: Callable[[], bool] = lambda: False,
) -> Results:
    """Replay the failures in `settings.out`, then draw new instances.

    `watch` is called with the results so far, many times a second.
    """
    campaign = _Campaign(settings, watch, interrupted)
    summary = campaign.results.summary
    is_bad_usage = False
    try:
        with _workers(settings, interrupted) as workers:
            campaign.run(workers)
    except BaseException as error:
        summary.ended = INTERRUPTED if isinstance(error, KeyboardInterrupt) else ERROR
        is_bad_usage = isinstance(error, InputError)
        raise
    finally:
        # Cut short with no draw, it must still replace an earlier campaign's pass.
        if summary.examples or summary.failures or (summary.is_cut_short and not is_bad_usage):
            save_summary(settings.out, summary)
    return campaign.results


def _workers(
    settings: CampaignSettings, interrupted: Callable[[], bool]
) -> AbstractContextManager[Workers]:
    if settings.scheduler is None:
        return local_workers(settings.jobs or 1)
    from tapcert.fuzzing.campaign.cluster import cluster_workers

    return cluster_workers(settings.scheduler, settings.jobs, interrupted)


class _Campaign:
    def __init__(
        self,
        settings: CampaignSettings,
        watch: Callable[[Results], None],
        interrupted: Callable[[], bool],
    ) -> None:
        check_writable(ensure_folder(settings.out) / FILE_NAME)
        self.results = Results(settings.out, settings.requirements.origin, settings.seed)
        self._settings, self._watch, self._interrupted = settings, watch, interrupted
        self._replays = _replays(settings)
        self.results.replays, self.results.summary.planned = len(self._replays), settings.examples
        self._started = time.monotonic()
        self._deadline = Deadline(settings.time_limit or math.inf)
        self._checkpoint = Deadline(0)
        self._running: set[Future[None]] = set()
        self._shards = self._assigned = 0

    def run(self, workers: Workers) -> None:
        try:
            self.results.summary.ended = self._drive(workers)
        finally:
            self._shut_down(workers)

    def _drive(self, workers: Workers) -> str:
        """Run the replays and then the shards, and return why the campaign ended."""
        if self._replays and not self._reason_to_stop():
            self._running.add(workers.submit(replace(self._shard(0), replays=self._replays)))
            while self._running and not self._reason_to_stop():
                self._listen(workers)
        while not (reason := self._reason_to_stop()):
            self._submit_shards(workers)
            if not self._running:
                return "every example was drawn"
            self._listen(workers)
        return reason

    def _reason_to_stop(self) -> str | None:
        if self._interrupted():
            return INTERRUPTED
        if self._deadline.expired:
            return OUT_OF_TIME
        if self.results.is_shrinking:
            return None
        if self._settings.fail_fast and self.results.failures:
            return "a failure was found (--fail-fast)"
        return self.results.halt_reason

    def _submit_shards(self, workers: Workers) -> None:
        total = self._settings.examples
        while (free := workers.slots - len(self._running)) and self._assigned != total:
            share = _SHARD_EXAMPLES if total is None else math.ceil((total - self._assigned) / free)
            self._shards += 1
            shard = self._shard(min(share, _SHARD_EXAMPLES))
            self._assigned += shard.examples
            self._running.add(workers.submit(shard))

    def _shard(self, examples: int) -> Shard:
        settings = self._settings
        return Shard(
            number=self._shards,
            seed=settings.seed,
            examples=examples,
            requirements=settings.requirements,
            limits=settings.limits,
            shrink_seconds=settings.shrink_seconds,
            keep_going=settings.keep_going,
            shrunk=frozenset(self.results.shrunk),
        )

    def _listen(self, workers: Workers) -> None:
        done, self._running = wait(self._running, _POLL_SECONDS, FIRST_COMPLETED)
        self._record_messages(workers)
        for future in done:
            future.result()
        self._save_progress()
        self._watch(self.results)

    def _save_progress(self) -> None:
        """A campaign that is killed outright leaves this, and not an earlier campaign's pass."""
        summary = self.results.summary
        if self._checkpoint.expired and (summary.examples or summary.failures):
            save_summary(self._settings.out, replace(summary, ended=UNFINISHED))
            self._checkpoint = Deadline(_CHECKPOINT_SECONDS)

    def _shut_down(self, workers: Workers) -> None:
        if self._running:
            workers.stop.set()
            wait(self._running, _SHUTDOWN_SECONDS)
            self._record_messages(workers)

    def _record_messages(self, workers: Workers) -> None:
        for shard, message in workers.receive():
            self.results.record(shard, message)
        self.results.summary.seconds = time.monotonic() - self._started


def _replays(settings: CampaignSettings) -> tuple[tuple[Instance, int], ...]:
    """Return the saved instances that fit this campaign, with their seeds, smallest first."""
    builtin, connectivity = settings.requirements.solver is None, settings.requirements.connectivity
    failures = [
        failure
        for failure in sorted(load_failures(settings.out), key=lambda failure: failure.size)
        if settings.requirements.is_about(failure)
        and failure.quantity is None
        and failure.connectivity == connectivity
        and (builtin or settings.limits.admit(failure.instance))
        and (not failure.is_property or is_like_a_draw(failure.instance, connectivity))
    ]
    for failure in failures:
        check_replayable(failure)
    return tuple(dict.fromkeys((failure.instance, failure.seed) for failure in failures))
