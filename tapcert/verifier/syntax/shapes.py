"""The parts from which the grammar is built.

A shape takes a list of JSON values that should all be of one kind, and returns them parsed.
Taking a whole column at once keeps the work on a million links inside built-in functions.
"""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from ..limits import MAX_COST_DIGITS, MAX_DIGITS, MAX_EXPONENT
from ..records import Number
from ..text import Verbatim
from ..verdict import FormatError, within

Shape = Callable[[list[Any]], list[Any]]

_NUMBER = re.compile(
    r"[-+]?(?:\d+/0*[1-9]\d*|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[-+]?\d+))?)", re.ASCII
)
_TOO_LONG = {digits: 10**digits for digits in (MAX_COST_DIGITS, MAX_DIGITS)}


def of_type(name: str, *types: type) -> Shape:
    def parse(values: list[Any]) -> list[Any]:
        # Types must match exactly, because True == 1 == 1.0 in Python.
        if not set(map(type, values)).issubset(types):
            stranger = next(value for value in values if type(value) not in types)
            raise FormatError("wrong-type", "{} is not " + name, stranger)
        return values

    return parse


ARRAY = of_type("a list", list, tuple)
OBJECT = of_type("an object", dict)
# A float never comes from a file. In a document built in Python, it means the decimal it prints as.
_NUMERAL = of_type("a number", int, str, float, Verbatim)


def number(digits: int) -> Shape:
    """An exact number whose numerator and denominator have at most so many digits."""

    def parse(values: list[Any]) -> list[Number]:
        if _are_short_integers(values, digits):
            return values
        texts = list(map(str, _NUMERAL(values)))
        exact = {text: _exact(text, digits) for text in dict.fromkeys(texts)}
        return [exact[text] for text in texts]

    return parse


def _are_short_integers(values: list[Any], digits: int) -> bool:
    return set(map(type, values)) == {int} and max(map(abs, values)) < _TOO_LONG[digits]


def _exact(text: str, digits: int) -> Number:
    match = _NUMBER.fullmatch(text)
    if not match:
        raise FormatError("not-a-number", "{} is not a finite number", text)
    # The text is measured before it is expanded, which for 1e999999999 would take minutes.
    if len(text) <= 3 * digits and abs(float(match["exponent"] or 0)) <= MAX_EXPONENT:
        value = int(text) if text.isdigit() else Fraction(text)
        if max(abs(value.numerator), value.denominator) < _TOO_LONG[digits]:
            return value.numerator if value.denominator == 1 else value  # An int is quicker.
    raise FormatError("too-many-digits", "{} is past {} digits, the limit", Verbatim(text), digits)


def as_fraction(shape: Shape) -> Shape:
    return lambda values: list(map(Fraction, shape(values)))


def not_negative(shape: Shape) -> Shape:
    def parse(values: list[Any]) -> list[Any]:
        parsed = shape(values)
        if negative := [value for value in parsed if value.numerator < 0]:
            raise FormatError("negative", "{} is negative", negative[0])
        return parsed

    return parse


def list_of(shape: Shape) -> Shape:
    return lambda values: [shape(list(value)) for value in ARRAY(values)]


def tuple_of(*shapes: Shape) -> Shape:
    """A JSON list with one entry for each of the shapes."""

    def parse(values: list[Any]) -> list[Any]:
        if set(map(len, ARRAY(values))) - {len(shapes)}:
            misfit = next(value for value in values if len(value) != len(shapes))
            raise FormatError("wrong-length", "{} does not have {} entries", misfit, len(shapes))
        columns = [shape([value[i] for value in values]) for i, shape in enumerate(shapes)]
        return list(zip(*columns, strict=True))

    return parse


def record(kind: Callable[..., object], **fields: Shape) -> Shape:
    """A JSON object with exactly these keys. The field `lambda_` has the key `lambda`."""
    key_of = {name: name.removesuffix("_") for name in fields}
    keys = set(key_of.values())

    def parse(members: dict[str, Any]) -> object:
        if unknown := [key for key in members if key not in keys]:
            raise FormatError("unknown-key", "key {} is unknown", unknown[0])
        return kind(**{name: member(members, key_of[name], fields[name]) for name in fields})

    return lambda values: list(map(parse, OBJECT(values)))


def by_rule(**records: Shape) -> Shape:
    """A JSON object whose key `rule` says which record its other keys make."""
    name = of_type("the name of a rule", str)

    def parse(members: dict[str, Any]) -> Any:
        rule = member(members, "rule", name)
        if rule not in records:
            raise FormatError("unknown-rule", "rule {} is none of {}", rule, list(records))
        others = {key: value for key, value in members.items() if key != "rule"}
        return one(others, records[rule])

    return lambda values: list(map(parse, OBJECT(values)))


def one(value: object, shape: Shape) -> Any:
    return shape([value])[0]


def member(members: Mapping[str, Any], key: str, shape: Shape) -> Any:
    if key not in members:
        raise FormatError("missing-key", "key {} is missing", key)
    with within(key):
        return one(members[key], shape)
