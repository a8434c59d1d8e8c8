"""Exact costs."""

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from tapcert.errors import InputError, LimitError, shown

Cost = int | Fraction

MAX_COST_DIGITS = 400  # Enough for the repr of every float.
_TOO_LARGE = 10**MAX_COST_DIGITS
_NUMBER = re.compile(r"[-+]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[-+]?\d+))?)", re.A)


def exact_cost(value: object) -> Cost:
    """Read a cost without rounding. A float means its `repr`, so 0.1 is 1/10."""
    if type(value) is int and 0 <= value < _TOO_LARGE:
        return value
    cost = _as_fraction(value)
    if cost < 0:
        raise InputError(f"cost {_as_given(value)} is negative")
    if max(cost.numerator, cost.denominator) >= _TOO_LARGE:
        raise _too_many_digits(value)
    return cost.numerator if cost.denominator == 1 else cost


def in_common_unit(costs: Sequence[Cost]) -> tuple[list[int], Fraction]:
    """Return coprime integers, and the unit that turns them back into `costs`."""
    denominator = 1
    for factor in {cost.denominator for cost in costs}:
        denominator = math.lcm(denominator, factor)
        if denominator >= _TOO_LARGE:
            raise LimitError(f"the costs' common denominator has over {MAX_COST_DIGITS} digits")
    scaled = [cost.numerator * (denominator // cost.denominator) for cost in costs]
    divisor = math.gcd(*scaled) or 1
    return [cost // divisor for cost in scaled], Fraction(divisor, denominator)


def _as_fraction(value: object) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise InputError(f"cost {shown(value)} is not a number")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    match = _NUMBER.fullmatch(text[: 4 * MAX_COST_DIGITS])
    if match is None:
        raise InputError(f"cost {_as_given(value)} is not a finite number")
    # Checked before parsing, as 1e999999999 would take minutes to expand.
    if len(text) > 3 * MAX_COST_DIGITS or abs(int(match["exponent"] or 0)) > 3 * MAX_COST_DIGITS:
        raise _too_many_digits(value)
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"cost {_as_given(value)} divides by zero") from None


def _as_given(value: object) -> str:
    return shown(str(value)).strip("'") if isinstance(value, Decimal) else shown(value)


def _too_many_digits(value: object) -> LimitError:
    return LimitError(f"cost {_as_given(value)} has over {MAX_COST_DIGITS} digits")
