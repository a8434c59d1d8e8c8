"""Workers on a Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from tapcert.errors import InputError, SolverError, TapcertError, shown
from tapcert.fuzzing.campaign.workers import Workers
from tapcert.model.deadline import Deadline

_CONNECT_SECONDS = 10
_UNSTAFFED_SECONDS = 60
_PARCELS = 1000


@contextmanager
def cluster_workers(address: str, jobs: int | None) -> Iterator[Workers]:
    """Without `jobs`, one shard runs for each thread that the cluster has at the start."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'tapcert[dask]'") from None
    # Its log would repeat, with tracebacks, what the errors below say.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler {shown(address)}: {error}") from None
    with _explained(distributed.KilledWorker), client:
        client.wait_for_workers(1, timeout=_UNSTAFFED_SECONDS)
        mailbox = distributed.Queue(client=client, maxsize=_PARCELS)
        stop = _Stop(distributed.Event(client=client))
        slots = jobs or sum(client.nthreads().values())
        try:
            executor = client.get_executor(pure=False)
            yield Workers(executor, slots, mailbox, _Collector(client, mailbox), stop)
        finally:
            with suppress(OSError, AttributeError):  # The scheduler may be gone.
                stop.set()


class _Stop:
    """A caller that is killed sets no event, and Dask forgets its tasks but lets them run on."""

    def __init__(self, event: Any) -> None:
        self._event = event

    def set(self) -> None:
        self._event.set()

    def is_set(self) -> bool:
        """Only a task may ask."""
        import distributed

        worker = distributed.get_worker()
        wanted = distributed.get_client().processing([worker.address])[worker.address]
        return worker.get_current_task() not in wanted or bool(self._event.is_set())


class _Collector:
    """Dask would wait for ever on a cluster that has lost all of its workers."""

    def __init__(self, client: Any, mailbox: Any) -> None:
        self._client, self._mailbox = client, mailbox
        self._patience = Deadline(_UNSTAFFED_SECONDS)

    def __call__(self) -> list[bytes]:
        if self._client.status != "running":
            raise ConnectionError("the scheduler has gone")
        parcels: list[bytes] = self._mailbox.get(batch=True)
        if parcels or self._client.nthreads():
            self._patience = Deadline(_UNSTAFFED_SECONDS)
        if self._patience.expired:
            raise TimeoutError(f"it has had no worker for {_UNSTAFFED_SECONDS} s")
        return parcels


@contextmanager
def _explained(killed: type[Exception]) -> Iterator[None]:
    try:
        yield
    except TapcertError:
        raise
    except ImportError as error:
        raise SolverError(f"each worker needs this version of tapcert: {error}") from None
    except (OSError, CancelledError, killed) as error:
        raise SolverError(f"the cluster failed: {error or type(error).__name__}") from None
