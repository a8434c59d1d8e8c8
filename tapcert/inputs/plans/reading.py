"""Reads a plan that someone else chose, as pairs of the network's nodes."""

import os
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.candidates.listed import in_network, open_link_file
from tapcert.inputs.graph_file import UNIT_COSTS, GraphFile, Hints
from tapcert.inputs.names import Names
from tapcert.inputs.paths import AnyPath, about
from tapcert.inputs.plans.marks import chosen_edges
from tapcert.inputs.plans.matching import PlannedPair, dearer_offers
from tapcert.inputs.reading import keeping_notes
from tapcert.inputs.tables.rows import Table
from tapcert.inputs.text import EmptyFileError
from tapcert.model.instance import Edge, Instance, with_notes

_NO_HINTS = Hints()


def read_plan(path: AnyPath, instance: Instance, hints: Hints = _NO_HINTS) -> list[PlannedPair]:
    """Any format of links will do, and so will the results of `solve`. Costs are ignored."""
    with about(path, replace(hints, cost=UNIT_COSTS)) as (file, own_hints):
        plan = _open_plan(file, instance, own_hints)
        chosen = chosen_edges(plan, own_hints)
        if not chosen:
            own_hints.note("the plan has no links")
    name = os.fspath(path)
    return [PlannedPair(*plan.edges[edge], f"{name}: {plan.where(edge)}") for edge in chosen]


def read_noted_plan(
    path: AnyPath, instance: Instance, hints: Hints = _NO_HINTS
) -> tuple[Instance, list[PlannedPair]]:
    """The instance with the plan's notes after its own, and the plan."""
    notes: list[str] = []
    noting = keeping_notes(hints, notes)
    pairs = read_plan(path, instance, noting)
    for sentence in dearer_offers(instance, pairs):
        noting.note(sentence)
    return with_notes(instance, notes), pairs


def _open_plan(path: Path, instance: Instance, hints: Hints) -> GraphFile:
    network = Names(instance.nodes, instance.labels)
    try:
        content = open_link_file(path, instance, hints)
    except EmptyFileError:
        return GraphFile()
    if isinstance(content, Table) and (hints.links_ends or hints.links_header is not None):
        return _with_or_without_options(content, network, hints)
    if not isinstance(content, dict):
        return in_network(content, network, hints)
    if "solution" in content and "instance" in content:
        hints.note("it is a certificate, so the plan is its solution")
        content = _solution(content)
    elif "status" in content and "lower_bound" in content:
        if content["status"] in ("infeasible", "unsafe") or "links" not in content:
            raise InputError(f"it is a result with status {shown(content['status'])}, and no plan")
    else:
        if content.get("links") == "all":
            raise InputError('its "links" are "all", which is no plan; list the chosen pairs')
        if "edges" in content and "links" in content:
            hints.note('it is an instance, so the plan is every one of its "links"')
        return in_network(content, network, hints)
    # What tapcert wrote has ids. Only a certificate's labels can show that they have changed.
    by_labels = content.get("labels") and hints.match != "id"
    return in_network(
        content, network, replace(hints, links_ends=None, match=None if by_labels else "id")
    )


def _with_or_without_options(table: Table, network: Names, hints: Hints) -> GraphFile:
    """`--links-header` and `--links-ends` may have been meant for the candidates alone."""
    unaided = replace(hints, links_ends=None, links_header=None)
    told, untold = (_edges_if_read(table, network, each) for each in (hints, unaided))
    if told is None and untold is not None:
        hints.note("--links-header and --links-ends do not fit it, so it is read without them")
        return in_network(table, network, unaided)
    if untold is not None and told != untold:
        raise InputError(
            "it lists other links with --links-header and --links-ends than without them; "
            "give it just two columns, headed source and target"
        )
    return in_network(table, network, hints)


def _edges_if_read(table: Table, network: Names, hints: Hints) -> list[Edge] | None:
    try:
        return in_network(deepcopy(table), network, replace(hints, note=_NO_HINTS.note)).edges
    except InputError:
        return None


def _solution(certificate: dict[str, Any]) -> dict[str, Any]:
    """Its `solution` holds pairs where the links are "all", and otherwise positions."""
    instance, solution = certificate["instance"], certificate["solution"]
    links = instance.get("links") if isinstance(instance, dict) else None
    if links != "all":
        known = range(len(links) if isinstance(links, list) else 0)
        if not isinstance(solution, list) or not all(
            type(x) is int and x in known for x in solution
        ):
            raise InputError('the certificate\'s "solution" does not list positions of its links')
        solution = [instance["links"][position] for position in solution]
    return {"links": solution, "labels": instance.get("labels") if links else None}
