"""Opens a file of any format. The readers are slow to load, so each waits until it is needed."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.json_text import parse_json
from tapcert.inputs.text import decode, read_bytes
from tapcert.model.instance import Instance

if TYPE_CHECKING:
    from tapcert.inputs.tables.rows import Table

# What a file is opened for. An instance stands for links of that network.
Purpose = Literal["network", "nodes"] | Instance

_JSON_OBJECT = re.compile(rb'\s*\{\s*"', re.A)
_OWN_KEYS = {"nodes", "edges", "links", "root", "labels", "coordinates", "geographic"}


@dataclass(frozen=True)
class OpenedFile:
    """`content` is a table's rows, a graph, or the object of tapcert's own JSON."""

    format: str
    content: "Table | GraphFile | dict[str, Any]"


def open_file(path: Path, hints: Hints) -> OpenedFile:
    """Open a network. A telling start outranks the file's suffix."""
    return _open(path, hints, "network")


def open_nodes_file(path: Path, hints: Hints) -> OpenedFile:
    """Only the nodes matter here, so a map needs no lines and edges may repeat."""
    return _open(path, hints, "nodes")


def open_links(path: Path, hints: Hints, network: Instance) -> OpenedFile:
    """Links may repeat, are never split at junctions, and may find their ends by coordinates."""
    return _open(path, hints, network)


def unpacked(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _open(path: Path, hints: Hints, purpose: Purpose) -> OpenedFile:
    data = read_bytes(path)
    if not _JSON_OBJECT.match(data):
        from tapcert.inputs.formats import open_binary, open_text

        if workbook := open_binary(data, hints, purpose):
            return workbook
        text = decode(data, hints.encoding, hints.note)
        del data
        return open_text(text, unpacked(path).suffix.lower(), hints, purpose)
    text = decode(data, hints.encoding, hints.note)
    del data
    document = parse_json(text)
    if _is_plainly_own(document) and not (hints.ends or hints.two_way):
        return OpenedFile("tapcert JSON", document)
    from tapcert.inputs.formats import open_json

    return open_json(document, hints, purpose)


def _is_plainly_own(document: dict[str, Any]) -> bool:
    """Other programs' JSON has further keys, or has objects for edges."""
    edges = document.get("edges")
    has_pairs = isinstance(edges, list) and bool(edges) and isinstance(edges[0], list)
    return has_pairs and document.keys() <= _OWN_KEYS
