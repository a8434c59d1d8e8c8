"""NetworkX's node-link and adjacency formats in JSON, and their like."""

from collections import Counter
from itertools import chain
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs.json_records import (
    check_rival_ends,
    flat_records,
    node_name,
    read_records,
)
from tapcert.inputs.graphs.structure import is_no, set_direction, stated_crs
from tapcert.model.instance import Edge
from tapcert.model.limits import MAX_EDGES, MAX_NODES, at_most


def is_node_link(document: object) -> bool:
    """Both JSON formats have the keys `edges` and `links`, but only this one fills them so."""
    if not isinstance(document, dict):
        return False
    entries = [document[key] for key in ("edges", "links") if key in document]
    if len(entries) != 1 or not isinstance(entries[0], list):
        return False
    return isinstance(entries[0][0], dict) if entries[0] else "nodes" in document


def read_node_link(document: dict[str, Any], hints: Hints) -> GraphFile:
    graph = read_records(document["edges" if "edges" in document else "links"], hints)
    _declare_nodes(graph, document, by_name=any(isinstance(u, str) for u, _ in graph.edges))
    _resolve_positions(graph)
    graph.check_declared()
    check_rival_ends(graph, hints)
    apply_graph_flags(graph, document, hints)
    return graph


def read_adjacency(document: dict[str, Any], hints: Hints) -> GraphFile:
    """`adjacency` lists each node's neighbours, and so an undirected edge from both its ends."""
    graph = GraphFile(typed=True, direction="unstated")
    _declare_nodes(graph, document, by_name=False)
    rows = document["adjacency"]
    if not isinstance(rows, list) or len(rows) != len(graph.nodes):
        raise InputError('"adjacency" must hold one list for each of the "nodes"')
    directed = stated_direction(document)
    unanswered: Counter[Edge] = Counter()
    for position, (u, row) in enumerate(zip(graph.nodes, rows, strict=True), 1):
        if not isinstance(row, list) or not all(isinstance(x, dict) and "id" in x for x in row):
            raise InputError(f'list {position} of "adjacency" must hold objects with an "id"')
        for attributes in map(dict, row):
            v = node_name(attributes.pop("id"))
            if directed is False and u != v and unanswered[v, u]:
                unanswered[v, u] -= 1
                continue
            unanswered[u, v] += 1
            graph.edges.append((u, v))
            graph.edge_attributes.append(attributes)
        at_most(MAX_EDGES, len(graph.edges), "edges or links")
    graph.check_declared()
    graph.direction = "undirected" if directed is False else "directed"
    graph.why_directed = "an adjacency list may hold each edge twice"
    graph.crs = stated_crs(_graph_attributes(document))
    return graph


def stated_direction(document: dict[str, Any]) -> bool | None:
    """Whether the graph says that it is directed, or None if it says nothing."""
    flag = document.get("directed")
    if flag is None:
        flag = _graphology_type(document)
    if flag is None:
        # Among a graph's attributes it may be anyone's, so it can only raise a doubt.
        return None if is_no(_graph_attributes(document).get("directed", False)) else True
    return not is_no(flag)


def _graphology_type(document: dict[str, Any]) -> str | None:
    """Gephi's JSON states direction in this way too."""
    options = document.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    return str(kind) if kind in ("directed", "undirected", "mixed") else None


def apply_graph_flags(graph: GraphFile, document: dict[str, Any], hints: Hints) -> None:
    """Take in what the document says of direction, parallel edges and coordinates."""
    graph.crs = stated_crs(_graph_attributes(document))
    directed = stated_direction(document)
    if _graphology_type(document) == "mixed":
        set_direction(graph, [own.get("undirected") is not True for own in graph.edge_attributes])
    elif directed:
        graph.direction = "directed"
    elif directed is False:
        graph.direction = "undirected"
        if any("directed" in own for own in graph.edge_attributes):
            flags = (own.get("directed") or False for own in graph.edge_attributes)
            set_direction(graph, [not is_no(flag) for flag in flags])
    if document.get("multigraph") is not None:
        check_repeats(graph, None if is_no(document["multigraph"]) else "key", hints)


def check_repeats(graph: GraphFile, key: str | None, hints: Hints) -> None:
    """The file's own program reads an edge once if it comes twice with one value of `key`.

    Without a `key` the graph is simple, so every repeat is in doubt.
    """
    if hints.two_way == "keep":
        return
    entries: list[tuple[Any, ...]] = list(graph.edges)
    if key:
        values = (own.get(key, [position]) for position, own in enumerate(graph.edge_attributes))
        entries = [(u, v, str(x)) for (u, v), x in zip(graph.edges, values, strict=True)]
    distinct = set(entries)
    if (
        any(
            (entry[1], entry[0], *entry[2:]) in distinct
            for entry in entries
            if entry[0] != entry[1]
        )
        and graph.direction != "directed"
    ):
        graph.direction = "directed"
        graph.why_directed = "the file does not mark them as parallel edges"
    if len(distinct) == len(entries):
        return
    first: dict[tuple[Any, ...], int] = {}
    for position, entry in enumerate(entries):
        repeated = first.setdefault(entry, position) != position and entry[0] != entry[1]
        if repeated and hints.two_way is None:
            raise InputError(
                f"entry {position + 1}: {shown(entry[:2])} repeats entry {first[entry] + 1}"
                + (f" with the same {key}" if key else ', though "multigraph" is false')
                + "; pass --two-way merge to read it once, or --two-way keep for parallel edges"
            )
    graph.edges = [graph.edges[position] for position in first.values()]
    graph.edge_attributes = [graph.edge_attributes[position] for position in first.values()]


def _declare_nodes(graph: GraphFile, document: dict[str, Any], by_name: bool) -> None:
    """Without ids, as D3 writes them, edges give a node's name or its position."""
    nodes = document.get("nodes", [])
    if not isinstance(nodes, list):
        raise InputError(f'"nodes" must be a list, not {shown(nodes)}')
    at_most(MAX_NODES, len(nodes), "nodes")
    keys = ("id", "key", "name") if by_name else ("id",)
    for position, (node, flat) in enumerate(zip(nodes, flat_records(nodes), strict=True)):
        own, attributes = (node, flat) if isinstance(node, dict) else ({"id": node},) * 2
        names = (record[key] for record in (own, attributes) for key in keys if key in record)
        graph.declare(node_name(next(names, position)), attributes, f"node {position + 1}")


def _resolve_positions(graph: GraphFile) -> None:
    """D3 and NetworkX 1 give positions even where nodes have ids. Words cannot be mistaken."""
    nodes = list(graph.nodes)
    ends = chain.from_iterable(graph.edges)
    if all(isinstance(end, int) and 0 <= end < len(nodes) for end in ends) and all(
        isinstance(node, str) and not node.isdigit() for node in nodes
    ):
        graph.edges = [(nodes[int(u)], nodes[int(v)]) for u, v in graph.edges]


def _graph_attributes(document: dict[str, Any]) -> dict[str, Any]:
    """NetworkX writes them as an object, or as a list of pairs."""
    attributes = {"crs": document.get("crs")}
    for part in map(document.get, ("data", "graph")):
        if isinstance(part, dict):
            attributes |= part
        elif isinstance(part, list):
            attributes |= {str(x[0]): x[1] for x in part if isinstance(x, list) and len(x) == 2}
    return attributes
