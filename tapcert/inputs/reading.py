"""Reads a network and its candidate links, from files of any supported format."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.candidates.listed import as_links
from tapcert.inputs.coordinates import find_labels, find_places
from tapcert.inputs.directions import undirected_edges
from tapcert.inputs.formats import open_file, unpacked
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.graphs.instance_json import instance_from_json
from tapcert.inputs.graphs.node_link import read_json_list
from tapcert.inputs.headings import UNIT_COSTS, note_mixed_status
from tapcert.inputs.names import Names, integer_or_text
from tapcert.inputs.paths import AnyPath, file_and_sheet
from tapcert.inputs.tables.edge_list import read_edge_table, read_link_table
from tapcert.inputs.tables.rows import Table
from tapcert.model.instance import Instance, Link, Node

_NO_HINTS = Hints()


def read_instance(
    path: AnyPath,
    links: AnyPath | list[str] | None = None,
    root: str | None = None,
    hints: Hints = _NO_HINTS,
) -> Instance:
    """`links` is a file, `nearest:K` or `all`. It and `root` replace the network file's own."""
    if isinstance(links, list):
        if len(links) > 1:
            raise InputError("pass --links once")
        links = links[0] if links else None
    with _about(path, hints) as own_hints:
        instance = _network(file_and_sheet(path)[0], own_hints, needs_links=links is None)
    if links is None and root is None and hints.cost is None:
        return instance
    names = Names(instance.nodes, instance.labels)
    if links is not None and names_a_file(links):
        with _about(links, hints) as own_hints:
            chosen = _links(
                file_and_sheet(links)[0], names, replace(own_hints, ends=hints.links_ends)
            )
    else:
        with _about(path, hints) as own_hints:
            chosen = _links_without_file(links, instance, own_hints)
    return replace(
        instance, links=chosen, root=instance.root if root is None else _root(root, names)
    )


def names_a_file(links: AnyPath) -> bool:
    return not (isinstance(links, str) and re.fullmatch("all|nearest(:.*)?", links))


def stem(path: AnyPath) -> str:
    """The file's name without `.gz` and its format's suffix."""
    return unpacked(file_and_sheet(path)[0]).stem


@contextmanager
def _about(path: AnyPath, hints: Hints) -> Iterator[Hints]:
    """Start each note and error with the file's name."""
    try:
        yield replace(
            hints,
            sheet=file_and_sheet(path)[1],
            note=lambda sentence: hints.note(f"{path}: {sentence}"),
        )
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def _network(path: Path, hints: Hints, needs_links: bool) -> Instance:
    content = open_file(path, hints).content
    if isinstance(content, dict):
        if hints.lonlat or hints.xy:
            raise InputError('its nodes have no attributes; give "coordinates" and "geographic"')
        if needs_links and "edges" in content and "links" not in content:
            raise _no_links()
        return instance_from_json(content if needs_links else {**content, "links": []})
    graph = read_edge_table(content, hints) if isinstance(content, Table) else content
    if not graph.edges and not graph.nodes:
        raise InputError("the file has no edges")
    if needs_links:
        raise _no_links()
    for key in dict.fromkeys(chain.from_iterable(graph.edge_attributes)):
        note_mixed_status(key, (own[key] for own in graph.edge_attributes if key in own), hints)
    places = find_places(graph.nodes, hints)
    return Instance(
        undirected_edges(graph, hints),
        (),
        nodes=graph.nodes,
        labels=find_labels(graph.nodes),
        coordinates=places.points,
        geographic=places.geographic,
    )


def _links_without_file(source: AnyPath | None, instance: Instance, hints: Hints) -> Any:
    if hints.cost not in (None, UNIT_COSTS):
        raise InputError(f"--cost {shown(hints.cost)} names a column, but --links names no file")
    if source == "all" or (source is None and instance.links == "all"):
        return "all"
    links: Any = instance.links if source is None else _nearest(str(source), instance, hints)
    return links if hints.cost is None else [(u, v) for u, v, _ in links]


def _links(path: Path, network: Names, hints: Hints) -> Any:
    content = open_file(path, hints).content
    if isinstance(content, dict):
        if "links" not in content:
            raise InputError('expected a list of links, or an object with "links"')
        links = content["links"]
        return links if links == "all" else as_links(read_json_list(links), network, hints)
    graph = read_link_table(content, hints, network) if isinstance(content, Table) else content
    return as_links(graph, network, hints)


def _no_links() -> InputError:
    return InputError(
        'the file has no candidate "links"; pass --links FILE, --links nearest:K or --links all'
    )


def _nearest(source: str, instance: Instance, hints: Hints) -> list[Link]:
    from tapcert.inputs.candidates.nearest import nearest_links  # SciPy is slow to load.

    if not (count := re.fullmatch("nearest:0*([1-9][0-9]{0,17})", source)):
        raise InputError(f"--links {shown(source)} needs a whole K of 1 or more, as in nearest:4")
    if not instance.coordinates:
        raise InputError(
            "no node has coordinates; name their attributes with --lonlat or --xy, "
            "or pass --links FILE or --links all"
        )
    links = nearest_links(instance, int(count[1]))
    measure = "great-circle km" if instance.geographic else "straight-line distance"
    size = len(instance.nodes)
    hints.note(
        f"{len(links):,} candidate links by {measure}; "
        f"{size - len(instance.coordinates):,} of {size:,} nodes have no coordinates"
    )
    return links


def _root(name: str, names: Names) -> Node:
    """JSON's spelling settles a network that has both 7 and "7": `7`, or `'"7"'`."""
    try:
        if len(name) > 2 and name[0] == name[-1] == '"' and not names.has_id(name):
            return names.by_id(name[1:-1], typed=True)
        if names.has_id(name):
            return names.by_id(integer_or_text(name), typed=True)
        return names.by_label(name)
    except InputError as error:
        raise InputError(f"--root: {error}") from None
