"""Hands out shards until the examples, the time or the user's patience run out."""

import math
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from pathlib import Path

from tapcert.errors import InputError
from tapcert.fuzzing.campaign.messages import Shard
from tapcert.fuzzing.campaign.results import Ledger
from tapcert.fuzzing.campaign.summary import FILE_NAME, save_summary
from tapcert.fuzzing.campaign.workers import Workers, local_workers
from tapcert.fuzzing.drawing.certificates import ensure_folder
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.judging.judge import check_replayable
from tapcert.fuzzing.judging.requirements import Limits, Terms, check_integer, checked_seconds
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import check_writable

INTERRUPTED = "it was interrupted"
SHRINK_SECONDS = 60

_MAX_JOBS = 1024
_MAX_OWN_NODES = 24
# A shard takes a second to start, and one whose worker is killed starts from its beginning.
_SHARD_EXAMPLES = 2000
_TICK = 0.05
_PARTING_SECONDS = 10


@dataclass(frozen=True)
class Plan:
    """With `examples` None, only the time limit or an interruption ends the campaign."""

    terms: Terms
    out: Path
    examples: int | None
    seed: int
    limits: Limits = field(default_factory=Limits)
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
        if self.terms.solver is None and (self.limits.max_nodes or 0) > _MAX_OWN_NODES:
            raise InputError(
                f"with no solver named, a draw has at most {_MAX_OWN_NODES} nodes: "
                "the invariants solve the k-wide LP, which is exponential in the width"
            )


def run_campaign(
    plan: Plan,
    watch: Callable[[Ledger], None] = lambda ledger: None,
    interrupted: Callable[[], bool] = lambda: False,
) -> Ledger:
    """Replay the failures in `plan.out`, then draw. `watch` is called many times a second."""
    campaign = _Campaign(plan, watch, interrupted)
    with _workers(plan) as workers:
        campaign.run(workers)
    return campaign.ledger


def _workers(plan: Plan) -> AbstractContextManager[Workers]:
    if plan.scheduler is None:
        return local_workers(plan.jobs or 1)
    from tapcert.fuzzing.campaign.cluster import cluster_workers

    return cluster_workers(plan.scheduler, plan.jobs)


class _Campaign:
    def __init__(
        self, plan: Plan, watch: Callable[[Ledger], None], interrupted: Callable[[], bool]
    ) -> None:
        check_writable(ensure_folder(plan.out) / FILE_NAME)
        self.ledger = Ledger(plan.out, plan.terms.origin, plan.seed)
        self._plan, self._watch, self._interrupted = plan, watch, interrupted
        self._replays = _replays(plan)
        self._started = time.monotonic()
        self._deadline = Deadline(plan.time_limit or math.inf)
        self._running: set[Future[None]] = set()
        self._shards = self._assigned = 0

    def run(self, workers: Workers) -> None:
        ended = "an error stopped it"
        try:
            ended = self._drive(workers)
        finally:
            self._wind_up(workers)
            self.ledger.summary.ended = ended
            if self.ledger.summary.examples or self.ledger.failures:
                save_summary(self._plan.out, self.ledger.summary)

    def _drive(self, workers: Workers) -> str:
        """Return why the campaign ended."""
        if self._replays:
            self._running.add(workers.submit(replace(self._shard(0), replays=self._replays)))
            while self._running and not self._reason_to_stop():
                self._listen(workers)
        while not (reason := self._reason_to_stop()):
            self._hand_out(workers)
            if not self._running:
                return "every example was drawn"
            self._listen(workers)
        return reason

    def _reason_to_stop(self) -> str | None:
        if self._interrupted():
            return INTERRUPTED
        if self._deadline.expired:
            return "the time limit was reached"
        if self.ledger.is_shrinking:
            return None
        if self._plan.fail_fast and self.ledger.failures:
            return "a failure was found (--fail-fast)"
        return self.ledger.halted

    def _hand_out(self, workers: Workers) -> None:
        total = self._plan.examples
        while (free := workers.slots - len(self._running)) and self._assigned != total:
            share = _SHARD_EXAMPLES if total is None else -(-(total - self._assigned) // free)
            self._shards += 1
            shard = self._shard(min(share, _SHARD_EXAMPLES))
            self._assigned += shard.examples
            self._running.add(workers.submit(shard))

    def _shard(self, examples: int) -> Shard:
        plan = self._plan
        return Shard(
            number=self._shards,
            seed=plan.seed,
            examples=examples,
            terms=plan.terms,
            limits=plan.limits,
            shrink_seconds=plan.shrink_seconds,
            keep_going=plan.keep_going,
            settled=frozenset(self.ledger.settled),
        )

    def _listen(self, workers: Workers) -> None:
        done, self._running = wait(self._running, _TICK, FIRST_COMPLETED)
        self._read_news(workers)
        for future in done:
            future.result()
        self._watch(self.ledger)

    def _wind_up(self, workers: Workers) -> None:
        if self._running:
            workers.stop.set()
            wait(self._running, _PARTING_SECONDS)
            self._read_news(workers)

    def _read_news(self, workers: Workers) -> None:
        for shard, message in workers.news():
            self.ledger.enter(shard, message)
        self.ledger.summary.seconds = time.monotonic() - self._started


def _replays(plan: Plan) -> tuple[tuple[Instance, int], ...]:
    """The saved cases that this campaign might itself have drawn, smallest first."""
    ours = plan.terms.solver is None
    failures = [
        failure
        for failure in sorted(load_failures(plan.out), key=lambda failure: failure.size)
        if (failure.solver is None) == ours and (ours or plan.limits.admit(failure.instance))
    ]
    for failure in failures:
        check_replayable(failure)
    return tuple(dict.fromkeys((failure.instance, failure.seed) for failure in failures))
