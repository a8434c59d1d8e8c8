"""Starts the worker, and collects its reports as they come."""

import os
import pickle
import signal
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
from tapcert.model.stopping import STOP_SIGNALS
from tapcert.model.tree import Tree
from tapcert.search.local.messages import GREETING, Found, Report, Start

_POLL_SECONDS = 0.02


class Worker:
    """`best` is the cheapest cover that it has reported, whether or not that report was read."""

    def __init__(self, problem: Problem, cover: list[int], seed: int) -> None:
        # In a program that embeds Python, the executable is that program.
        is_python = Path(sys.executable or "").name.lower().startswith("python")
        if getattr(sys, "frozen", False) or not is_python:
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
                "PYTHONPATH": os.pathsep.join(p for p in sys.path if isinstance(p, str)),
                "OPENBLAS_NUM_THREADS": "1",
            },
        )
        self._seed, self._is_stopped = seed, False
        self.restart(cover)
        # The copy has no cached property that the search could change while it is being sent.
        copy = replace(problem, tree=Tree(problem.tree.parent))
        self._thread = threading.Thread(target=self._attend, args=[copy], daemon=True)
        try:
            self._thread.start()
        except RuntimeError as error:
            with self._process:  # Leaving it closes the pipes.
                self._process.kill()
            raise OSError(str(error)) from None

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
        self._is_stopped = True
        self._process.kill()
        self._thread.join()

    def _attend(self, problem: Problem) -> None:
        if hasattr(signal, "pthread_sigmask"):  # The caller may have made a broken pipe fatal.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            self._converse(problem)
        was_stopped = self._is_stopped
        self._process.kill()
        with suppress(OSError), self._process:  # Leaving it closes the pipes.
            pass
        status = self._process.wait()
        if not (was_stopped or self.failure or -status in STOP_SIGNALS):
            self.failure = f"its process ended with status {status}"

    def _converse(self, problem: Problem) -> None:
        requests, answers = cast(
            "tuple[BinaryIO, BinaryIO]", (self._process.stdin, self._process.stdout)
        )
        if not any(line.endswith(GREETING) for line in answers):
            return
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
