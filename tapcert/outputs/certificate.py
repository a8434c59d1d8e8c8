"""Turns an answer into the certificate document of `docs/certificate-format.md`."""

import json
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from tapcert.errors import LimitError
from tapcert.methods.answer import Answer
from tapcert.model.instance import Instance, Node, link_as_json, link_columns
from tapcert.model.network import Network
from tapcert.model.provenance import Provenance
from tapcert.outputs.atomic import AnyPath, write_named
from tapcert.proof.steps import Branch, Combine, Fix, Leaves, Lemma, OddRow, Proof, Step
from tapcert.verifier.limits import MAX_BYTES, MAX_DIGITS, MAX_VALUES

VERSION = 1
_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"000000000")

Document = dict[str, object]


def certificate(network: Network, answer: Answer, method: str) -> Document:
    instance, problem = network.instance, network.problem
    claim: Document = {
        "cost": str(problem.cost(answer.cover) * network.unit),
        "lower_bound": str(answer.proof.bound * network.unit),
    }
    if network.uncoverable:
        claim["uncoverable"] = [list(instance.edges[edge]) for edge in network.uncoverable]
    document: Document = {
        "format": "tapcert",
        "version": VERSION,
        "instance": instance_as_json(instance),
        "solution": _solution(network, answer.cover),
        "claim": claim,
        "proof": proof_as_json(answer.proof, network.unit),
        "about": about_as_json(instance, method, answer.details, answer.notes),
    }
    if answer.trace is not None:
        document["trace"] = answer.trace(instance.nodes)
    return document


def about_as_json(
    instance: Instance, method: str, details: Mapping[str, object], run_notes: Sequence[str]
) -> Document:
    about: Document = {"method": method, **details}
    if instance.provenance:
        about["read"] = provenance_as_json(instance.provenance)
    if notes := [*instance.notes, *run_notes]:
        about["notes"] = notes
    return about


def provenance_as_json(provenance: Provenance) -> Document:
    return {
        "format": provenance.format,
        "columns": {role: list(names) for role, names in provenance.columns.items()},
        "sources": list(provenance.sources),
        "unit": provenance.unit,
    }


def save_certificate(document: Mapping[str, object], path: AnyPath) -> None:
    """The same document always gives the same bytes."""
    text = json.dumps(document, separators=(",", ":"), allow_nan=False, check_circular=False)
    data = _without_long_numerals(f"{text}\n".encode())
    if len(data) > MAX_BYTES or sum(map(data.count, b",[{")) > MAX_VALUES:
        raise LimitError(
            f"the certificate is past the verifier's limit of {MAX_BYTES:,} bytes or "
            f"{MAX_VALUES:,} values; shorten the names, or leave out labels and coordinates"
        )
    write_named(path, data)


def _without_long_numerals(data: bytes) -> bytes:
    """The verifier refuses a long run of digits unread, even in a name. Escapes break it up."""
    if b"0" * (MAX_DIGITS + 1) not in data.translate(_DIGITS_ALIKE):
        return data

    def escaped(run: re.Match[bytes]) -> bytes:
        # The first four may belong to another escape.
        return run[0][:4] + b"".join(b"\\u%04x" % digit for digit in run[0][4:])

    return re.sub(rb"(?<!\d)\d{%d,}" % (MAX_DIGITS + 1), escaped, data)


def instance_as_json(instance: Instance) -> Document:
    document: Document = {
        "edges": [[u, v] for u, v in instance.edges],
        "links": "all" if instance.links == "all" else _links(instance),
    }
    if instance.root is not None:
        document["root"] = instance.root
    if instance.labels:
        document["labels"] = [list(pair) for pair in instance.labels.items()]
    if instance.coordinates:
        document["coordinates"] = [[node, *at] for node, at in instance.coordinates.items()]
    if instance.geographic:
        document["geographic"] = True
    return document


def _links(instance: Instance) -> list[list[Node]]:
    links = zip(*link_columns(instance), strict=True)
    return [
        [u, v, cost] if type(cost) is int and cost != 1 else link_as_json((u, v, cost))
        for u, v, cost in links
    ]


def _solution(network: Network, cover: list[int]) -> list[object]:
    problem = network.problem
    if network.instance.links == "all":
        return [[network.name(problem, end) for end in problem.pairs[link]] for link in cover]
    return sorted(problem.link_ids[cover].tolist())


def proof_as_json(proof: Proof, unit: Fraction) -> Document:
    return {
        "bound": str(proof.bound * unit),
        "rows": [_row(row) for row in proof.rows],
        "steps": [step_as_json(step, unit) for step in proof.steps],
    }


def _row(row: OddRow | Lemma) -> Document:
    if isinstance(row, OddRow):
        return {"rule": "odd", "bridges": row.bridges}
    return {
        "rule": "lemma",
        "bridges": row.bridges,
        "links": row.links,
        "weights": row.weights,
        "bound": row.bound,
        "steps": [step_as_json(step, Fraction(1)) for step in row.steps],
    }


def step_as_json(step: Step, unit: Fraction, key_of_cuts: str = "bridges") -> Document:
    match step:
        case Combine():
            return {
                "rule": "combine",
                "unit": str(step.unit * unit),
                key_of_cuts: [list(term) for term in step.bridges],
                "rows": [list(term) for term in step.rows],
            }
        case Branch():
            return {"rule": "branch", "link": step.link}
        case Fix():
            reason = step_as_json(step.reason, unit, key_of_cuts)
            return {**reason, "rule": "fix", "zero": step.zero, "one": step.one}
        case Leaves():
            return {"rule": "leaves"}
