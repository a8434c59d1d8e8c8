"""The grammar of a certificate. Nothing here judges whether it is true."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from types import SimpleNamespace as Record
from typing import Any

from ..limits import MAX_COST_DIGITS, MAX_DIGITS, MAX_EXPONENT, Budget
from ..verdict import FormatError, within
from .reading import Verbatim

# Parses a whole column of JSON values, which keeps a million links inside built-in functions.
Shape = Callable[[list[Any]], list[Any]]
_NUMBER = re.compile(r"[-+]?(?:\d+/0*[1-9]\d*|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([-+]?\d+))?)", re.A)
_CEILING = {digits: 10**digits for digits in (MAX_COST_DIGITS, MAX_DIGITS)}


def _typed(name: str, *types: type) -> Shape:
    def parse(values: list[Any]) -> list[Any]:
        # Exact types, as True == 1 == 1.0 in Python.
        if not set(map(type, values)).issubset(types):
            stranger = next(value for value in values if type(value) not in types)
            raise FormatError("wrong-type", "{} is not " + name, stranger)
        return values

    return parse


_nodes = _typed("a node name: an integer or a string", int, str)
_integers = _typed("an integer", int)
_arrays = _typed("a list", list, tuple)
_objects = _typed("an object", dict)
_numerals = _typed("a number", int, str, float, Verbatim)


def _unsigned(shape: Shape) -> Shape:
    def parse(values: list[Any]) -> list[Any]:
        parsed = shape(values)
        if negative := [value for value in parsed if value < 0]:
            raise FormatError("negative", "{} is negative", negative[0])
        return parsed

    return parse


def _exact(text: str, digits: int) -> int | Fraction:
    if not (match := _NUMBER.fullmatch(text)):
        raise FormatError("not-a-number", "{} is not a finite number", text)
    # Measured before it is expanded, which for 1e999999999 would take minutes.
    if len(text) <= 3 * digits and abs(float(match[1] or 0)) <= MAX_EXPONENT:
        value = int(text) if text.isdigit() else Fraction(text)
        if max(abs(value.numerator), value.denominator) < _CEILING[digits]:
            return value
    raise FormatError("too-many-digits", "{} is past {} digits, the limit", Verbatim(text), digits)


def _numbers(values: list[Any], digits: int = MAX_DIGITS) -> list[Any]:
    texts = list(map(str, _numerals(values)))
    exact = {text: _exact(text, digits) for text in dict.fromkeys(texts)}
    return [exact[text] for text in texts]


def common_denominator(numbers: Iterable[Any], digits: int, budget: Budget | None) -> int:
    common = 1
    for number in numbers:
        if (common := math.lcm(common, number.denominator)) >= _CEILING[digits]:
            raise FormatError("denominator", "a common denominator has over {} digits", digits)
        if budget:
            budget.spend(10, common, number.numerator)
    return common


def _list(shape: Shape) -> Shape:
    return lambda values: [shape(list(value)) for value in _arrays(values)]


def _table(*shapes: Shape) -> Shape:
    """A list of rows that have one cell per shape."""

    def parse(rows: list[Any]) -> list[Any]:
        if set(map(len, _arrays(rows))) - {len(shapes)}:
            row = next(row for row in rows if len(row) != len(shapes))
            raise FormatError("wrong-length", "{} does not have {} entries", row, len(shapes))
        columns = [shape([row[i] for row in rows]) for i, shape in enumerate(shapes)]
        return list(zip(*columns, strict=True))

    return _list(parse)


def _field(members: Mapping[str, Any], key: str, shape: Shape) -> Any:
    if key not in members:
        raise FormatError("missing-key", "key {} is missing", key)
    with within(key):
        return shape([members[key]])[0]


def _record(**shapes: Shape) -> Shape:
    """An object with exactly these keys."""

    def parse(members: dict[str, Any]) -> Record:
        if unknown := [key for key in members if key not in shapes]:
            raise FormatError("unknown-key", "key {} is unknown", unknown[0])
        return Record(**{key: _field(members, key, shape) for key, shape in shapes.items()})

    return lambda values: list(map(parse, _objects(values)))


def _rules(**rules: dict[str, Shape]) -> Shape:
    """A list of objects whose `rule` says which other keys they have."""
    name = _typed("the name of a rule", str)
    records = {rule: _record(rule=name, **shapes) for rule, shapes in rules.items()}

    def parse(members: dict[str, Any]) -> Any:
        if (rule := _field(members, "rule", name)) not in records:
            raise FormatError("unknown-rule", "rule {} is none of {}", rule, list(rules))
        return records[rule]([members])[0]

    return _list(lambda values: list(map(parse, _objects(values))))


_natural, _amount = _unsigned(_integers), _unsigned(_numbers)
_naturals, _terms = _list(_natural), _table(_natural, _natural)
_pairs, _vector = _table(_nodes, _nodes), _table(_nodes, _nodes, _amount)
_links = _table(_nodes, _nodes, _unsigned(lambda values: _numbers(values, MAX_COST_DIGITS)))
_COMBINE = {"unit": _amount, "bridges": _terms, "rows": _terms}
_STEPS = _rules(
    combine=_COMBINE,
    branch={"link": _natural},
    fix={**_COMBINE, "zero": _naturals, "one": _naturals},
    leaves={},
)
_LEMMA = dict.fromkeys(("bridges", "links", "weights"), _naturals)
_ROWS = _rules(odd={"bridges": _naturals}, lemma={**_LEMMA, "bound": _integers, "steps": _STEPS})
_PROOF = _record(bound=_numbers, rows=_ROWS, steps=_STEPS)
_CLAIM = _record(cost=_numbers, lower_bound=_numbers, uncoverable=_pairs)
_COLUMNS = _list(_record(**{"lambda": _amount, "links": _pairs}))
_TRACE = _record(
    root=_nodes,
    randomized=_typed("true or false", bool),
    sources=_table(_nodes, _nodes, _natural),
    subtrees=_list(_record(top=_nodes, columns=_COLUMNS, chosen=_natural)),
    **dict.fromkeys(("x", "z"), _vector),
    **dict.fromkeys(("matching", "rewired", "a", "b"), _pairs),
)


def parse_instance(document: object) -> Record:
    """`edges` holds (u, v). `links` holds (u, v, cost), or is None when every pair is allowed."""
    members = _objects([document])[0]
    edges = _field(members, "edges", _pairs)
    if members.get("links") == "all":
        return Record(edges=edges, links=None)
    given = _field(members, "links", _list(_arrays))
    priced = [(*link, 1) if len(link) == 2 else link for link in given]
    return Record(edges=edges, links=_field({"links": priced}, "links", _links))


def parse_certificate(document: object) -> Record:
    members = _objects([document])[0]
    name, version = members.get("format"), members.get("version")
    if name != "tapcert" or type(version) is not int or version != 1:
        raise FormatError("version", "format {}, version {} is not 'tapcert', 1", name, version)
    instance = parse_instance(_field(members, "instance", _objects))
    claim = {"uncoverable": [], **_field(members, "claim", _objects)}
    return Record(
        instance=instance,
        solution=_field(members, "solution", _pairs if instance.links is None else _naturals),
        claim=_field({"claim": claim}, "claim", _CLAIM),
        proof=_field(members, "proof", _PROOF),
        trace=_field(members, "trace", _TRACE) if "trace" in members else None,
    )
