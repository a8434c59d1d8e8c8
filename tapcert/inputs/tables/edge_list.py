"""Reads an edge list: text, CSV or TSV, as people and spreadsheets save it."""

import re
from collections.abc import Callable

from tapcert.errors import InputError
from tapcert.inputs.graph_file import UNIT_COSTS, GraphFile, Hints, listed
from tapcert.inputs.headings import name_arcs
from tapcert.inputs.names import Names
from tapcert.inputs.tables.layout import Layout, find_layout
from tapcert.inputs.tables.margins import without_margins
from tapcert.inputs.tables.matrix_market import (
    complete_matrix_market,
    matrix_market_kind,
    refuse_stored_zeros,
)
from tapcert.inputs.tables.node_cells import check_spelled_alike, link_ends, network_nodes
from tapcert.inputs.tables.other_columns import add_costs, counting_attributes, marks, note_states
from tapcert.inputs.tables.row_checks import (
    Body,
    check_comments,
    check_extra_cells,
    check_lone_rows,
    check_repeated_header,
    note_repeated_records,
    refuse_long_matrix,
)
from tapcert.inputs.tables.rows import Table, check_width
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NODES, at_most

# As SNAP and KONECT say it: `# Directed graph` and `% asym`.
_SAYS_DIRECTED = re.compile(
    r"(?<!not )(?<!non-)(?<!no )\b(?:directed|digraph|arcs|one-way)\b|^% *asym\b", re.I
)
_DIMACS = re.compile(r"^p \w+ \d+ \d+$", re.M)


def read_edge_table(table: Table, hints: Hints) -> GraphFile:
    if _DIMACS.search(table.text):
        raise InputError("DIMACS files are not read; keep just the two nodes of each edge")
    layout = _layout(table, hints, None)
    body = _read_body(table, layout, hints, lambda name: False)
    nodes = network_nodes(body.names, body.line_of, hints)
    check_spelled_alike(body.pairs, nodes, body.line_of)
    graph = _graph(body, layout, nodes)
    if matrix_market_kind(table):
        refuse_stored_zeros(table)
        complete_matrix_market(graph, table)
    elif hints.ends is None and body.widths - {2}:
        refuse_long_matrix(table, layout, body)
        if not layout.header:
            check_extra_cells(table, layout, body)
    check_lone_rows(table, layout, body, hints)
    note_repeated_records(table, layout, body, hints)
    if _says_directed(table, layout):
        graph.direction = "directed"
    note_states(table, layout, hints)
    graph.edge_attributes = counting_attributes(table, layout, body.lines, hints)
    return graph


def read_link_table(table: Table, hints: Hints, network: Names) -> GraphFile:
    """Each link's attributes hold its cost, or a dictionary's items, or nothing."""
    if matrix_market_kind(table):
        raise InputError(
            "a Matrix Market file is an adjacency matrix, which is not read as links; list them"
        )
    layout = _layout(table, hints, network)
    body = _read_body(table, layout, hints, network.knows)
    graph = _graph(body, layout, link_ends(body.names, network, hints))
    add_costs(graph, table, layout, hints)
    note_states(table, layout, hints)
    if hints.cost == UNIT_COSTS and layout.header:
        graph.edge_attributes = marks(table, layout)
    return graph


def _layout(table: Table, hints: Hints, network: Names | None) -> Layout:
    if matrix_market_kind(table):
        return Layout([], (0, 1), 1)
    return without_margins(table, find_layout(table, hints, network), hints, network)


def _read_body(table: Table, layout: Layout, hints: Hints, knows: Callable[[str], bool]) -> Body:
    body = Body()
    first, second = layout.ends
    last, width, kept = max(layout.ends), len(layout.header), body.names.setdefault
    for line, cells in layout.rows(table):
        if len(cells) <= last or not (u := cells[first]) or not (v := cells[second]):
            table.check_cells(layout.ends, [line], hints.note)
            raise InputError(f"line {line}: expected two nodes, but found {listed(cells)}")
        if 0 < width < len(cells):
            check_width(table, line, cells, width)
        body.pairs.append((kept(u, u), kept(v, v)))
        body.lines.append(line)
        body.widths.add(len(cells))
        if len(body.names) > MAX_NODES:
            break
    at_most(MAX_NODES, len(body.names), "nodes")
    table.check_cells(layout.ends, body.lines, hints.note)
    table.check_names(body.names, body.line_of)
    check_comments(table, lambda name: name in body.names or knows(name), hints)
    check_repeated_header(layout, body)
    return body


def _graph(body: Body, layout: Layout, nodes: dict[str, Node]) -> GraphFile:
    edges = [(nodes[u], nodes[v]) for u, v in body.pairs]
    columns: dict[str, tuple[str, ...]] = {"ends": tuple(map(layout.name, layout.ends))}
    return GraphFile(edges=edges, lines=body.lines, direction="unstated", columns=columns)


def _says_directed(table: Table, layout: Layout) -> bool:
    first = table.top[layout.start][0] if layout.start < len(table.top) else 0
    above = [text for line, text in table.comments.items() if line < first]
    above += (" ".join(cells) for _, cells in table.top[: layout.start] if cells != layout.header)
    return name_arcs(layout.header) or any(
        _SAYS_DIRECTED.search(text) for text in above if "directed" not in layout.header
    )
