"""Reads GEXF as a stream.

NetworkX's reader refuses the GEXF 1.3 that Gephi writes. It also loses the edges inside a group,
merges parallel edges that share an id, rounds costs to floats, and expands entities.
"""

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs.structure import drop_groups, set_direction
from tapcert.inputs.graphs.xml_stream import XmlReader
from tapcert.model.limits import MAX_NESTING, at_most

_NO_ARCS = {"undirected", "mutual", "double"}  # GEXF 1.0 calls a mutual edge double.
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}
_EDGE_KEY = "networkx_key"  # It numbers parallel edges, and is no cost.


def read_gexf(text: str, hints: Hints) -> GraphFile:
    return _Reader().read(text, hints)


class _Reader(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self._graph = GraphFile()
        self._open: list[tuple[str, dict[str, str]]] = []
        self._owners: list[tuple[str, dict[str, object]]] = []
        self._valued: set[str] = set()
        self._titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._groups: set[str] = set()
        self._has_graph = False
        self._default_type: str | None = None
        self._states_direction = False
        self._is_arc: list[bool] = []
        self._edges: list[dict[str, object]] = []
        self._first_timed_line = 0

    def read(self, text: str, hints: Hints) -> GraphFile:
        self.parse(text)
        if not self._has_graph:
            raise InputError("the file has no <graph>")
        if self._first_timed_line:
            hints.note(
                f"line {self._first_timed_line}: times are ignored, so every edge counts; "
                "export one moment if the network changes"
            )
        # Gephi leaves out a weight of 1, which is the format's default.
        if any("weight" in edge for edge in self._edges):
            for edge in self._edges:
                edge.setdefault("weight", "1")
        self._graph.edge_attributes += self._edges
        self._graph.check_declared()
        drop_groups(self._graph, self._groups)
        set_direction(self._graph, self._is_arc)
        if not self._states_direction:  # The specification reads it as undirected, Gephi as arcs.
            self._graph.direction = "unstated"
        return self._graph

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        parent = self._open[-1][0] if self._open else None
        self._open.append((tag, attributes))
        at_most(MAX_NESTING, len(self._open), "levels of nesting")
        self.text.clear()
        if parent is None and tag != "gexf":
            raise InputError(f"the XML is not GEXF: it starts with {shown(tag)}")
        if tag in ("node", "edge"):
            if parent != f"{tag}s" or not self._has_graph:
                raise InputError(f"line {self.line}: cannot read a <{tag}> inside <{parent}>")
            self._start_owner(tag, attributes)
        elif tag == "attvalue" and self._owners:
            self._set_value(attributes)
        elif tag == "position" and self._owners:
            self._owners[-1][1].setdefault("pos", [attributes.get("x"), attributes.get("y")])
        elif tag == "nodes" and parent == "node":
            self._groups.add(self.required(self._open[-2][1], "id"))
        elif tag == "attribute" and (kind := self._open[-2][1].get("class")) in self._titles:
            key = self.required(attributes, "id")
            self._titles[kind][key] = attributes.get("title", key)
        elif tag == "graph":
            if self._has_graph:
                raise InputError(f"line {self.line}: a second graph; keep one in each file")
            self._has_graph, self._default_type = True, attributes.get("defaultedgetype")
        if tag in ("edge", "spell", "slice") and not _TIMES.isdisjoint(attributes):
            self._first_timed_line = self._first_timed_line or self.line

    def _start_owner(self, tag: str, attributes: dict[str, str]) -> None:
        graph, own = self._graph, dict(self._defaults[tag])
        own.update((key, attributes[key]) for key in ("label", "weight") if key in attributes)
        self._owners.append((tag, own))
        self._valued.clear()
        if tag == "node":
            graph.declare(self.required(attributes, "id"), own, f"line {self.line}")
            if "pid" in attributes:
                self._groups.add(attributes["pid"].strip())
            return
        graph.edges.append(
            (self.required(attributes, "source"), self.required(attributes, "target"))
        )
        graph.lines.append(self.line)
        self._edges.append(own)
        kind = attributes.get("type", self._default_type)
        self._states_direction |= kind is not None
        self._is_arc.append(kind is not None and kind.strip().lower() not in _NO_ARCS)

    def _set_value(self, attributes: dict[str, str]) -> None:
        kind, own = self._owners[-1]
        key = self.required(attributes, "for" if "for" in attributes else "id")
        title, value = self._titles[kind].get(key, key), attributes.get("value", "").strip()
        if title in self._valued and own[title] != value:
            own[title] = "a value that changes with time"
        elif title != _EDGE_KEY:
            own[title] = value
            self._valued.add(title)

    def end(self, name: str) -> None:
        tag, _ = self._open.pop()
        if tag in ("node", "edge"):
            self._owners.pop()
            self._valued.clear()
        elif tag == "default" and len(self._open) > 2 and self._open[-1][0] == "attribute":
            kind, key = self._open[-2][1].get("class"), self.required(self._open[-1][1], "id")
            if kind in self._titles:
                self._defaults[kind][self._titles[kind][key]] = self.gathered()
