"""Spares Python's garbage collector a search that finds nothing. No verdict depends on this."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that builds millions of lists and no cycle. They would be scanned over and over."""
    was_enabled = gc.isenabled()
    try:
        if was_enabled:  # Otherwise another thread may have paused it, and resumed since.
            gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()
