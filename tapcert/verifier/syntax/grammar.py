"""From a JSON value to the records of a certificate: "The document" on the format's page.

The rules rely on what is settled here: indices, costs, weights and multipliers are not negative.
"""

from fractions import Fraction
from typing import Any

from ..limits import MAX_COST_DIGITS, MAX_DIGITS
from ..records import (
    Branch,
    Certificate,
    Claim,
    Column,
    Combine,
    Fix,
    Instance,
    Leaves,
    Lemma,
    Node,
    OddRow,
    Proof,
    Subtree,
    Trace,
)
from ..verdict import FormatError
from .shapes import (
    ARRAY,
    OBJECT,
    as_fraction,
    by_rule,
    list_of,
    member,
    not_negative,
    number,
    of_type,
    one,
    record,
    tuple_of,
)

_NODE = of_type("a node name: an integer or a string", int, str)
_INTEGER = of_type("an integer", int)
_NATURAL = not_negative(_INTEGER)
_NATURALS = list_of(_NATURAL)
_FRACTION = as_fraction(number(MAX_DIGITS))
_AMOUNT = not_negative(number(MAX_DIGITS))
_PAIRS = list_of(tuple_of(_NODE, _NODE))
_PRICED_LINK = tuple_of(_NODE, _NODE, not_negative(number(MAX_COST_DIGITS)))

_CLAIM = record(Claim, cost=_FRACTION, lower_bound=_FRACTION, uncoverable=_PAIRS)

_TERMS = list_of(tuple_of(_NATURAL, _NATURAL))
_STEP = by_rule(
    combine=record(Combine, unit=_AMOUNT, bridges=_TERMS, rows=_TERMS),
    branch=record(Branch, link=_NATURAL),
    fix=record(Fix, unit=_AMOUNT, bridges=_TERMS, rows=_TERMS, zero=_NATURALS, one=_NATURALS),
    leaves=record(Leaves),
)
_ROW = by_rule(
    odd=record(OddRow, bridges=_NATURALS),
    lemma=record(
        Lemma,
        bridges=_NATURALS,
        links=_NATURALS,
        weights=_NATURALS,
        bound=_INTEGER,
        steps=list_of(_STEP),
    ),
)
_PROOF = record(Proof, bound=_FRACTION, rows=list_of(_ROW), steps=list_of(_STEP))

_VECTOR = list_of(tuple_of(_NODE, _NODE, _AMOUNT))
_COLUMN = record(Column, lambda_=_AMOUNT, links=_PAIRS)
_TRACE = record(
    Trace,
    root=_NODE,
    randomized=of_type("true or false", bool),
    sources=list_of(tuple_of(_NODE, _NODE, _NATURAL)),
    subtrees=list_of(record(Subtree, top=_NODE, columns=list_of(_COLUMN), chosen=_NATURAL)),
    x=_VECTOR,
    z=_VECTOR,
    matching=_PAIRS,
    rewired=_PAIRS,
    a=_PAIRS,
    b=_PAIRS,
)


def parse_certificate(document: object) -> Certificate:
    members = one(document, OBJECT)
    name, version = members.get("format"), members.get("version")
    if name != "tapcert" or type(version) is not int or version != 1:
        raise FormatError("version", "format {}, version {} is not 'tapcert', 1", name, version)
    instance = parse_instance(member(members, "instance", OBJECT))
    every_pair = instance.links is None
    return Certificate(
        instance=instance,
        chosen_links=[] if every_pair else member(members, "solution", _NATURALS),
        chosen_pairs=member(members, "solution", _PAIRS) if every_pair else [],
        claim=member(members, "claim", _claims),
        proof=member(members, "proof", _PROOF),
        trace=member(members, "trace", _TRACE) if "trace" in members else None,
    )


def parse_instance(document: object) -> Instance:
    members = one(document, OBJECT)
    edges = member(members, "edges", _PAIRS)
    links = None if members.get("links") == "all" else member(members, "links", list_of(_links))
    return Instance(edges, links, _labels(members.get("labels")))


def parse_gap(text: str) -> Fraction:
    return Fraction(one(text, _AMOUNT))


def _labels(table: object) -> list[tuple[Node, str]]:
    """The rows [node, text]. The key may hold anything else, which is then no label."""
    rows = table if isinstance(table, list | tuple) else []
    pairs = (row for row in rows if isinstance(row, list | tuple) and len(row) == 2)
    return [(node, text) for node, text in pairs if type(node) in (int, str) and type(text) is str]


def _links(values: list[Any]) -> list[Any]:
    """A link without a cost costs 1."""
    return _PRICED_LINK([(*link, 1) if len(link) == 2 else link for link in ARRAY(values)])


def _claims(values: list[Any]) -> list[Any]:
    """A claim without `uncoverable` has none."""
    return _CLAIM([{"uncoverable": [], **members} for members in OBJECT(values)])
