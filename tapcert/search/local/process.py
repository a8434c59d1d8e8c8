"""Starts the worker, and collects its reports as they come."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import BinaryIO, cast

from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.search.local.messages import Found, Report, Start

_POLL_SECONDS = 0.02


class Worker:
    """`best` is the cheapest cover that it has reported, whether or not that report was read."""

    def __init__(self, problem: Problem, cover: list[int], seed: int) -> None:
        # In a program that embeds Python, the executable is that program.
        if not Path(sys.executable or "").name.lower().startswith("python"):
            raise OSError(f"sys.executable is not Python, but {sys.executable!r}")
        self.best: Found | None = None
        self.failure: str | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "tapcert.search.local.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(sys.path),
                "OPENBLAS_NUM_THREADS": "1",
            },
        )
        self._seed = seed
        self.restart(cover)
        # The copy has no cached property that the search could change while it is being sent.
        self._thread = threading.Thread(target=self._converse, args=[replace(problem)], daemon=True)
        self._thread.start()

    def restart(self, cover: list[int]) -> None:
        self._search: tuple[Start, SimpleQueue[Report]] = Start(cover, self._seed), SimpleQueue()

    def next_report(self, deadline: Deadline) -> Report | None:
        """Wait for the next report of the latest start, unless time is up or the worker is gone."""
        _, reports = self._search
        while not deadline.expired and (self._thread.is_alive() or not reports.empty()):
            with suppress(Empty):
                return reports.get(timeout=_POLL_SECONDS)
        return None

    def stop(self) -> None:
        self._process.kill()
        self._thread.join()
        with suppress(OSError), self._process:  # Leaving it closes the pipes.
            pass
        self._process.wait()

    def _converse(self, problem: Problem) -> None:
        requests, answers = cast(
            "tuple[BinaryIO, BinaryIO]", (self._process.stdin, self._process.stdout)
        )
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(problem, requests)
            running = None
            while True:
                start, reports = self._search
                pickle.dump(None if start is running else start, requests)
                requests.flush()
                running, report = start, pickle.load(answers)
                if isinstance(report, str):
                    self.failure = report
                    return
                if report.found and (not self.best or report.found.cost < self.best.cost):
                    self.best = report.found
                reports.put(report)
