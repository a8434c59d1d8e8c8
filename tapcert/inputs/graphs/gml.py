"""Reads GML. NetworkX's reader refuses repeated labels, repeated edges and non-ASCII text."""

import html
import re
from collections.abc import Iterator
from itertools import islice

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile
from tapcert.inputs.names import integer_or_text
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_EDGES, MAX_NESTING, MAX_NODES, at_most

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[^\s\[\]"]+|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_CHARACTER_REFERENCE = re.compile(r"&#?\w{1,8};")

Record = dict[str, object]


def read_gml(text: str) -> GraphFile:
    for limit, kind, things in (
        (MAX_NODES, "node", "nodes"),
        (MAX_EDGES, "edge", "edges or links"),
    ):
        if text.count(kind) > limit:
            found = islice(re.finditer(rf"{kind}\s*\[", text), limit + 1)
            at_most(limit, sum(1 for _ in found), things)
    graph = GraphFile()
    graphs = 0
    for path, line, record in _records(text):
        if path == ["graph", "node"]:
            graph.declare(_node(record, "id", line), record, f"line {line}")
            if isinstance(graphics := record.get("graphics"), dict):
                record.setdefault("pos", [graphics.get("x"), graphics.get("y")])
                record.setdefault("label", graphics.get("text"))
        elif path == ["graph", "edge"]:
            graph.edges.append((_node(record, "source", line), _node(record, "target", line)))
            graph.edge_attributes.append(record)
            graph.lines.append(line)
        elif path == ["graph"]:
            graphs += 1
            graph.direction = "directed" if record.get("directed") == "1" else "undirected"
    if graphs != 1:
        raise InputError(f"expected one `graph [ ... ]`, but found {graphs}")
    graph.check_declared()
    return graph


def _records(text: str) -> Iterator[tuple[list[str], int, Record]]:
    """Each bracketed list as it closes, with the keys that lead to it and its first line."""
    path: list[str] = []
    stack: list[tuple[int, Record]] = [(1, {})]
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]" and path:
            yield path, *stack.pop()
            path.pop()
            continue
        if not _KEY.fullmatch(key):
            raise InputError(f"line {line}: expected a GML key, not {shown(key)}")
        _, value = next(tokens, (line, "]"))
        if value in ("]", '"'):
            raise InputError(f"line {line}: {shown(key)} has no value, or an unclosed quote")
        record, key = stack[-1][1], key.lower()
        if value == "[":
            path.append(key)
            at_most(MAX_NESTING, len(path), "levels of nesting")
            stack.append((line, {}))
            record[key] = stack[-1][1]
        elif key in record and len(path) == 2:
            # A repeated key is how GML writes a list.
            earlier = record[key]
            record[key] = values = earlier if isinstance(earlier, list) else [earlier]
            values.append(_unquoted(value))
        else:
            record[key] = _unquoted(value)
    if path:
        raise InputError(f"line {stack[-1][0]}: the list {shown(path[-1])} is never closed")


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line, counted = 1, 0
    for token in _TOKEN.finditer(text):
        line += text.count("\n", counted, token.start())
        counted = token.start()
        if text[counted] != "#":
            yield line, token[0]


def _unquoted(value: str) -> str:
    if value[0] != '"':
        return value
    return _CHARACTER_REFERENCE.sub(lambda found: html.unescape(found[0]), value[1:-1])


def _node(record: Record, key: str, line: int) -> Node:
    value = record.pop(key, None)
    if not isinstance(value, str):
        raise InputError(f"line {line}: expected exactly one {key}")
    return integer_or_text(value)
