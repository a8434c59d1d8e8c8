"""Tells which format a file has, and hands it to that format's reader."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tapcert.errors import InputError
from tapcert.inputs.directions import undirected_edges
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs import foreign
from tapcert.inputs.graphs.cytoscape import is_cytoscape, read_cytoscape
from tapcert.inputs.graphs.geojson.features import Features, is_geojson, read_features
from tapcert.inputs.graphs.gexf import read_gexf
from tapcert.inputs.graphs.gml import read_gml
from tapcert.inputs.graphs.graphml import read_graphml
from tapcert.inputs.graphs.json_records import read_json_list, table_records
from tapcert.inputs.graphs.metis import read_metis
from tapcert.inputs.graphs.node_link import (
    is_node_link,
    read_adjacency,
    read_node_link,
    stated_direction,
)
from tapcert.inputs.graphs.pajek import read_pajek
from tapcert.inputs.graphs.structure import note_if_all_both_ways, use_named_ends
from tapcert.inputs.graphs.xml_stream import root_element
from tapcert.inputs.json_text import parse_json
from tapcert.inputs.opening import OpenedFile, Purpose
from tapcert.inputs.tables.rows import Table
from tapcert.inputs.tables.workbook import is_workbook, read_workbook
from tapcert.model.instance import Instance

_FORMATS = {
    **dict.fromkeys([".graph", ".metis"], "METIS"),
    **dict.fromkeys([".graphml", ".xml"], "GraphML"),
    **dict.fromkeys([".json", ".cyjs", ".geojson"], "JSON"),
    ".gexf": "GEXF",
    ".gml": "GML",
}
_STARTS = {
    "JSON": re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])'),
    "GraphML": re.compile(r"\s*<(\?xml|graphml|!)"),
    "GML": re.compile(r"(?:\s*+(?:#.*+|(?:Creator|Version)\s.*+))*+\s*graph\s*\[", re.I),
    "Pajek": re.compile(r"(?:\s*+(?:[%#].*+|\*network\b.*+))*+\s*\*vertices[ \t]+\d", re.I),
}
_PAJEK_SECTION = re.compile(r"^[ \t]*+\*[ \t]*(?:vertices|edges|arcs|matrix)", re.I | re.M)
_XML_FORMATS = {"graphml": "GraphML", "gexf": "GEXF"}
_READERS: dict[str, Callable[[str, Hints], GraphFile]] = {
    "GraphML": lambda text, hints: read_graphml(text),
    "METIS": lambda text, hints: read_metis(text),
    "GEXF": read_gexf,
    "GML": lambda text, hints: read_gml(text),
    "Pajek": read_pajek,
}


def open_binary(data: bytes, hints: Hints, purpose: Purpose) -> OpenedFile | None:
    """A workbook, or None for text. Any other binary format is refused."""
    if is_workbook(data):
        return OpenedFile("Excel workbook", read_workbook(data, hints, purpose == "nodes"))
    foreign.refuse_binary(data)
    return None


def open_text(text: str, suffix: str, hints: Hints, purpose: Purpose) -> OpenedFile:
    kind = _format(text, suffix)
    if kind == "table":
        return OpenedFile(kind, Table(text))
    if kind == "JSON":
        return open_json(parse_json(text), hints, purpose)
    graph = _READERS[kind](text, hints)
    if hints.ends:
        use_named_ends(graph, hints.ends)
    if purpose == "network" and kind != "METIS":
        note_if_all_both_ways(graph, hints)
    return OpenedFile(kind, graph)


def _format(text: str, suffix: str) -> str:
    evident = next((kind for kind, start in _STARTS.items() if start.match(text)), None)
    if root := root_element(text):
        if root in _XML_FORMATS:
            return _XML_FORMATS[root]
        # A table may start with a name in angle brackets, but then no tag closes it.
        if evident or re.search(rf"</(?:[\w.-]+:)?{re.escape(root)}>|/>\s*$", text[-4096:]):
            raise foreign.xml_refusal(root, text)
    if evident:
        return evident
    # A plain list of edges is often called `.net` too.
    if suffix in (".net", ".paj") and _PAJEK_SECTION.search(text):
        return "Pajek"
    foreign.refuse_text(text, suffix)
    return _FORMATS.get(suffix, "table")


def open_json(document: Any, hints: Hints, purpose: Purpose) -> OpenedFile:
    if is_geojson(document):
        return OpenedFile("GeoJSON", _read_map(read_features(document), hints, purpose))
    if purpose != "network":
        hints = replace(hints, two_way="keep")
    has_edges = isinstance(document, dict) and bool(document.keys() & {"edges", "links"})
    if not has_edges:
        foreign.refuse_json(document)
    if is_cytoscape(document):
        return OpenedFile("Cytoscape JSON", read_cytoscape(document, hints))
    if not isinstance(document, dict):
        return OpenedFile("JSON list", read_json_list(document, hints))
    if is_node_link(document):
        return OpenedFile("node-link JSON", read_node_link(document, hints))
    if has_edges:
        own = _undirected(document, hints) if purpose == "network" else document
        return OpenedFile("tapcert JSON", own)
    if "adjacency" in document and "nodes" in document:
        return OpenedFile("adjacency JSON", read_adjacency(document, hints))
    if (records := table_records(document, hints)) is not None:
        return OpenedFile("JSON table", read_json_list(records, hints))
    foreign.refuse_keyed_json(document)
    return OpenedFile("tapcert JSON", document)


def _read_map(features: Features, hints: Hints, purpose: Purpose) -> GraphFile:
    from tapcert.inputs.graphs.geojson import links, network  # SciPy and NetworkX are slow to load.

    if isinstance(purpose, Instance):
        return links.read_links(features, hints, purpose)
    return (network.read_sites if purpose == "nodes" else network.read_network)(features, hints)


def _undirected(document: dict[str, Any], hints: Hints) -> dict[str, Any]:
    """Another program's `{"directed": true, "edges": [...]}` looks just like tapcert's JSON."""
    if hints.ends:
        raise InputError("its edges are plain pairs, with no attributes for --ends to name")
    if "edges" not in document or not (hints.two_way or stated_direction(document)):
        return document
    graph = GraphFile(list(Instance(document["edges"], ()).edges), direction="directed")
    return {**document, "edges": undirected_edges(graph, hints)}
