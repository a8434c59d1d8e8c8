"""Keeps the local search in step with the search for bounds, so that a run can be repeated.

The worker runs as fast as it can. But its covers are taken only when the search for bounds has
done as much work as they took, counted in steps. When time runs out, its best is taken at once.
"""

import threading
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, Self

from tapcert.model.deadline import Deadline
from tapcert.search.incumbent import Incumbent

if TYPE_CHECKING:
    from tapcert.search.local.process import Worker

# Most searches end before the worker starts. When it starts changes nothing that it reports.
_SECONDS_BEFORE_START, _SECONDS_PER_LINK = 0.5, 5e-6
# It has this long to load before anything waits for it.
_HEAD_START, _HEAD_START_PER_LINK = 60_000_000, 300
_SMALL_TREE, _PATIENCE_WITH_SMALL_TREES = 500, 5
# After it finds the best cover, it gets this much more work, until it has doubled what it had done.
_PACE_WHILE_LEADING = 4


class PacedDeadline(Deadline):
    """Hears of the work done, and takes the worker's covers. It expires if one closes the gap."""

    def __init__(self, incumbent: Incumbent, final: Deadline, seed: int) -> None:
        self._incumbent, self._final, self._seed = incumbent, final, seed
        self._first_cover = incumbent.cover
        self._cost = incumbent.cost  # Of the worker's best cover, as far as its reports are read.
        self._has_closed_gap = False
        self._work = self._leads_until = 0  # The worker's steps since its last start.
        self._worker: Worker | None = None
        self._failure: str | None = None
        self._starting = threading.Lock()

        links = len(incumbent.problem.costs)
        patience = _PATIENCE_WITH_SMALL_TREES if incumbent.problem.tree.size < _SMALL_TREE else 1
        self._credit = -(patience * _HEAD_START + _HEAD_START_PER_LINK * links)
        seconds = patience * _SECONDS_BEFORE_START + _SECONDS_PER_LINK * links
        self._timer = threading.Timer(seconds, self._start)
        self._timer.daemon = True

    def __enter__(self) -> Self:
        with suppress(RuntimeError):  # With no thread to be had, `spend` tries, and tells why.
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()
        if self._timer.is_alive():
            self._timer.join()
        if worker := self._worker:
            worker.stop()
            self._failure = worker.failure
            if worker.best and not self._incumbent.is_gap_closed:
                self._incumbent.offer_cover(worker.best.cover.tolist())
        if self._failure:
            message = f"the search went on without its local search: {self._failure}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    @property
    def remaining(self) -> float:
        return 0.0 if self._has_closed_gap else self._final.remaining

    def spend(self, work: int) -> None:
        self._credit += work * (_PACE_WHILE_LEADING if self._work < self._leads_until else 1)
        if self._credit > 0 and not self.expired:
            self._start()
            if self._worker:
                self._catch_up(self._worker)

    def _start(self) -> None:
        from tapcert.search.local.process import Worker

        with self._starting:
            try:
                if not (self._worker or self._failure):
                    self._worker = Worker(self._incumbent.problem, self._first_cover, self._seed)
            except OSError as error:
                self._failure = str(error)

    def _catch_up(self, worker: "Worker") -> None:
        """Read the reports that are due. If the worker is behind, it goes on from our cover."""
        incumbent, best = self._incumbent, None
        while self._credit > 0 and (report := worker.next_report(self)):
            self._credit -= report.work
            self._work += report.work
            best = report.found or best
        if best:
            self._cost = best.cost
        if best and best.cost < incumbent.cost:
            incumbent.offer_cover(best.cover.tolist())
            self._leads_until, self._has_closed_gap = 2 * self._work, incumbent.is_gap_closed
        if incumbent.cost < self._cost:
            self._cost, self._work, self._leads_until = incumbent.cost, 0, 0
            worker.restart(incumbent.cover)
