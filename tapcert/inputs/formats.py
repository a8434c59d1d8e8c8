"""Tells which format a file has, and hands it to that format's reader."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tapcert.errors import InputError
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs.gml import read_gml
from tapcert.inputs.graphs.graphml import read_graphml
from tapcert.inputs.graphs.metis import read_metis
from tapcert.inputs.graphs.node_link import is_node_link, read_json_list, read_node_link
from tapcert.inputs.json_text import parse_json
from tapcert.inputs.tables.rows import Table
from tapcert.inputs.text import decode, read_bytes

_FORMATS = {
    **dict.fromkeys([".csv", ".tsv"], "table"),
    **dict.fromkeys([".graph", ".metis"], "METIS"),
    **dict.fromkeys([".graphml", ".xml"], "GraphML"),
    ".json": "JSON",
    ".gml": "GML",
}
_STARTS = {
    "JSON": re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])'),
    "GraphML": re.compile(r"\s*<(\?xml|graphml|!)"),
    "GML": re.compile(r"(?:\s*+(?:#.*+|(?:Creator|Version)\s.*+))*+\s*graph\s*\[", re.I),
}
_FOREIGN_SUFFIXES = (".adjlist", ".dot", ".gv", ".gexf", ".inp", ".net")
_READERS = {"GraphML": read_graphml, "GML": read_gml, "METIS": read_metis}


@dataclass(frozen=True)
class OpenedFile:
    """`content` is a table's rows, a graph, or the object of tapcert's own JSON."""

    format: str
    content: Table | GraphFile | dict[str, Any]


def open_file(path: Path, hints: Hints) -> OpenedFile:
    """A telling start outranks the file's suffix."""
    suffix = unpacked(path).suffix.lower()
    text = decode(read_bytes(path), hints.encoding, hints.note)
    evident = (kind for kind, start in _STARTS.items() if start.match(text))
    kind = next(evident, _FORMATS.get(suffix, "table"))
    if kind == "JSON":
        return _open_json(parse_json(text))
    if kind != "table":
        return OpenedFile(kind, _READERS[kind](text))
    if suffix in _FOREIGN_SUFFIXES:
        raise InputError(f"{suffix} files are not read; export GraphML, GML or an edge list")
    return OpenedFile("table", Table(text))


def unpacked(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _open_json(document: Any) -> OpenedFile:
    if not isinstance(document, dict):
        return OpenedFile("JSON list", read_json_list(document))
    if is_node_link(document):
        return OpenedFile("node-link JSON", read_node_link(document))
    return OpenedFile("tapcert JSON", document)
