"""Reads a file of links, whether they are candidates or a plan."""

import re
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import UNIT_COSTS, GraphFile, Hints
from tapcert.inputs.graphs.json_records import read_json_list
from tapcert.inputs.headings import cost_heading
from tapcert.inputs.names import Names
from tapcert.inputs.nodes.keys import with_exact_ends
from tapcert.inputs.nodes.matching import matched_edges
from tapcert.inputs.opening import open_links
from tapcert.inputs.tables.edge_list import read_link_table
from tapcert.inputs.tables.rows import Table
from tapcert.model.costs import Cost, exact_cost
from tapcert.model.instance import Instance, Link
from tapcert.model.provenance import COUNT_OF_LINKS

Content = Table | GraphFile | dict[str, Any]

_UNIT_IN_BRACKETS = re.compile(r"[(\[]\s*(?:in )?([^()\[\]]{1,20}?)\s*[)\]]\s*$")
_UNIT_AS_LAST_WORD = re.compile(r"(?:^|[ _-])(k?m|mi|miles|ft|k?eur|usd|gbp|chf|[€$£])$", re.I)


def open_link_file(path: Path, network: Instance, hints: Hints) -> Content:
    """`--ends` and `--circuits` speak of the network."""
    return open_links(path, replace(hints, ends=hints.links_ends, circuits=None), network).content


def in_network(content: Content, network: Names, hints: Hints) -> GraphFile:
    """The file's links, with the network's own nodes as their ends."""
    if isinstance(content, Table):
        table, network, hints = with_exact_ends(content, network, hints)
        file = read_link_table(table, replace(hints, ends=hints.links_ends or hints.ends), network)
    else:
        file = _own_json(content, hints) if isinstance(content, dict) else content
    file = replace(file, edges=matched_edges(file, network, hints))
    if file.direction == "directed":
        _note_opposite_arcs(file, hints)
    return file


def priced(file: GraphFile, hints: Hints) -> tuple[list[Link], str | None]:
    """The links, and the heading of their costs."""
    heading = _cost_attribute(file, hints)
    if heading is None:
        return [Link(u, v) for u, v in file.edges], None
    links = []
    for position, (u, v) in enumerate(file.edges):
        try:
            links.append(Link(u, v, _cost(file.edge_attributes[position].get(heading))))
        except InputError as error:
            raise type(error)(f"{file.where(position)}: {error}") from None
    return links, next(iter(file.columns.get("cost", ())), heading)


def unit_of(heading: str | None) -> str | None:
    """
    >>> unit_of("Cost (EUR)"), unit_of("length_km"), unit_of("cost"), unit_of(None)
    ('EUR', 'km', None, 'links')
    """
    if heading is None:
        return COUNT_OF_LINKS
    if bracketed := _UNIT_IN_BRACKETS.search(heading):
        return bracketed[1]
    word = _UNIT_AS_LAST_WORD.search(heading)
    if word is None or re.search(r"(?<![a-z])per(?![a-z])|/", heading, re.I):
        return None
    return word[1].lower() if word[1].lower() in ("km", "m", "mi", "ft") else word[1]


def _own_json(document: dict[str, Any], hints: Hints) -> GraphFile:
    if "links" not in document:
        raise InputError('expected a list of links, or an object with "links"')
    file = read_json_list(document["links"], replace(hints, ends=hints.links_ends))
    rows = document.get("labels")
    for row in rows if isinstance(rows, list) else ():
        if isinstance(row, list) and len(row) == 2 and type(row[0]) in (int, str):
            file.nodes[row[0]] = {"label": row[1]}
    return file


def _note_opposite_arcs(file: GraphFile, hints: Hints) -> None:
    arcs = set(file.edges)
    for position, (u, v) in enumerate(file.edges):
        if u != v and (v, u) in arcs:
            hints.note(
                f"{file.where(position)}: {shown((u, v))} is listed both ways; "
                "links have no direction, so each such pair is two links"
            )
            return


def _cost_attribute(file: GraphFile, hints: Hints) -> str | None:
    entries = file.edge_attributes
    keys = list(dict.fromkeys(chain.from_iterable(entries)))
    numeric = (key for entry in entries for key, value in entry.items() if is_number(str(value)))
    return cost_heading(keys, hints, numeric) if file.edges else None


def _cost(value: object) -> Cost:
    if value is None or value == "":
        raise InputError(f"the cost is empty; fill it in, or pass --cost {UNIT_COSTS} for 1 each")
    return exact_cost(value)
