"""Reads GML. NetworkX's reader refuses repeated labels, repeated edges and non-ASCII text."""

import html
import re
from collections.abc import Iterator
from itertools import chain, islice

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile
from tapcert.inputs.graphs.structure import (
    DRAWN_EDGE_LABEL,
    drop_groups,
    is_no,
    set_direction,
    stated_crs,
)
from tapcert.inputs.names import integer_or_text
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_EDGES, MAX_NESTING, MAX_NODES, at_most

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[^\s\[\]"]+|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_CHARACTER_REFERENCE = re.compile(r"&#?\w{1,8};")
_PADDED_ID = re.compile(
    r"\b(?:id|source|target)\s+((?:\+|-?0)[0-9]{0,17}[0-9]|-0)(?![^\s\]])", re.I
)
# Gephi writes a key to a line, and no quotes round an id such as `New York`.
_BY_GEPHI = re.compile(r'\s*graph\s*\[\s*Creator "Gephi"[ \t]*\n')
_BARE_ID = re.compile(
    r'^([ \t]*+(?:id|source|target)[^\S\n])(?!.* (?:label|source|target) )([^"\n]*[^"\s])[ \t]*$',
    re.M,
)
# These keep their letter case, so that an attribute `ID` or `Source` stays apart from GML's own.
_OWN_KEYS = {"id", "source", "target", "label", "directed"}

Record = dict[str, object]


def read_gml(text: str) -> GraphFile:
    for limit, kind, things in (
        (MAX_NODES, "node", "nodes"),
        (MAX_EDGES, "edge", "edges or links"),
    ):
        if text.count(kind) > limit:
            found = islice(re.finditer(rf"{kind}\s*\[", text), limit + 1)
            at_most(limit, sum(1 for _ in found), things)
    if _BY_GEPHI.match(text):
        text = _BARE_ID.sub(r'\1"\2"', text)
    graph = GraphFile()
    graphs: list[Record] = []
    for path, line, record in _records(text):
        if path == ["graph", "node"]:
            graph.declare(_node(record, "id", line), record, f"line {line}")
            if "graphics" in record or "labelgraphics" in record:
                _add_drawing(record)
        elif path == ["graph", "edge"]:
            graph.edges.append((_node(record, "source", line), _node(record, "target", line)))
            if isinstance(drawn := record.get("labelgraphics"), dict) and drawn.get("text"):
                record[DRAWN_EDGE_LABEL] = drawn["text"]
            graph.edge_attributes.append(record)
            graph.lines.append(line)
        elif path == ["graph"]:
            graphs.append(record)
    if len(graphs) != 1:
        raise InputError(f"expected one `graph [ ... ]`, but found {len(graphs)}")
    if not graph.nodes or not all(map(graph.nodes.__contains__, chain.from_iterable(graph.edges))):
        _join_spellings(graph, text)
        graph.check_declared()
    groups = (node for node, own in graph.nodes.items() if not is_no(own.get("isgroup", "0")))
    drop_groups(graph, groups)
    _set_direction(graph, graphs[0])
    graph.crs = stated_crs(graphs[0])
    return graph


def _add_drawing(node: Record) -> None:
    """Where yEd and Gephi keep a node's place and label."""
    if isinstance(graphics := node.get("graphics"), dict):
        node.setdefault("pos", [graphics.get("x"), graphics.get("y")])
    for part in (node.get("labelgraphics"), graphics):
        if isinstance(part, dict) and not node.get("label"):
            node["label"] = part.get("text")


def _join_spellings(graph: GraphFile, text: str) -> None:
    """Unquoted, `01` and `+1` are the integer 1."""
    numbers: dict[Node, Node] = {word: int(word) for word in _PADDED_ID.findall(text)}
    if not numbers:
        return
    names = {*graph.nodes, *chain.from_iterable(graph.edges)}
    if len({numbers.get(name, name) for name in names}) == len(names):
        return
    graph.edges = [(numbers.get(u, u), numbers.get(v, v)) for u, v in graph.edges]
    declared, graph.nodes = graph.nodes, {}
    for position, (node, attributes) in enumerate(declared.items(), 1):
        graph.declare(numbers.get(node, node), attributes, f"node {position}")


def _set_direction(graph: GraphFile, own: Record) -> None:
    flag = own.get("directed", next((own[x] for x in own if x.lower() == "directed"), None))
    if flag is not None and not is_no(flag):
        graph.direction = "directed"
    elif any("directed" in edge for edge in graph.edge_attributes):  # Gephi's mixed graphs.
        set_direction(graph, [not is_no(x.get("directed", "0")) for x in graph.edge_attributes])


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
        record, lowered = stack[-1][1], key.lower()
        key = key if lowered in _OWN_KEYS else lowered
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
    if key not in record:
        spellings = [other for other in record if other.lower() == key]
        key = spellings[0] if len(spellings) == 1 else key
    value = record.pop(key, None)
    if not isinstance(value, str):
        raise InputError(f"line {line}: expected exactly one {key}")
    return integer_or_text(value)
