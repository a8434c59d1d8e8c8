"""Reads GraphML as a stream.

NetworkX's reader rounds costs to floats, merges parallel edges that share an id, and
expands entities.
"""

import re
from xml.parsers import expat

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile
from tapcert.inputs.text import line_at
from tapcert.model.limits import MAX_EDGES, MAX_NESTING, MAX_NODES, at_most

_OWN_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][\w.:-]{0,200});")


def read_graphml(text: str) -> GraphFile:
    at_most(MAX_NODES, text.count("<node "), "nodes")
    at_most(MAX_EDGES, text.count("<edge "), "edges or links")
    # Behind a DTD that it does not fetch, expat drops an unknown entity from an id in silence.
    if "<!DOCTYPE" in text and (entity := _OWN_ENTITY.search(text)):
        raise _no_entities(line_at(text, entity.start()), entity[1])
    return _Reader().read(text)


def _no_entities(line: int, name: str) -> InputError:
    return InputError(f"line {line}: XML entities such as {shown(name)} are not allowed")


class _Reader:
    def __init__(self) -> None:
        self._graph = GraphFile()
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.SkippedEntityHandler = self._refuse_entity
        self._open: list[tuple[str, dict[str, str]]] = []
        self._owners: list[dict[str, object]] = []
        self._text: list[str] = []
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._groups: set[str] = set()
        self._has_graph = False
        self._skipped_lines = 0

    def read(self, text: str) -> GraphFile:
        body = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(body))
        try:
            self._parser.Parse(body, True)
        except expat.ExpatError as error:
            line = error.lineno + self._skipped_lines
            raise InputError(
                f"line {line}: malformed XML: {expat.ErrorString(error.code)}"
            ) from None
        if not self._has_graph:
            raise InputError("the file has no <graph>")
        self._graph.check_declared()
        # A node that only frames a nested graph is no part of the network.
        for group in self._groups.difference(*self._graph.edges if self._groups else ()):
            del self._graph.nodes[group]
        return self._graph

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise _no_entities(self._line, name)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        parent = self._open[-1][0] if self._open else None
        self._open.append((tag, attributes))
        at_most(MAX_NESTING, len(self._open), "levels of nesting")
        if tag in ("data", "default") or parent not in ("NodeLabel", "data"):
            self._text = []
        if parent is None and tag != "graphml":
            raise InputError(f"the XML is not GraphML: it starts with {shown(tag)}")
        if tag in ("node", "edge") and parent == "graph":
            self._start_owner(tag, attributes)
        elif tag == "graph":
            self._start_graph(parent, attributes)
        elif tag == "key":
            key = self._required(attributes, "id")
            self._key_names[key] = attributes.get("attr.name", key)
        elif tag == "Geometry" and self._owners:  # Where yEd keeps a node's place.
            self._owners[-1].setdefault("pos", [attributes.get("x"), attributes.get("y")])
        elif tag in ("hyperedge", "node", "edge"):
            raise InputError(f"line {self._line}: cannot read a <{tag}> inside <{parent}>")

    def _start_graph(self, parent: str | None, attributes: dict[str, str]) -> None:
        if parent == "node":
            self._groups.add(self._required(self._open[-2][1], "id"))
        elif self._has_graph:
            raise InputError(f"line {self._line}: a second graph; keep one in each file")
        self._has_graph = True
        if attributes.get("edgedefault") == "directed":
            self._graph.direction = "directed"

    def _start_owner(self, tag: str, attributes: dict[str, str]) -> None:
        graph, own = self._graph, dict(self._defaults[tag])
        self._owners.append(own)
        if tag == "node":
            graph.declare(self._required(attributes, "id"), own, f"line {self._line}")
            return
        graph.edges.append(
            (self._required(attributes, "source"), self._required(attributes, "target"))
        )
        graph.edge_attributes.append(own)
        graph.lines.append(self._line)
        if attributes.get("directed") == "true":
            graph.direction = "directed"

    def _characters(self, text: str) -> None:
        self._text.append(text)

    def _end(self, name: str) -> None:
        tag, attributes = self._open.pop()
        parent, parent_attributes = self._open[-1] if self._open else (None, {})
        if tag in ("node", "edge"):
            self._owners.pop()
        elif tag == "data" and parent in ("node", "edge"):
            key = self._required(attributes, "key")
            self._owners[-1][self._key_names.get(key, key)] = "".join(self._text).strip()
        elif tag == "NodeLabel" and self._owners:
            self._owners[-1].setdefault("label", "".join(self._text).strip())
        elif tag == "default" and parent == "key":
            key = self._key_names[self._required(parent_attributes, "id")]
            for kind, defaults in self._defaults.items():
                if parent_attributes.get("for", "all") in (kind, "all"):
                    defaults[key] = "".join(self._text).strip()

    def _required(self, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise InputError(f"line {self._line}: the attribute {shown(name)} is missing")
        return attributes[name].strip()
