"""Refuses bad arguments to the public strategies."""

from hypothesis.errors import InvalidArgument

from tapcert_strategies.costs import CostRange


def check_integer(name: str, value: object, least: int) -> None:
    if type(value) is not int or value < least:
        raise InvalidArgument(f"{name}={value!r} must be an integer of at least {least}")


def check_range(what: str, low: int, high: int, least: int) -> None:
    check_integer(f"min_{what}", low, least)
    check_integer(f"max_{what}", high, low)


def check_flags(**flags: object) -> None:
    for name, value in flags.items():
        if not isinstance(value, bool):
            raise InvalidArgument(f"{name}={value!r} must be True or False")


def checked_cost_range(min_cost: int, max_cost: int, fractions: bool) -> CostRange:
    check_range("cost", min_cost, max_cost, least=0)
    check_flags(fractions=fractions)
    if fractions and min_cost == max_cost:
        raise InvalidArgument("fractions=True needs max_cost above min_cost")
    return CostRange(min_cost, max_cost, fractions)
