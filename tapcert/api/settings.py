"""The arguments of `solve`, checked at the door."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from tapcert.errors import InputError, LimitError, shown
from tapcert.methods.answer import Options
from tapcert.model.costs import exact_cost
from tapcert.model.deadline import Deadline
from tapcert.model.limits import MAX_CONNECTIVITY

METHODS = ("auto", "rewire", "reduce", "mip", "two-approx")
DEFAULT_TIME_LIMIT = 60


def checked_options(
    method: str,
    *,
    gap: float | Fraction | Decimal | str = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    k: int | None = None,
    randomized: bool = False,
    seed: int = 0,
    elapsed: float = 0,
    note: Callable[[str], None] = lambda sentence: None,
) -> Options:
    """The clock starts now, with `elapsed` seconds of the time limit already spent.

    `note` hears of each option that the method ignores.
    """
    if method not in METHODS:
        raise InputError(f"unknown method {shown(method)}; choose from {', '.join(METHODS)}")
    options = Options(
        deadline=Deadline(checked_seconds(time_limit) - elapsed),
        gap=_gap(gap),
        k=Options.k if k is None else _whole("k", k, least=1),
        randomized=bool(randomized),
        seed=_whole("seed", seed, least=0),
    )
    for name, given, taker in (
        ("gap", options.gap > 0, "auto"),
        ("k", k is not None, "reduce"),
        ("randomized", options.randomized, "rewire"),
    ):
        if given and method != taker:
            hint = "; to survive more failures, set `connectivity`" * (name == "k")
            note(f"{method} ignores `{name}`, which is for {taker}{hint}")
    return options


def checked_connectivity(value: object) -> int | None:
    if value is None:
        return None
    connectivity = _whole("the connectivity", value, least=1)
    if connectivity > MAX_CONNECTIVITY:
        raise LimitError(
            f"the connectivity is too high: the limit is {MAX_CONNECTIVITY}, not {shown(value)}"
        )
    return connectivity


def _gap(value: object) -> Fraction:
    try:
        return Fraction(exact_cost(value))
    except InputError:
        raise InputError(
            f"the gap must be a number of 0 or more, such as 0.01 for 1%, not {shown(value)}"
        ) from None


def checked_seconds(value: object) -> float:
    if value is None:
        return math.inf
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {shown(value)}")
    return float(value)


def _whole(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of {least} or more, not {shown(value)}")
    return int(value)
