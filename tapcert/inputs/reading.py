"""Reads a network and its candidate links, from files of any supported format."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any

from tapcert.errors import InputError
from tapcert.inputs.candidates.sources import gather, source_name
from tapcert.inputs.coordinates import (
    Places,
    find_labels,
    find_places,
    has_named_coordinates,
    label_attribute,
)
from tapcert.inputs.directions import undirected_edges
from tapcert.inputs.formats import open_file, unpacked
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs.instance_json import instance_from_json
from tapcert.inputs.headings import note_mixed_status
from tapcert.inputs.names import Names
from tapcert.inputs.nodes.line_ends import nodes_on_lines
from tapcert.inputs.nodes.listing import describe, open_nodes
from tapcert.inputs.nodes.matching import find_root, note_second_names
from tapcert.inputs.paths import AnyPath, about, file_and_sheet
from tapcert.inputs.tables.edge_list import read_edge_table
from tapcert.inputs.tables.rows import Table
from tapcert.model.instance import Instance, Node, amended
from tapcert.model.provenance import Provenance

_NO_HINTS = Hints()


@dataclass(frozen=True)
class _Network:
    """`graph` has the attributes of the nodes, unless the file is tapcert's own JSON."""

    instance: Instance
    format: str
    graph: GraphFile | None = None
    places: Places = field(default_factory=Places)
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)


def read_instance(
    path: AnyPath,
    links: AnyPath | Sequence[AnyPath] | None = None,
    root: Node | None = None,
    hints: Hints = _NO_HINTS,
    nodes: AnyPath | None = None,
) -> Instance:
    """`links` is one source or several. They and `root` replace the network file's own."""
    sources = [links] if isinstance(links, str | os.PathLike) else list(links or ())
    notes: list[str] = []
    hints = keeping_notes(hints, notes)
    with about(path, hints) as (file, own_hints):
        network = _open_network(file, own_hints, needs_links=not sources)
    network = _described(network, path, nodes, hints)
    places = network.places
    instance = amended(network.instance, coordinates=places.points, geographic=places.geographic)
    if root is not None:
        root = find_root(root, Names(instance.nodes, instance.labels), hints)
    candidates = gather(sources, path, instance, places, hints)
    if candidates.links == "all" and root is None:
        instance = amended(instance, links="all")
    elif candidates.links is not instance.links or root is not None:
        root = instance.root if root is None else root
        chosen: Any = candidates.links
        instance = replace(instance, links=chosen, root=root)
    columns = {**network.columns, "coordinates": places.columns, **candidates.columns}
    provenance = Provenance(
        network.format,
        {role: names for role, names in columns.items() if names},
        tuple(map(source_name, sources or [path])),
        candidates.unit,
        tuple(notes),
    )
    return amended(instance, provenance=provenance)


def keeping_notes(hints: Hints, notes: list[str]) -> Hints:
    """Hints that also add each note to `notes`, and say none twice."""
    said = set()

    def note(sentence: str) -> None:
        if sentence not in said:
            said.add(sentence)
            notes.append(sentence)
            hints.note(sentence)

    return replace(hints, note=note)


def stem(path: AnyPath) -> str:
    """The file's name without `.gz` and its format's suffix."""
    return unpacked(file_and_sheet(path)[0]).stem


def _open_network(path: Path, hints: Hints, needs_links: bool) -> _Network:
    opened = open_file(path, hints)
    content = opened.content
    if isinstance(content, dict):
        if needs_links and "edges" in content and "links" not in content:
            raise _no_links()
        instance = instance_from_json(content if needs_links else {**content, "links": []})
        return _Network(instance, opened.format)
    graph = read_edge_table(content, hints) if isinstance(content, Table) else content
    if not graph.edges and not graph.nodes:
        raise InputError("the file has no edges")
    if needs_links:
        raise _no_links()
    for key in dict.fromkeys(chain.from_iterable(graph.edge_attributes)):
        note_mixed_status(key, (own[key] for own in graph.edge_attributes if key in own), hints)
    edges = undirected_edges(graph, hints)
    if isinstance(content, Table) and not graph.nodes:
        graph.nodes = nodes_on_lines(content, graph)
    instance = Instance(edges, (), nodes=graph.nodes, labels=find_labels(graph.nodes))
    columns = {role: names for role, names in graph.columns.items() if role != "cost"}
    if instance.labels and (label := label_attribute(graph.nodes)):
        columns["labels"] = (label,)
        note_second_names(graph, Names(instance.nodes, instance.labels), hints)
    return _Network(instance, opened.format, graph, columns=columns)


def _described(network: _Network, path: AnyPath, nodes: AnyPath | None, hints: Hints) -> _Network:
    """`--lonlat` and `--xy` speak of the file of nodes if it has those columns."""
    if nodes is None:
        with about(path, hints):
            return replace(network, places=_own_places(network, hints))
    instance, unnamed = network.instance, replace(hints, lonlat=None, xy=None)
    names = Names(instance.nodes, instance.labels)
    with about(nodes, hints) as (file, own_hints):
        listing = open_nodes(file, names, own_hints)
    of_network = (
        (hints.lonlat or hints.xy)
        and network.graph
        and has_named_coordinates(network.graph.nodes, hints)
        and not has_named_coordinates(listing.nodes, hints)
    )
    with about(path, hints):
        places = _own_places(network, hints if of_network else unnamed)
    with about(nodes, unnamed if of_network else hints) as (_, own_hints):
        crs = network.graph.crs if network.graph else None
        found = describe(listing, names, places, crs, own_hints)
    return replace(
        network,
        instance=amended(instance, labels=found.labels),
        places=places if of_network else found.places,
        columns={**network.columns, **found.columns},
    )


def _own_places(network: _Network, hints: Hints) -> Places:
    if network.graph:
        return find_places(network.graph.nodes, hints, network.graph.crs)
    if hints.lonlat or hints.xy:
        raise InputError('its nodes have no attributes; give "coordinates" and "geographic"')
    return Places(network.instance.coordinates, network.instance.geographic)


def _no_links() -> InputError:
    return InputError(
        'the file has no candidate "links"; pass --links FILE, --links nearest:K or --links all'
    )
