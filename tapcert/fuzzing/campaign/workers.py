"""Runs shards in processes, here or on a cluster, and carries their messages back."""

import pickle
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from tapcert.errors import SolverError
from tapcert.fuzzing.campaign.messages import Message, Shard
from tapcert.fuzzing.isolation.sandbox import DeathError, Sandbox, Tell

_INTERVAL = 0.05
_ATTEMPTS = 3
# A full mailbox that nobody empties for this long has lost its campaign.
_ABANDONED_SECONDS = 60


class Mailbox(Protocol):
    def put(self, parcel: bytes, /, *, timeout: float) -> None: ...


class Flag(Protocol):
    def is_set(self) -> bool: ...

    def set(self) -> None: ...


@dataclass(frozen=True)
class Workers:
    """`collect` empties the `mailbox`, and setting `stop` ends every shard."""

    executor: Executor
    slots: int
    mailbox: Mailbox
    collect: Callable[[], list[bytes]]
    stop: Flag

    def submit(self, shard: Shard) -> Future[None]:
        return self.executor.submit(_attend, pickle.dumps(shard), self.mailbox, self.stop)

    def news(self) -> Iterator[tuple[int, Message]]:
        """The messages that have arrived, each with its shard's number."""
        for parcel in self.collect():
            number, messages = pickle.loads(parcel)
            for message in messages:
                yield number, message


@contextmanager
def local_workers(jobs: int) -> Iterator[Workers]:
    """The threads only wait, each for a process of its own."""
    mailbox, stop = queue.Queue[bytes](), threading.Event()

    def collect() -> list[bytes]:
        return [mailbox.get() for _ in range(mailbox.qsize())]

    with ThreadPoolExecutor(jobs) as executor:
        try:
            yield Workers(executor, jobs, mailbox, collect, stop)
        finally:
            stop.set()


def _attend(packed: bytes, mailbox: Mailbox, stop: Flag) -> None:
    """A shard whose process is killed starts again, and so finds again what it had found."""
    shard = pickle.loads(packed)
    for _ in range(_ATTEMPTS):
        try:
            return _relay(shard, mailbox, stop)
        except DeathError as death:
            cause = str(death)
    raise SolverError(f"a worker died {_ATTEMPTS} times ({cause})")


def _relay(shard: Shard, mailbox: Mailbox, stop: Flag) -> None:
    if stop.is_set():
        return
    with closing(Sandbox()) as sandbox:
        for messages in sandbox.stream(partial(_hunt, shard), _INTERVAL):
            if messages:
                mailbox.put(pickle.dumps((shard.number, messages)), timeout=_ABANDONED_SECONDS)
            if stop.is_set():
                return


def _hunt(shard: Shard, tell: Tell) -> None:
    from tapcert.fuzzing.campaign.shard import hunt  # Only workers pay for importing Hypothesis.

    hunt(shard, tell)
