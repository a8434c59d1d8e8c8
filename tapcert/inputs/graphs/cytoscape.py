"""Reads Cytoscape JSON.

NetworkX's reader takes only what NetworkX wrote: it needs a `value` in every node, and merges
parallel edges that have no `key`.
"""

from itertools import chain
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs.json_records import node_name
from tapcert.inputs.graphs.node_link import apply_graph_flags, check_repeats
from tapcert.inputs.graphs.structure import drop_groups, use_named_ends
from tapcert.inputs.headings import end_columns
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_EDGES, MAX_NODES, at_most

Element = dict[str, Any]


def is_cytoscape(document: Any) -> bool:
    """The elements stand under `elements`, or make up the whole document."""
    if isinstance(document, dict):
        if "elements" in document and not document.keys() & {"edges", "links"}:
            return True
        document = document.get("edges")
    first = document[0] if isinstance(document, list) and document else None
    if not isinstance(first, dict) or not isinstance(first.get("data"), dict):
        return False
    own_keys = first["data"].keys() & {"id", "source"}
    return bool(own_keys) and "source" not in first and not end_columns(tuple(first))


def read_cytoscape(document: Any, hints: Hints) -> GraphFile:
    document = document if isinstance(document, dict) else {"elements": document}
    nodes, edges = _nodes_and_edges(document.get("elements", document))
    at_most(MAX_NODES, len(nodes), "nodes")
    at_most(MAX_EDGES, len(edges), "edges or links")
    graph = GraphFile(typed=True, direction="unstated")
    for position, edge in enumerate(edges, 1):
        attributes = dict(edge["data"])
        if "source" not in attributes or "target" not in attributes:
            raise InputError(f"edge {position}, {shown(attributes)}, has no source and target")
        u, v = node_name(attributes.pop("source")), node_name(attributes.pop("target"))
        attributes.pop("SUID", None)  # Cytoscape's serial number is no cost.
        graph.edges.append((u, v))
        graph.edge_attributes.append(attributes)
    key = _naming_key(nodes, graph, from_networkx="multigraph" in document)
    for position, node in enumerate(nodes, 1):
        if key not in node["data"]:
            raise InputError(f"node {position}, {shown(node['data'])}, has no {key}")
        place = {"position": node["position"]} if "position" in node else {}
        graph.declare(node_name(node["data"][key]), place | node["data"], f"node {position}")
    if key == "id":
        _match_ids_as_text(graph)
    graph.check_declared()
    if hints.ends:
        use_named_ends(graph, hints.ends)
    apply_graph_flags(graph, document, hints)
    if "multigraph" not in document:  # In NetworkX's files `parent` and `id` are anyone's.
        parents = {str(node["data"]["parent"]) for node in nodes if "parent" in node["data"]}
        drop_groups(graph, (node for node in graph.nodes if str(node) in parents))
        check_repeats(graph, "id", hints)
    return graph


def _nodes_and_edges(elements: object) -> tuple[list[Element], list[Element]]:
    if isinstance(elements, dict):
        return _checked(elements.get("nodes", [])), _checked(elements.get("edges", []))
    nodes: list[Element] = []
    edges: list[Element] = []
    for element in _checked(elements):
        has_ends = "source" in element["data"] and "target" in element["data"]
        is_edge = element["group"] == "edges" if "group" in element else has_ends
        (edges if is_edge else nodes).append(element)
    return nodes, edges


def _checked(elements: object) -> list[Element]:
    if not isinstance(elements, list):
        raise InputError(f"expected a list of Cytoscape's elements, not {shown(elements)}")
    for position, element in enumerate(elements, 1):
        if not isinstance(element, dict) or not isinstance(element.get("data"), dict):
            raise InputError(f'element {position}, {shown(element)}, has no "data"')
    return elements


def _naming_key(nodes: list[Element], graph: GraphFile, from_networkx: bool) -> str:
    """Cytoscape's edges give a node's `id`, but NetworkX's give its `value`."""
    if not from_networkx or not all(node["data"].get("value") is not None for node in nodes):
        return "id"
    values = {node_name(node["data"]["value"]) for node in nodes}
    fit = len(values) == len(nodes) and values.issuperset(chain.from_iterable(graph.edges))
    return "value" if fit else "id"


def _match_ids_as_text(graph: GraphFile) -> None:
    """To Cytoscape, 7 and "7" are one id."""
    names: dict[str, Node] = {str(node): node for node in graph.nodes}
    if len(names) < len(graph.nodes):
        twin = next(node for node in graph.nodes if names[str(node)] != node)
        raise InputError(f"node id {shown(twin)} is declared twice")
    graph.edges = [
        (names.setdefault(str(u), u), names.setdefault(str(v), v)) for u, v in graph.edges
    ]
