"""Graphs in JSON: NetworkX's node-link format, and plain lists of edges or links."""

import json
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile
from tapcert.inputs.headings import end_columns
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_EDGES, MAX_NODES, at_most


def is_node_link(document: object) -> bool:
    """Both JSON formats have the keys `edges` and `links`, but only this one fills them so."""
    if not isinstance(document, dict):
        return False
    entries = [document[key] for key in ("edges", "links") if key in document]
    if len(entries) != 1 or not isinstance(entries[0], list):
        return False
    return isinstance(entries[0][0], dict) if entries[0] else "nodes" in document


def read_node_link(document: dict[str, Any]) -> GraphFile:
    graph = read_json_list(document["edges" if "edges" in document else "links"])
    nodes = document.get("nodes", [])
    if not isinstance(nodes, list):
        raise InputError(f'"nodes" must be a list, not {shown(nodes)}')
    at_most(MAX_NODES, len(nodes), "nodes")
    # Without ids, as D3 writes them, edges give a node's name or its position.
    by_name = any(isinstance(source, str) for source, _ in graph.edges)
    keys = ("id", "key", "name") if by_name else ("id",)
    for position, node in enumerate(nodes):
        attributes = node if isinstance(node, dict) else {"id": node}
        name = next((attributes[key] for key in keys if key in attributes), position)
        graph.declare(_name(name), attributes, f"node {position + 1}")
    if document.get("directed"):
        graph.direction = "directed"
    elif "directed" in document and document.get("multigraph") is not False:
        graph.direction = "undirected"
    graph.check_declared()
    return graph


def read_json_list(entries: object) -> GraphFile:
    """Each entry is `[u, v]`, `[u, v, cost]`, or an object that names its two ends."""
    if not isinstance(entries, list):
        raise InputError(f"expected a list of node pairs, not {shown(entries)}")
    at_most(MAX_EDGES, len(entries), "edges or links")
    graph = GraphFile(typed=True, direction="unstated")
    for position, entry in enumerate(entries, 1):
        if isinstance(entry, list) and len(entry) in (2, 3):
            u, v, cost = (*entry, 1)[:3]
            attributes = cost if isinstance(cost, dict) else {"cost": cost}
        elif isinstance(entry, dict) and (ends := end_columns(keys := tuple(entry))):
            attributes = dict(entry)
            u, v = (attributes.pop(keys[end]) for end in ends)
        else:
            raise InputError(f"entry {position}, {shown(entry)}, has no source and target")
        graph.edges.append((_name(u), _name(v)))
        graph.edge_attributes.append(attributes)
    return graph


def _name(value: object) -> Node:
    if type(value) is int or type(value) is str:
        return value
    if value is None or isinstance(value, dict):
        raise InputError(f"a node needs a name, not {shown(value)}")
    # NetworkX writes a node such as (0, 1) as a list.
    return json.dumps(value, default=float, ensure_ascii=False)
