"""Calls functions in another process, which may hang or die without harm to the caller.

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
Send = Callable[[Any], None]

# A fixed hash seed makes solvers that iterate over sets repeat themselves.
_DEFAULTS = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
_SERVE = "from tapcert.fuzzing.isolation.sandbox import serve; serve({})"
_SUPERVISOR = "tapcert.fuzzing.isolation.supervisor"


class HangError(Exception):
    """The call ran out of time, and the sandbox is closed."""


class ProcessDiedError(Exception):
    """The process ended during the call, and the sandbox is closed. The message says how."""


class _Outcome(NamedTuple):
    value: Any = None
    error: TapcertError | None = None

    def unwrap(self) -> Any:
        if self.error is not None:
            raise self.error
        return self.value


def describe_exit(status: int) -> str:
    """Put an exit status into words. A negative one is the number of a signal."""
    with suppress(ValueError):
        return f"killed by {signal.Signals(-status).name}"
    return f"exit status {status}"


class Sandbox:
    """A child process that runs pickled functions. A `TapcertError` there is raised again here."""

    def __init__(self) -> None:
        self._connection, child_end = Pipe()
        python, channel = [sys.executable, "-P"], child_end.fileno()
        with child_end:
            self._supervisor = subprocess.Popen(
                [*python, "-m", _SUPERVISOR, str(channel), *python, "-c", _SERVE.format(channel)],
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
            self._connection.send(partial(_without_messages, work))
            outcome = self._connection.recv() if self._connection.poll(timeout) else None
        if outcome is None:
            self.close()
            raise HangError
        value: T = outcome.unwrap()
        return value

    def stream(self, work: Callable[[Send], None], interval: float) -> Iterator[list[Any]]:
        """Run `work`, and after each interval yield the messages that it sent, even if none."""
        with self._watching():
            self._connection.send(work)
        while True:
            sent: list[Any] = []
            try:
                outcome = self._listen(sent, time.monotonic() + interval)
            except ProcessDiedError:
                yield sent
                raise
            yield sent
            if outcome is not None:
                outcome.unwrap()
                return

    def close(self, grace_seconds: float = 0) -> int:
        """End every process of the sandbox, after waiting a while for it to end by itself."""
        if self._status is None:
            with suppress(subprocess.TimeoutExpired):
                self._supervisor.wait(grace_seconds)
            report = self._supervisor.communicate()[0]
            self._status = int(report) if report else -signal.SIGKILL
            self._connection.close()
        return self._status

    def _listen(self, sent: list[Any], until: float) -> _Outcome | None:
        with self._watching():
            while (left := until - time.monotonic()) > 0 and self._connection.poll(left):
                if isinstance(message := self._connection.recv(), _Outcome):
                    return message
                sent.append(message)
        return None

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except (OSError, EOFError):
            raise ProcessDiedError(describe_exit(self.close(grace_seconds=1))) from None


def serve(channel: int) -> None:
    """Run each function that arrives on the channel. This is the child's main loop."""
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


def _without_messages(work: Callable[[], T], send: Send) -> T:
    return work()
