"""What the user sees while waiting, and what a signal to stop does then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction

from tapcert.model.stopping import on_next_signal
from tapcert.verifier.text import number_text, percent_text

CLEAR_LINE = "\r\x1b[K"
_MOST_CHARACTERS = 14
_ROUNDED_DIGITS = 6


@contextmanager
def progress_line() -> Iterator[Callable[[Fraction, Fraction], None] | None]:
    """One line of progress, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()

    def show(cost: Fraction, bound: Fraction) -> None:
        numbers = f"cost {short_text(cost)}  bound {short_text(bound, ROUND_FLOOR)}"
        write_progress(
            f"{CLEAR_LINE}{time.monotonic() - started:5.1f} s  {numbers}  {_gap(cost, bound)}"
        )

    write_progress(f"{CLEAR_LINE}solving...")
    try:
        yield show
    finally:
        write_progress(CLEAR_LINE)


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
