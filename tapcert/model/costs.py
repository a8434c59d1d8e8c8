"""Exact costs."""

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tapcert.errors import InputError, LimitError, shown

Cost = int | Fraction

MAX_COST_DIGITS = 400  # Enough for the repr of every float.
_TOO_LARGE = 10**MAX_COST_DIGITS
_NUMBER = re.compile(
    r"[-+]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[-+]?\d+))?)", re.A
)


def exact_cost(value: object) -> Cost:
    """Read a cost without rounding. A float means its `repr`, so 0.1 is 1/10."""
    if type(value) is int and 0 <= value < _TOO_LARGE:
        return value
    if type(value) is str and len(value) <= MAX_COST_DIGITS and value.isascii() and value.isdigit():
        return int(value)
    numerator, denominator = _in_lowest_terms(value)
    if numerator < 0:
        raise InputError(f"cost {shown(value)} is negative")
    if numerator >= _TOO_LARGE or denominator >= _TOO_LARGE:
        raise _too_many_digits(value)
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def exact_costs(values: list[Any]) -> list[Cost]:
    """`exact_cost` of each value, which is quick where all are plain integers."""
    if set(map(type, values)) == {int} and min(values) >= 0 and max(values) < _TOO_LARGE:
        return values
    return list(map(exact_cost, values))


def in_common_unit(costs: Sequence[Cost]) -> tuple[list[int], Fraction]:
    """Return coprime integers, and the unit that turns them back into `costs`."""
    denominator = 1
    for factor in {cost.denominator for cost in costs}:
        denominator = math.lcm(denominator, factor)
        if denominator >= _TOO_LARGE:
            raise LimitError(f"the costs' common denominator has over {MAX_COST_DIGITS} digits")
    if denominator == 1:
        scaled = [cost.numerator for cost in costs]
    else:
        scaled = [cost.numerator * (denominator // cost.denominator) for cost in costs]
    divisor = math.gcd(*scaled) or 1
    if divisor > 1:
        scaled = [cost // divisor for cost in scaled]
    return scaled, Fraction(divisor, denominator)


def _in_lowest_terms(value: object) -> tuple[int, int]:
    if not isinstance(value, str | Decimal | float):
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise InputError(f"cost {shown(value)} is not a number")
        if isinstance(value, numbers.Rational):
            return int(value.numerator), int(value.denominator)
    text = str(value).strip()
    match = _NUMBER.fullmatch(text[: 4 * MAX_COST_DIGITS])
    if match is None:
        raise InputError(f"cost {shown(value)} is not a finite number")
    # Checked before parsing, as 1e999999999 would take minutes to expand.
    if len(text) > 3 * MAX_COST_DIGITS or abs(int(match["exponent"] or 0)) > 3 * MAX_COST_DIGITS:
        raise _too_many_digits(value)
    try:
        return (Fraction(text) if "/" in text else Decimal(text)).as_integer_ratio()
    except ZeroDivisionError:
        raise InputError(f"cost {shown(value)} divides by zero") from None


def _too_many_digits(value: object) -> LimitError:
    return LimitError(f"cost {shown(value)} has over {MAX_COST_DIGITS} digits")
