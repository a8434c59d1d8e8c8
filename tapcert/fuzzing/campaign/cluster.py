"""Runs a campaign's shards on the workers of a Dask cluster."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from tapcert.errors import InputError, SolverError, TapcertError, shown
from tapcert.fuzzing.campaign.workers import Workers
from tapcert.model.deadline import Deadline

_CONNECT_SECONDS = 10
_NO_WORKER_SECONDS = 60
_POLL_SECONDS = 0.1
_MAX_QUEUED_BATCHES = 1000


@contextmanager
def cluster_workers(
    address: str, jobs: int | None, interrupted: Callable[[], bool]
) -> Iterator[Workers]:
    """Connect to a scheduler. `jobs` defaults to the number of threads in the cluster."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'tapcert[dask]'") from None
    # Dask's log would repeat, with tracebacks, what the errors below say.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler {shown(address)}: {error}") from None
    with _explained(distributed.KilledWorker), client:
        message_queue = distributed.Queue(client=client, maxsize=_MAX_QUEUED_BATCHES)
        stop = _Stop(distributed.Event(client=client))
        collect = _Collector(client, message_queue)
        while not (threads := sum(client.nthreads().values())) and not interrupted():
            collect()  # It raises once the wait has been too long.
            time.sleep(_POLL_SECONDS)
        try:
            executor = client.get_executor(pure=False)
            yield Workers(executor, jobs or threads, message_queue, collect, stop)
        finally:
            with suppress(OSError, AttributeError):  # The scheduler may be gone.
                stop.set()


class _Stop:
    """A stop flag that also counts as set once the scheduler has dropped the task.

    A coordinator that is killed cannot set the event. Dask then forgets its tasks, but does not
    stop those that are running.
    """

    def __init__(self, event: Any) -> None:
        self._event = event

    def set(self) -> None:
        self._event.set()

    def is_set(self) -> bool:
        """This works only inside a task on a worker."""
        import distributed

        worker = distributed.get_worker()
        wanted = distributed.get_client().processing([worker.address])[worker.address]
        return worker.get_current_task() not in wanted or bool(self._event.is_set())


class _Collector:
    """Empties the queue, and raises once the cluster has lost its scheduler or its workers.

    Dask itself would wait for ever.
    """

    def __init__(self, client: Any, message_queue: Any) -> None:
        self._client, self._message_queue = client, message_queue
        self._deadline = Deadline(_NO_WORKER_SECONDS)

    def __call__(self) -> list[bytes]:
        if self._client.status != "running":
            raise ConnectionError("the scheduler has gone")
        batches: list[bytes] = self._message_queue.get(batch=True)
        if batches or self._client.nthreads():
            self._deadline = Deadline(_NO_WORKER_SECONDS)
        if self._deadline.expired:
            raise TimeoutError(f"it has had no worker for {_NO_WORKER_SECONDS} s")
        return batches


@contextmanager
def _explained(killed: type[Exception]) -> Iterator[None]:
    """Turn Dask's exceptions into errors that name the cause."""
    try:
        yield
    except TapcertError:
        raise
    except ImportError as error:
        raise SolverError(f"each worker needs this version of tapcert: {error}") from None
    except (OSError, CancelledError, killed) as error:
        raise SolverError(f"the cluster failed: {error or type(error).__name__}") from None
