"""Reads the pairs, numbers and collections that a user hands to a step."""

from collections.abc import Hashable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tapcert.api.result import Pair
from tapcert.errors import InputError, LimitError, shown
from tapcert.model.costs import exact_cost
from tapcert.model.instance import without_keys

Number = int | float | Fraction | Decimal | str


def as_pair(link: Any) -> Pair:
    ends = tuple(link) if isinstance(link, tuple | list | Set) else ()
    if len(ends) != 2 or not all(isinstance(end, Hashable) for end in ends):
        raise InputError(f"a link must be a pair of nodes, not {shown(link)}")
    return ends[0], ends[1]


def as_amount(value: object, what: str) -> Fraction:
    """Numbers are read as costs are, so the float 0.1 is 1/10."""
    try:
        return Fraction(exact_cost(value))
    except LimitError:
        raise LimitError(f"{what} has too many digits") from None
    except InputError:
        raise InputError(f"{what} must be a number of 0 or more, not {shown(value)}") from None


def as_mapping(value: object, what: str, content: str) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{what} must be a dictionary {content}, not {shown(value)}")
    return value


def as_list(value: object, what: str, content: str) -> list[Any]:
    """A dictionary is refused, because listing it would drop its values."""
    value = without_keys(value)
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a collection of {content}, not {shown(value)}")
    return list(value)


def check_sum_is_one(amounts: Iterable[Fraction], what: str) -> None:
    if (total := sum(amounts)) != 1:
        raise InputError(f'{what} sum to {total}, not to 1; write a third as "1/3" or a Fraction')
