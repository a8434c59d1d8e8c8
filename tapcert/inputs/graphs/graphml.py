"""Reads GraphML as a stream.

NetworkX's reader rounds costs to floats, merges parallel edges that share an id, and
expands entities.
"""

from contextlib import suppress

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile
from tapcert.inputs.graphs.structure import (
    DRAWN_EDGE_LABEL,
    drop_groups,
    is_no,
    set_direction,
    stated_crs,
)
from tapcert.inputs.graphs.xml_stream import XmlReader
from tapcert.model.limits import MAX_NESTING, at_most

_NAMESPACE = "graphml.graphdrawing.org"
_OPAQUE = "opaque"  # The role of an element inside a value, or of another vocabulary.
_HOLD_VALUES = {"data", "default", _OPAQUE}
_COSTS = {"cost", "weight", "length", "distance"}
_YED_LABELS = {"NodeLabel", "EdgeLabel", "Label.Text"}
_YED_TAGS = _YED_LABELS | {"Label", "Geometry", "RectD"}


def read_graphml(text: str) -> GraphFile:
    return _Reader().read(text)


class _Reader(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self._graph = GraphFile()
        self._open: list[tuple[str, dict[str, str]]] = []
        self._owners: list[tuple[str, dict[str, object]]] = []
        self._key_names: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}, "graph": {}}
        self._own_prefixes: set[str] = set()
        self._root_namespace: str | None = None
        self._groups: set[str] = set()
        self._directed: list[bool] = []  # The default of each open graph.
        self._is_arc: list[bool] = []
        self._has_graph = False
        self._drawn_label = ""
        self._drawn = False

    def read(self, text: str) -> GraphFile:
        self.parse(text)
        if not self._has_graph:
            raise InputError("the file has no <graph>")
        self._graph.check_declared()
        drop_groups(self._graph, self._groups)
        set_direction(self._graph, self._is_arc)
        self._graph.crs = stated_crs(self._defaults["graph"])
        return self._graph

    def start(self, name: str, attributes: dict[str, str]) -> None:
        prefix, _, tag = name.rpartition(":")
        parent = self._open[-1][0] if self._open else None
        if parent is None:
            self._start_root(prefix, tag, attributes)
        elif parent in _HOLD_VALUES or (
            (prefix not in self._own_prefixes or "xmlns" in attributes)
            and self._is_foreign(prefix, attributes)
        ):
            if tag in _YED_TAGS and self._owners:
                self._start_drawing(tag, attributes)
            tag = _OPAQUE
        self._open.append((tag, attributes))
        at_most(MAX_NESTING, len(self._open), "levels of nesting")
        if tag in ("data", "default"):
            self.text.clear()
        elif tag in ("node", "edge") and parent == "graph":
            self._start_owner(tag, attributes)
        elif tag == "graph":
            self._start_graph(parent, attributes)
        elif tag == "key":
            self._start_key(attributes)
        elif tag in ("hyperedge", "locator", "node", "edge"):
            raise InputError(f"line {self.line}: cannot read a <{tag}> inside <{parent}>")

    def _start_root(self, prefix: str, tag: str, attributes: dict[str, str]) -> None:
        if tag != "graphml":
            raise InputError(f"the XML is not GraphML: it starts with {shown(tag)}")
        bound = {key[6:]: uri for key, uri in attributes.items() if key.startswith("xmlns")}
        self._root_namespace = bound.get(prefix)
        self._own_prefixes = {"", prefix} | {x for x, uri in bound.items() if _NAMESPACE in uri}

    def _is_foreign(self, prefix: str, attributes: dict[str, str]) -> bool:
        namespace = attributes.get(f"xmlns:{prefix}" if prefix else "xmlns")
        if namespace and (_NAMESPACE in namespace or namespace == self._root_namespace):
            self._own_prefixes.add(prefix)
        elif namespace:
            return True
        return prefix not in self._own_prefixes

    def _start_key(self, attributes: dict[str, str]) -> None:
        key = self.required(attributes, "id")
        for kind, names in self._key_names.items():
            if key not in names or attributes.get("for", "all") in (kind, "all"):
                names[key] = attributes.get("attr.name", key)

    def _start_graph(self, parent: str | None, attributes: dict[str, str]) -> None:
        if parent == "node":
            self._groups.add(self.required(self._open[-2][1], "id"))
        elif self._has_graph:
            raise InputError(f"line {self.line}: a second graph; keep one in each file")
        self._has_graph = True
        if "edgedefault" in attributes:
            self._directed.append(not is_no(attributes["edgedefault"]))
        else:
            if not self._directed:
                self._graph.why_directed = "the graph has no edgedefault"
            self._directed.append(self._directed[-1] if self._directed else True)

    def _start_owner(self, tag: str, attributes: dict[str, str]) -> None:
        graph, own = self._graph, dict(self._defaults[tag])
        self._owners.append((tag, own))
        if tag == "node":
            graph.declare(self.required(attributes, "id"), own, f"line {self.line}")
            return
        graph.edges.append(
            (self.required(attributes, "source"), self.required(attributes, "target"))
        )
        # Some writers put a weight on the element itself.
        own.update((key, value) for key, value in attributes.items() if key in _COSTS)
        graph.edge_attributes.append(own)
        graph.lines.append(self.line)
        directed = attributes.get("directed")
        self._is_arc.append(self._directed[-1] if directed is None else not is_no(directed))

    def _start_drawing(self, tag: str, attributes: dict[str, str]) -> None:
        """yEd keeps labels and places in elements of its own, inside a value."""
        kind, own = self._owners[-1]
        self._drawn = True
        if tag in _YED_LABELS:
            self.text.clear()
        elif tag == "Label":
            self._drawn_label = self._drawn_label or attributes.get("Text", "").strip()
        elif kind == "node":
            box = {key.lower(): value for key, value in attributes.items()}
            with suppress(KeyError, ValueError):  # x and y give the box's corner.
                sides = (("x", "width"), ("y", "height"))
                own.setdefault("pos", [float(box[x]) + float(box.get(y, 0)) / 2 for x, y in sides])

    def end(self, name: str) -> None:
        tag, attributes = self._open.pop()
        parent, parent_attributes = self._open[-1] if self._open else (None, {})
        if tag in ("node", "edge"):
            self._owners.pop()
        elif tag == "data" and self._drawn:
            self._end_drawing()
        elif tag == "data" and parent in ("node", "edge"):
            key = self.required(attributes, "key")
            key, own = self._key_names[parent].get(key, key), self._owners[-1][1]
            if (value := self.gathered()) or key != "label" or key not in own:
                own[key] = value
        elif tag == "data" and not self._owners:
            key = attributes.get("key", "").strip()
            self._defaults["graph"][self._key_names["graph"].get(key, key)] = self.gathered()
        elif tag == "graph":
            self._directed.pop()
        elif tag == "default" and parent == "key":
            key = self.required(parent_attributes, "id")
            for kind, defaults in self._defaults.items():
                if parent_attributes.get("for", "all") in (kind, "all"):
                    defaults[self._key_names[kind][key]] = self.gathered()
        elif self._drawn and name.rpartition(":")[2] in _YED_LABELS:
            self._drawn_label = self._drawn_label or self.gathered()

    def _end_drawing(self) -> None:
        if self._drawn_label and self._owners:
            kind, own = self._owners[-1]
            key = "label" if kind == "node" else DRAWN_EDGE_LABEL
            own[key] = own.get(key) or self._drawn_label
        self._drawn, self._drawn_label = False, ""
