"""From a JSON value to the records of a certificate: "The document" on the format's page.

The rules rely on what is settled here: indices, costs, weights and multipliers are not negative.
"""

from dataclasses import replace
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
    Pair,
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

NODE = of_type("a node name: an integer or a string", int, str)
INTEGER = of_type("an integer", int)
NATURAL = not_negative(INTEGER)
NATURALS = list_of(NATURAL)
FRACTION = as_fraction(number(MAX_DIGITS))
AMOUNT = not_negative(number(MAX_DIGITS))
_PAIRS = list_of(tuple_of(NODE, NODE))
_PRICED_LINK = tuple_of(NODE, NODE, not_negative(number(MAX_COST_DIGITS)))

_CLAIM = record(Claim, cost=FRACTION, lower_bound=FRACTION, uncoverable=_PAIRS)

TERMS = list_of(tuple_of(NATURAL, NATURAL))
STEP = by_rule(
    combine=record(Combine, unit=AMOUNT, bridges=TERMS, rows=TERMS),
    branch=record(Branch, link=NATURAL),
    fix=record(Fix, unit=AMOUNT, bridges=TERMS, rows=TERMS, zero=NATURALS, one=NATURALS),
    leaves=record(Leaves),
)
ROW = by_rule(
    odd=record(OddRow, bridges=NATURALS),
    lemma=record(
        Lemma,
        bridges=NATURALS,
        links=NATURALS,
        weights=NATURALS,
        bound=INTEGER,
        steps=list_of(STEP),
    ),
)
_PROOF = record(Proof, bound=FRACTION, rows=list_of(ROW), steps=list_of(STEP))

_VECTOR = list_of(tuple_of(NODE, NODE, AMOUNT))
_COLUMN = record(Column, lambda_=AMOUNT, links=_PAIRS)
TRACE = record(
    Trace,
    root=NODE,
    randomized=of_type("true or false", bool),
    sources=list_of(tuple_of(NODE, NODE, NATURAL)),
    subtrees=list_of(record(Subtree, top=NODE, columns=list_of(_COLUMN), chosen=NATURAL)),
    x=_VECTOR,
    z=_VECTOR,
    matching=_PAIRS,
    rewired=_PAIRS,
    a=_PAIRS,
    b=_PAIRS,
)


def parse_version(document: object, known: tuple[int, ...] = (1, 2)) -> int:
    members = one(document, OBJECT)
    name, version = members.get("format"), members.get("version")
    if name != "tapcert" or type(version) is not int or version not in known:
        message = "format {}, version {} is not 'tapcert', " + " or ".join(map(str, known))
        raise FormatError("version", message, name, version)
    return version


def parse_certificate(document: object) -> Certificate:
    """Version 1 only. `judging.parse_any_version` takes both."""
    parse_version(document, known=(1,))
    members = one(document, OBJECT)
    instance = parse_instance(member(members, "instance", OBJECT))
    return Certificate(
        instance,
        *parse_solution(members, instance),
        claim=member(members, "claim", _claims),
        proof=member(members, "proof", _PROOF),
        trace=member(members, "trace", TRACE) if "trace" in members else None,
    )


def parse_solution(members: dict[str, Any], instance: Instance) -> tuple[list[int], list[Pair]]:
    """The indices of the chosen links, or with "all" their pairs."""
    if instance.links is None:
        return [], member(members, "solution", _PAIRS)
    return member(members, "solution", NATURALS), []


def parse_instance(document: object) -> Instance:
    members = one(document, OBJECT)
    edges = member(members, "edges", _PAIRS)
    links = None if members.get("links") == "all" else member(members, "links", list_of(_links))
    return Instance(edges, links, _labels(members.get("labels")))


def parse_instance_file(document: object) -> Instance:
    """The user's own file, whose key `nodes` may hold anything, and counts if it lists nodes."""
    instance, nodes = parse_instance(document), one(document, OBJECT).get("nodes")
    if isinstance(nodes, list) and set(map(type, nodes)) <= {int, str}:
        return replace(instance, nodes=nodes)
    return instance


def parse_gap(text: str) -> Fraction:
    return Fraction(one(text, AMOUNT))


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
