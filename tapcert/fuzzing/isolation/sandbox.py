"""Calls functions in a spawned process that can hang or die without taking us along.

It contains accidents, and is no defence against hostile code.
"""

import os
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple, TypeVar

from tapcert.errors import SolverError, TapcertError

T = TypeVar("T")
Tell = Callable[[Any], None]

# A fixed hash seed makes solvers that iterate over sets repeat themselves.
_DEFAULTS = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
_SERVE = "from tapcert.fuzzing.isolation.sandbox import serve; serve({})"
_WARDEN = "tapcert.fuzzing.isolation.supervisor"


class HangError(Exception):
    """The call ran out of time, and the sandbox is closed."""


class DeathError(Exception):
    """The process ended during the call, and the sandbox is closed. The message says how."""


class _Outcome(NamedTuple):
    value: Any = None
    error: TapcertError | None = None

    def unwrap(self) -> Any:
        if self.error is not None:
            raise self.error
        return self.value


def describe_exit(status: int) -> str:
    """A negative status is a signal."""
    with suppress(ValueError):
        return f"killed by {signal.Signals(-status).name}"
    return f"exit status {status}"


class Sandbox:
    """Work must pickle. Any error of tapcert's that it raises is raised again here."""

    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        python, channel = [sys.executable, "-P"], theirs.fileno()
        with theirs:
            self._warden = subprocess.Popen(
                [*python, "-m", _WARDEN, str(channel), *python, "-c", _SERVE.format(channel)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                pass_fds=[channel],
                env={**_DEFAULTS, **os.environ},
                start_new_session=True,
            )
        self._status: int | None = None

    def call(self, work: Callable[[], T], timeout: float) -> T:
        with self._watching():
            self._connection.send(partial(_silently, work))
            outcome = self._connection.recv() if self._connection.poll(timeout) else None
        if outcome is None:
            self.close()
            raise HangError
        value: T = outcome.unwrap()
        return value

    def stream(self, work: Callable[[Tell], None], interval: float) -> Iterator[list[Any]]:
        """Yield what `work` has told, if only an empty list, after each interval until it ends."""
        with self._watching():
            self._connection.send(work)
        while True:
            told: list[Any] = []
            try:
                outcome = self._listen(told, time.monotonic() + interval)
            except DeathError:
                yield told
                raise
            yield told
            if outcome is not None:
                outcome.unwrap()
                return

    def close(self, patience: float = 0) -> int:
        """End every process of the sandbox, after waiting a while for it to end by itself."""
        if self._status is None:
            with suppress(subprocess.TimeoutExpired):
                self._warden.wait(patience)
            report = self._warden.communicate()[0]
            self._status = int(report) if report else -signal.SIGKILL
            self._connection.close()
        return self._status

    def _listen(self, told: list[Any], until: float) -> _Outcome | None:
        with self._watching():
            while (left := until - time.monotonic()) > 0 and self._connection.poll(left):
                if isinstance(message := self._connection.recv(), _Outcome):
                    return message
                told.append(message)
        return None

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except (OSError, EOFError):
            raise DeathError(describe_exit(self.close(patience=1))) from None


def serve(channel: int) -> None:
    """The loop inside the sandbox."""
    os.set_inheritable(channel, False)
    connection, process = Connection(channel), os.getpid()
    while True:
        work = connection.recv()
        try:
            outcome = _Outcome(work(connection.send))
        except TapcertError as error:
            outcome = _Outcome(error=error)
        except Exception:
            outcome = _Outcome(error=SolverError(f"a worker failed:\n{traceback.format_exc()}"))
        if os.getpid() != process:
            os._exit(0)  # The work forked, and only one side may answer.
        connection.send(outcome)


def _silently(work: Callable[[], T], tell: Tell) -> T:
    return work()
