"""What the user sees while waiting, and what a signal to stop does then."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from time import monotonic

from tapcert.cli.display.stall import StallWatch
from tapcert.model.stopping import on_next_signal
from tapcert.verifier.text import number_text, percent_text

CLEAR_LINE = "\r\x1b[K"
_MOST_CHARACTERS = 14
_ROUNDED_DIGITS = 6
_TICK_SECONDS = 0.5


class _Progress:
    """The search calls `hear`, and another thread `tick`, as the search may be in a native call."""

    def __init__(self, stall: StallWatch) -> None:
        self._stall, self._lock = stall, threading.Lock()
        self._started, self._figures = monotonic(), ""
        self.clear_line = CLEAR_LINE if sys.stderr.isatty() else ""

    def hear(self, cost: Fraction, bound: Fraction) -> None:
        with self._lock:
            self._stall.hear(cost, bound, monotonic())
            if self.clear_line:
                numbers = f"cost {short_text(cost)}  bound {short_text(bound, ROUND_FLOOR)}"
                self._figures = f"{numbers}  {_gap(cost, bound)}"
            self._draw()

    def tick(self) -> None:
        with self._lock:
            if notice := self._stall.notice(monotonic()):
                write_progress(f"{self.clear_line}note: {notice}\n")
            self._draw()

    def _draw(self) -> None:
        if self._figures:
            write_progress(f"{CLEAR_LINE}{monotonic() - self._started:5.1f} s  {self._figures}")


@contextmanager
def shown_progress(stall: StallWatch) -> Iterator[Callable[[Fraction, Fraction], None]]:
    """One line of progress, on a terminal only, and anywhere a note when the gap stops moving."""
    progress = _Progress(stall)
    if progress.clear_line:
        write_progress(f"{CLEAR_LINE}solving...")
    try:
        with _ticking(progress.tick):
            yield progress.hear
    finally:
        if progress.clear_line:
            write_progress(CLEAR_LINE)


@contextmanager
def _ticking(tick: Callable[[], None]) -> Iterator[None]:
    ended = threading.Event()

    def repeat() -> None:
        while not ended.wait(_TICK_SECONDS):
            tick()

    thread = threading.Thread(target=repeat, daemon=True)
    with suppress(RuntimeError):  # A limit on threads or memory costs the note, not the answer.
        thread.start()
    try:
        yield
    finally:
        ended.set()
        if thread.is_alive():
            thread.join()


def guard_the_answer() -> None:
    """A signal asks for the best answer so far, so one alone must not discard a finished one."""
    on_next_signal(
        lambda: write_progress(
            "note: checking and writing the answer; another signal gives it up\n"
        )
    )


def short_text(number: Fraction, rounding: str = ROUND_CEILING) -> str:
    exact = number_text(number)
    return exact if len(exact) <= _MOST_CHARACTERS else rounded_text(number, rounding)


def rounded_text(number: Fraction, rounding: str = ROUND_CEILING) -> str:
    """A few digits, marked with `~` so that nobody takes them for the number itself."""
    context = Context(prec=_ROUNDED_DIGITS, rounding=rounding)
    rounded = context.divide(number.numerator, number.denominator)
    return "~" + f"{rounded:g}".replace("e+", "e")


def _gap(cost: Fraction, bound: Fraction) -> str:
    if not bound:
        return "gap unbounded" if cost else "gap 0%"
    return f"gap {percent_text(cost / bound - 1)}"


def write_progress(text: str) -> None:
    # The terminal may have hung up, which must not cost the answer.
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)
