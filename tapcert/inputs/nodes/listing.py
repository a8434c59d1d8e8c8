"""`--nodes`: a second file that labels and places the nodes. It adds none, and removes none."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from tapcert.errors import InputError, shown
from tapcert.inputs.coordinates import find_labels, find_places, label_attribute
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.names import Names, spelling
from tapcert.inputs.nodes.matching import CHOICE
from tapcert.inputs.nodes.places import Places
from tapcert.inputs.opening import open_nodes_file
from tapcert.inputs.tables.node_table import read_node_table
from tapcert.inputs.tables.rows import Table
from tapcert.model.instance import Node

# For each of the network's nodes, the id of its row.
Rows = dict[Node, Node]


@dataclass(frozen=True)
class Description:
    """All that is known of the nodes beside their ids."""

    labels: Mapping[Node, str]
    places: Places
    columns: Mapping[str, tuple[str, ...]]


def open_nodes(path: Path, network: Names, hints: Hints) -> GraphFile:
    content = open_nodes_file(path, replace(hints, ends=None, circuits=None)).content
    listing = read_node_table(content, hints, network) if isinstance(content, Table) else content
    if isinstance(listing, dict) or not listing.nodes:
        raise InputError("the file lists no nodes; --nodes takes a table such as id,label,lon,lat")
    return listing


def describe(
    listing: GraphFile, network: Names, own: Places, crs: str | None, hints: Hints
) -> Description:
    """`own` and `crs` are the places and the reference system of the network's file."""
    labels = find_labels(listing.nodes)
    rows = _matched_rows(listing, labels, network, hints)
    _note_strays(listing, rows, network, hints)
    # In the network's order, so that sorting the table breaks no tie of `nearest:K` differently.
    nodes = {node: listing.nodes[rows[node]] for node in network.nodes if node in rows}
    places = find_places(nodes, hints, listing.crs)
    if places.rival and crs and (stated := find_places(nodes, hints, crs)).geographic:
        places = stated
    columns = {"node ids": listing.columns.get("id", ()), "labels": (label_attribute(nodes),)}
    return Description(
        _merged_labels({x: labels[row] for x, row in rows.items() if row in labels}, rows, network),
        _merged_places(places, own, hints),
        {role: tuple(filter(None, names)) for role, names in columns.items() if any(names)},
    )


def _matched_rows(
    listing: GraphFile, labels: Mapping[Node, str], network: Names, hints: Hints
) -> Rows:
    """The edges may use either column of the table, as the network's ids or as its labels."""
    ids = {row: row for row in listing.nodes}
    readings = {
        "its ids are the network's ids": _rows(ids, network, by_label=False),
        "its labels are the network's labels": _rows(labels, network, by_label=True),
        "its ids are the network's labels": _rows(ids, network, by_label=True),
        "its labels are the network's ids": _rows(labels, network, by_label=False),
    }
    plain, by_labels, *_ = readings.values()
    if hints.match == "id":
        readings = {how: rows for how, rows in readings.items() if rows is plain}
    elif hints.match == "label" and any(rows for rows in readings.values() if rows is not plain):
        readings = {how: rows for how, rows in readings.items() if rows is not plain}
    how, best = max(readings.items(), key=lambda reading: len(reading[1]))
    if not best:
        first = next(iter(listing.nodes))
        raise InputError(
            f"none of its nodes, such as {shown(first)}, is in the network, which has "
            f"{listed(network.nodes, 3)}{network.suggestion(first)}"
        )
    confirmed = best == plain == by_labels
    for other, rival in () if confirmed else readings.items():
        complete = len(best) in (len(network.nodes), len(listing.nodes))
        close = len(rival) == len(best) or (not complete and 2 * len(rival) > len(best))
        node = next((x for x in rival if best.get(x, rival[x]) != rival[x]), None)
        if close and node is not None:
            raise InputError(
                f"node {network.described(node)} has the row of {shown(best[node])} if {how}, "
                f"but that of {shown(rival[node])} if {other}; {CHOICE}"
            )
    if best is not plain:
        hints.note(f"its rows go by label: {how}")
    return best


def _rows(names: Mapping[Node, Node], network: Names, by_label: bool) -> Rows:
    """A name that several rows or several nodes share matches nothing."""
    rows: Rows = {}
    shared = set()
    for row, name in names.items():
        found = network.with_label(name) if by_label else network.with_id(name)
        if len(found) == 1 and rows.setdefault(found[0], row) != row:
            shared.add(found[0])
    return {node: row for node, row in rows.items() if node not in shared}


def _note_strays(listing: GraphFile, rows: Rows, network: Names, hints: Hints) -> None:
    matched = set(rows.values())
    unused = [row for row in listing.nodes if row not in matched]
    if unused:
        hints.note(
            f"no edge touches {len(unused):,} of its {len(listing.nodes):,} nodes, so they are no "
            f"part of the network and are not protected: {listed(unused)}"
        )
    if missing := [node for node in network.nodes if node not in rows]:
        near = Names(unused, {}).suggestion(missing[0])
        hints.note(
            f"it has no row for {len(missing):,} of the network's {len(network.nodes):,} nodes, "
            f"which stay in the network: {listed(missing)}{near}"
        )


def _merged_labels(new: Mapping[Node, str], rows: Rows, network: Names) -> Mapping[Node, str]:
    """The network keeps labels that serve as its names, or files that use them would go by id."""
    by_label = any(spelling(node) != spelling(row) for node, row in rows.items())
    if by_label or any(map(network.clashes, network.labels.values())):
        return {**new, **network.labels}
    return {**network.labels, **new}


def _merged_places(new: Places, own: Places, hints: Hints) -> Places:
    """Planar coordinates from two files need not share an origin or a unit."""
    if not new.points:
        return own
    if new.geographic and own.geographic:
        return replace(new, points={**own.points, **new.points})
    if own.points:
        hints.note("its coordinates replace all those in the network's file")
    return new
