"""Runs shards in processes, here or on a cluster, and carries their messages back."""

import pickle
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, TypeVar

from tapcert.errors import SolverError
from tapcert.fuzzing.campaign.messages import Shard
from tapcert.fuzzing.isolation.sandbox import ProcessDiedError, Sandbox, Send

_INTERVAL = 0.05
_ATTEMPTS = 3
# If the queue stays full for this long, the coordinator is taken to be gone.
_ABANDONED_SECONDS = 60


class MessageQueue(Protocol):
    def put(self, batch: bytes, /, *, timeout: float) -> None: ...


class Numbered(Protocol):
    @property
    def number(self) -> int: ...


Task = TypeVar("Task", bound=Numbered)


class Flag(Protocol):
    def is_set(self) -> bool: ...

    def set(self) -> None: ...


@dataclass(frozen=True)
class Workers:
    """A pool that runs `slots` shards at a time.

    Shards put batches of messages on `message_queue`, and `collect` takes them off. Setting `stop`
    ends every shard.
    """

    executor: Executor
    slots: int
    message_queue: MessageQueue
    collect: Callable[[], list[bytes]]
    stop: Flag

    def submit(self, shard: Shard) -> Future[None]:
        return self.start(shard, _run_shard)

    def start(self, task: Task, run: Callable[[Task, Send], None]) -> Future[None]:
        """Run any task as a shard is run. `run` must be a function that a worker can import."""
        return self.executor.submit(
            _run_with_restarts, pickle.dumps((task, run)), self.message_queue, self.stop
        )

    def receive(self) -> Iterator[tuple[int, Any]]:
        """Yield the messages that have arrived, each with its shard's number."""
        for batch in self.collect():
            number, messages = pickle.loads(batch)
            for message in messages:
                yield number, message


@contextmanager
def local_workers(jobs: int) -> Iterator[Workers]:
    """Run shards on this machine. Each thread starts one process and waits for it."""
    message_queue, stop = queue.Queue[bytes](), threading.Event()

    def collect() -> list[bytes]:
        return [message_queue.get() for _ in range(message_queue.qsize())]

    with ThreadPoolExecutor(jobs) as executor:
        try:
            yield Workers(executor, jobs, message_queue, collect, stop)
        finally:
            stop.set()


def _run_with_restarts(packed: bytes, message_queue: MessageQueue, stop: Flag) -> None:
    """Run a shard, and start it again if its process dies. It then repeats the same draws."""
    task, run = pickle.loads(packed)
    for _ in range(_ATTEMPTS):
        try:
            return _relay(task, run, message_queue, stop)
        except ProcessDiedError as death:
            cause = str(death)
    raise SolverError(f"a worker died {_ATTEMPTS} times ({cause})")


def _relay(
    task: Task, run: Callable[[Task, Send], None], message_queue: MessageQueue, stop: Flag
) -> None:
    if stop.is_set():
        return
    with closing(Sandbox()) as sandbox:
        for messages in sandbox.stream(partial(run, task), _INTERVAL):
            if messages:
                message_queue.put(pickle.dumps((task.number, messages)), timeout=_ABANDONED_SECONDS)
            if stop.is_set():
                return


def _run_shard(shard: Shard, send: Send) -> None:
    # This import loads Hypothesis, which only the workers need.
    from tapcert.fuzzing.campaign.shard import run_shard

    run_shard(shard, send)
