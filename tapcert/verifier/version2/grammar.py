"""From a JSON value to the records of a certificate: "The document" on the page of version 2.

The rules rely on what is settled here: K and divisors are positive, and indices, costs and
multipliers are not negative.
"""

from dataclasses import replace
from typing import Any

from ..limits import MAX_CONNECTIVITY, at_most
from ..records import Branch, Combine, Fix
from ..syntax.grammar import (
    AMOUNT,
    FRACTION,
    INTEGER,
    NATURAL,
    NATURALS,
    NODE,
    ROW,
    STEP,
    TERMS,
    TRACE,
    parse_instance,
    parse_solution,
)
from ..syntax.shapes import OBJECT, by_rule, list_of, member, one, record, tuple_of
from ..verdict import FormatError
from .records import (
    Certificate,
    Claim,
    CutsProof,
    EndsProof,
    Partial,
    RoundedRow,
    SpanningProof,
    TreeProof,
)


def _positive(values: list[Any]) -> list[Any]:
    if (least := min(INTEGER(values), default=1)) < 1:
        raise FormatError("not-positive", "{} is less than 1", least)
    return values


_NODES = list_of(NODE)
_SETS = list_of(_NODES)
_TREE = list_of(tuple_of(INTEGER, _NODES))

_CLAIM_KEYS = {"connectivity": _positive, "cost": FRACTION, "lower_bound": FRACTION}
_CLAIM = record(Claim, **_CLAIM_KEYS)
_PARTIAL = record(Partial, weakest_cut=_NODES, groups=_SETS)
_PARTIAL_CLAIM = record(Claim, **_CLAIM_KEYS, partial=_PARTIAL)

_COMBINATION_KEYS = {"unit": AMOUNT, "cuts": TERMS, "rows": TERMS}
_CUTS_STEP = by_rule(
    combine=record(Combine.of_cuts, **_COMBINATION_KEYS),
    branch=record(Branch, link=NATURAL),
    fix=record(Fix.of_cuts, **_COMBINATION_KEYS, zero=NATURALS, one=NATURALS),
)
_CUTS_ROW = by_rule(
    rounded=record(RoundedRow, divisor=_positive, cuts=TERMS, rows=TERMS, down=NATURALS)
)
_PROOF = by_rule(
    cuts=record(
        CutsProof,
        bound=FRACTION,
        trees=list_of(_TREE),
        rows=list_of(_CUTS_ROW),
        steps=list_of(_CUTS_STEP),
    ),
    tree=record(TreeProof, bound=FRACTION, tree=_TREE, rows=list_of(ROW), steps=list_of(STEP)),
    spanning=record(SpanningProof, bound=FRACTION),
    ends=record(EndsProof, bound=FRACTION, half=_SETS, whole=_SETS),
)


def parse_certificate(document: object) -> Certificate:
    """The caller has seen `format` and `version`."""
    members = one(document, OBJECT)
    instance = member(members, "instance", _instances)
    return Certificate(
        instance,
        *parse_solution(members, instance),
        claim=member(members, "claim", _claims),
        proof=member(members, "proof", _PROOF),
        trace=member(members, "trace", TRACE) if "trace" in members else None,
    )


def _instances(values: list[Any]) -> list[Any]:
    return [
        replace(parse_instance(members), nodes=member(members, "nodes", _NODES))
        for members in OBJECT(values)
    ]


def _claims(values: list[Any]) -> list[Any]:
    claims = [one(v, _PARTIAL_CLAIM if "partial" in v else _CLAIM) for v in OBJECT(values)]
    for claim in claims:
        at_most(MAX_CONNECTIVITY, claim.connectivity, "too-large", "for the connectivity")
    return claims
