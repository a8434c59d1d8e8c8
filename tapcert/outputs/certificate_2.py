"""Writes the certificate document of `docs/certificate-format-2.md`."""

from collections.abc import Sequence
from fractions import Fraction

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.request import Request
from tapcert.model.instance import Node
from tapcert.outputs.certificate import (
    Document,
    about_as_json,
    instance_as_json,
    proof_as_json,
    step_as_json,
)
from tapcert.proof.connectivity import (
    ConnectivityProof,
    CutsProof,
    EndsProof,
    Outline,
    RoundedRow,
    SpanningProof,
    TreeProof,
)

VERSION = 2


def certificate(request: Request, found: Augmentation, method: str) -> Document:
    instance, graph, names = request.instance, request.graph, request.instance.nodes
    solution: list[object]
    if graph.every_pair:
        solution, cost = [[names[u], names[v]] for u, v in found.plan.tolist()], len(found.plan)
    else:
        solution, cost = sorted(found.plan.tolist()), graph.cost(found.plan)
    claim: Document = {
        "connectivity": graph.connectivity,
        "cost": str(cost * request.unit),
        "lower_bound": str(found.proof.bound * request.unit),
    }
    if request.weakest_cut is not None:
        claim["partial"] = {
            "weakest_cut": [names[node] for node in request.weakest_cut.nodes],
            "groups": _named(request.groups.members(), names),
        }
    document: Document = {
        "format": "tapcert",
        "version": VERSION,
        "instance": {"nodes": list(names), **instance_as_json(instance)},
        "solution": solution,
        "claim": claim,
        "proof": _proof(found.proof, request.unit, names),
        "about": about_as_json(instance, method, found.details, found.notes),
    }
    if found.trace is not None:
        document["trace"] = found.trace
    return document


def _proof(proof: ConnectivityProof, unit: Fraction, names: Sequence[Node]) -> Document:
    bound = str(proof.bound * unit)
    match proof:
        case SpanningProof():
            return {"rule": "spanning", "bound": bound}
        case EndsProof():
            half, whole = _named(proof.half, names), _named(proof.whole, names)
            return {"rule": "ends", "bound": bound, "half": half, "whole": whole}
        case TreeProof():
            on_tree = proof_as_json(proof.on_tree, unit)
            return {"rule": "tree", "tree": _tree(proof.tree, names), **on_tree}
        case CutsProof():
            return {
                "rule": "cuts",
                "bound": bound,
                "trees": [_tree(tree, names) for tree in proof.trees],
                "rows": [_row(row) for row in proof.rows],
                "steps": [step_as_json(step, unit, "cuts") for step in proof.steps],
            }


def _named(sets: list[list[int]], names: Sequence[Node]) -> list[list[Node]]:
    return [[names[node] for node in nodes] for nodes in sets]


def _tree(tree: Outline, names: Sequence[Node]) -> list[object]:
    return [[depth, [names[node] for node in nodes]] for depth, nodes in tree]


def _row(row: RoundedRow) -> Document:
    return {
        "rule": "rounded",
        "divisor": row.divisor,
        "cuts": [list(term) for term in row.cuts],
        "rows": [list(term) for term in row.rows],
        "down": row.down,
    }
