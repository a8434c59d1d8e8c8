"""Numbers and untrusted values as text. Every command of tapcert prints numbers this way."""

import math
from decimal import ROUND_CEILING, Context, Inexact
from fractions import Fraction

from .records import Number

_MOST_DECIMAL_DIGITS = 2000
_MOST_PADDING_ZEROS = 20
_MOST_QUOTED_CHARACTERS = 100
_HUGE_GAP = 10**9


class Verbatim(str):
    """Text that prints without quotes, such as a JSON decimal, which must not be rounded."""

    __repr__ = str.__str__


def number_text(number: Number) -> str:
    """Exact and never cut short, so that different numbers read differently.

    >>> [number_text(n) for n in (Fraction(909259, 1000), Fraction(1, 3), 1550, 10**300)]
    ['909.259', '1/3', '1550', '1e300']
    """
    exactly = Context(prec=_MOST_DECIMAL_DIGITS, traps=[Inexact])
    try:
        decimal = exactly.normalize(exactly.divide(number.numerator, number.denominator))
    except Inexact:
        return _fraction_text(number)
    plain = f"{decimal:f}"
    if len(plain) - len(decimal.as_tuple().digits) <= _MOST_PADDING_ZEROS:
        return plain
    return f"{decimal:e}".replace("e+", "e")


def _fraction_text(number: Number) -> str:
    try:
        return str(number)
    except ValueError:  # Python's own limit on the digits of an integer.
        return "(too large to print)"


def percent_text(gap: Fraction) -> str:
    """Rounded up to three places, so that it never claims more than is proved."""
    if gap >= _HUGE_GAP:
        upwards = Context(prec=3, rounding=ROUND_CEILING)
        return f"{upwards.divide(100 * gap.numerator, gap.denominator):e}%".replace("e+", "e")
    return f"{number_text(Fraction(math.ceil(gap * 100_000), 1000))}%"


def shown(value: object) -> str:
    """Quote untrusted data: short, and with nothing that a terminal would obey."""
    if isinstance(value, Fraction):
        return number_text(value)
    try:
        text = ascii(value)
    except (ValueError, RecursionError):
        return "(too large to print)"
    return text if len(text) <= _MOST_QUOTED_CHARACTERS else f"{text[:60]}...{text[-20:]}"
