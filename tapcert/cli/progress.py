"""One line of progress, on a terminal only."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from tapcert.cli.summary import gap_text
from tapcert.formats.results import exact_text

_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Callable[[Fraction, Fraction], None] | None]:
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


def _write(text: str) -> None:
    print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)
