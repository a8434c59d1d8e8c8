"""What the user sees while waiting, and what Ctrl-C does then."""

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from tapcert.cli.display.summary import gap_text
from tapcert.cli.options.network import note
from tapcert.outputs.plans import exact_text

_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Callable[[Fraction, Fraction], None] | None]:
    """One line of progress, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()

    def show(cost: Fraction, bound: Fraction) -> None:
        gap = gap_text(cost / bound - 1 if bound else None)
        numbers = f"cost {exact_text(cost):.20}  bound {exact_text(bound):.20}  gap {gap}"
        _write(f"{time.monotonic() - started:5.1f} s  {numbers}")

    _write("solving...")
    try:
        yield show
    finally:
        _write("")


@contextmanager
def finishing() -> Iterator[None]:
    """Ctrl-C asks for the best answer so far, so one alone must not discard a finished one."""

    def carry_on(*_: object) -> None:
        signal.signal(signal.SIGINT, earlier)
        note("checking and writing the answer; Ctrl-C again gives it up")

    earlier = signal.signal(signal.SIGINT, carry_on)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)


def _write(text: str) -> None:
    print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)
