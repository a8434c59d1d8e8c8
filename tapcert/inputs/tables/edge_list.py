"""Reads an edge list: text, CSV or TSV, as people and spreadsheets save it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.headings import (
    name_arcs,
    note_mixed_status,
)
from tapcert.inputs.names import Names
from tapcert.inputs.tables.layout import Layout, find_layout
from tapcert.inputs.tables.margins import without_margins
from tapcert.inputs.tables.matrix_market import (
    complete_matrix_market,
    matrix_market_kind,
    refuse_stored_zeros,
)
from tapcert.inputs.tables.node_cells import link_ends, network_nodes
from tapcert.inputs.tables.other_columns import add_costs, counting_attributes
from tapcert.inputs.tables.rows import BLANKS, Table, check_width
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NODES, at_most

# As SNAP and KONECT say it: `# Directed graph` and `% asym`.
_SAYS_DIRECTED = re.compile(r"(?<!not )(?<!non-)\bdirected\b|\bdigraph\b|^% *asym\b", re.I)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+[!?])")
_DIMACS = re.compile(r"^p \w+ \d+ \d+$", re.M)


@dataclass
class _Body:
    """The rows' ends as written. `names` keeps one copy of each, and `widths` counts cells."""

    pairs: list[tuple[str, str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    widths: set[int] = field(default_factory=set)

    def line_of(self, name: str) -> int:
        return next(line for line, pair in zip(self.lines, self.pairs, strict=True) if name in pair)


def read_edge_table(table: Table, hints: Hints) -> GraphFile:
    if _DIMACS.search(table.text):
        raise InputError("DIMACS files are not read; keep just the two nodes of each edge")
    layout = _layout(table, hints, None)
    body = _read_body(table, layout, hints, lambda name: False)
    graph = _graph(body, layout, network_nodes(body.names, body.line_of, hints))
    if matrix_market_kind(table):
        refuse_stored_zeros(table)
        complete_matrix_market(graph, table)
    elif not layout.header and hints.ends is None and body.widths - {2}:
        _check_extra_cells(table, layout, body)
    if _says_directed(table, layout):
        graph.direction = "directed"
    for column, heading in enumerate(layout.header):
        states = (cell for _, cells in layout.rows(table) for cell in cells[column:][:1])
        note_mixed_status(heading, states, hints)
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
    return graph


def _layout(table: Table, hints: Hints, network: Names | None) -> Layout:
    if matrix_market_kind(table):
        return Layout([], (0, 1), 1)
    return without_margins(table, find_layout(table, hints, network), hints, network)


def _read_body(table: Table, layout: Layout, hints: Hints, knows: Callable[[str], bool]) -> _Body:
    body = _Body()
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
    _check_comments(table, lambda name: name in body.names or knows(name), hints)
    _check_second_header(layout, body)
    return body


def _graph(body: _Body, layout: Layout, nodes: dict[str, Node]) -> GraphFile:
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


def _check_second_header(layout: Layout, body: _Body) -> None:
    headings = tuple(layout.name(column) for column in layout.ends)
    if all(name in body.names and not is_number(name) for name in headings):
        rows = [i for i, pair in enumerate(body.pairs) if not set(headings).isdisjoint(pair)]
        if all(body.pairs[i] == headings for i in rows):
            raise InputError(
                f"line {body.lines[rows[0]]} repeats the header; delete it, "
                "or give each table a file or a sheet of its own"
            )


def _check_comments(table: Table, knows: Callable[[str], bool], hints: Hints) -> None:
    """A name such as `#1` at the start of a line looks like a comment."""
    separator = None if table.delimiter == BLANKS else table.delimiter
    doubtful = []
    for line, text in table.comments.items():
        start, *rest = map(str.strip, text.split(separator, 2))
        if rest and _SPREADSHEET_ERROR.fullmatch(start):
            raise InputError(f"line {line}: {shown(start)} stands where a node should")
        if knows(start):
            raise InputError(
                f"line {line} could be a comment or an edge of node {shown(start)}; "
                "put the name in quotes, or delete the line"
            )
        if start[1:2].isalnum() and rest and knows(rest[0]):
            doubtful.append(f"line {line}: skipped {shown(text)} as a comment")
    if doubtful:
        hints.note(f"{doubtful[0]}; put quotes round a name that starts with such a mark")


def _check_extra_cells(table: Table, layout: Layout, body: _Body) -> None:
    """Without a header, more cells may mean an adjacency list, other ends, or names with spaces."""
    ragged = len(body.widths) > 1
    for line, cells in layout.rows(table):
        extra = cells[2:]
        words = table.delimiter == BLANKS and not all(is_number(x) or x[:1] == "{" for x in extra)
        nodes = [cell for cell in extra if cell in body.names]
        if words or (ragged and nodes and nodes == extra) or not all(map(is_number, nodes)):
            raise InputError(
                f"line {line}: {listed(cells)} may be more than one edge or name; "
                "write one edge a line under a header, with quotes round names that hold spaces, "
                "or name the columns of the nodes, as in --ends 1,2"
            )
