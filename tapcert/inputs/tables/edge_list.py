"""Reads an edge list: text, CSV or TSV, as people and spreadsheets save it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_amount, is_number, with_decimal_points
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.headings import UNIT_COSTS, cost_heading, note_mixed_status
from tapcert.inputs.names import Names
from tapcert.inputs.tables.layout import Layout, find_layout
from tapcert.inputs.tables.node_cells import link_ends, network_nodes
from tapcert.inputs.tables.rows import BLANKS, Table
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NODES, at_most

_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+[!?])")
_DIMACS = re.compile(r"^p \w+ \d+ \d+$", re.M)
# NetworkX's `write_edgelist` ends each line with a dictionary: {'weight': np.float64(2.5)}.
_DICTIONARY_ITEM = re.compile(r"""(['"])([^'"]{1,200})\1:\s*(?:[\w.]{1,20}\()?['"]?([^,'")}]*)""")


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
    layout = find_layout(table, hints, None)
    body = _read_body(table, layout, hints, lambda name: False)
    nodes = network_nodes(body.names, body.line_of, hints)
    if not layout.header and body.widths - {2}:
        _check_extra_cells(table, layout, body)
    for column, heading in enumerate(layout.header):
        states = (cell for _, cells in table.rows(layout.start) for cell in cells[column:][:1])
        note_mixed_status(heading, states, hints)
    return _graph(body, nodes)


def read_link_table(table: Table, hints: Hints, network: Names) -> GraphFile:
    """Each link's attributes hold its cost, or a dictionary's items, or nothing."""
    layout = find_layout(table, hints, network)
    body = _read_body(table, layout, hints, network.knows)
    graph = _graph(body, link_ends(body.names, network, hints))
    rows = table.rows(layout.start)
    if not layout.header and any(cells[2:] and cells[2][:1] == "{" for _, cells in table.top):
        for _, cells in rows:
            items = _DICTIONARY_ITEM.findall(" ".join(cells[2:]))
            graph.edge_attributes.append({key: value for _, key, value in items})
        return graph
    find_column = _headed_cost_column if layout.header else _bare_cost_column
    if (column := find_column(table, layout, hints)) is not None:
        written = [(line, cells[column] if column < len(cells) else "") for line, cells in rows]
        costs = with_decimal_points(written, hints.decimal, table.delimiter)
        graph.edge_attributes = [{hints.cost or "cost": cost} for cost in costs]
    return graph


def _read_body(table: Table, layout: Layout, hints: Hints, knows: Callable[[str], bool]) -> _Body:
    body = _Body()
    first, second = layout.ends
    last, width, kept = max(layout.ends), len(layout.header), body.names.setdefault
    for line, cells in table.rows(layout.start):
        if len(cells) <= last or not (u := cells[first]) or not (v := cells[second]):
            raise InputError(f"line {line}: expected two nodes, but found {listed(cells)}")
        if 0 < width < len(cells):
            raise InputError(
                f"line {line}: {len(cells)} cells under a header of {width}: {listed(cells)}; "
                "put quotes round a cell that holds the separator"
            )
        body.pairs.append((kept(u, u), kept(v, v)))
        body.lines.append(line)
        body.widths.add(len(cells))
        if len(body.names) > MAX_NODES:
            break
    at_most(MAX_NODES, len(body.names), "nodes")
    _check_comments(table, lambda name: name in body.names or knows(name), hints)
    return body


def _graph(body: _Body, nodes: dict[str, Node]) -> GraphFile:
    edges = [(nodes[u], nodes[v]) for u, v in body.pairs]
    return GraphFile(edges=edges, lines=body.lines, direction="unstated")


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
    for line, cells in table.rows(layout.start):
        extra = cells[2:]
        words = table.delimiter == BLANKS and not all(is_number(x) or x[:1] == "{" for x in extra)
        nodes = [cell for cell in extra if cell in body.names]
        if words or (ragged and nodes and nodes == extra) or not all(map(is_number, nodes)):
            raise InputError(
                f"line {line}: {listed(cells)} may be more than one edge or name; "
                "write one edge a line under a header, with quotes round names that hold spaces"
            )


def _bare_cost_column(table: Table, layout: Layout, hints: Hints) -> int | None:
    if hints.cost not in (None, UNIT_COSTS):
        raise InputError(f"--cost {shown(hints.cost)} names a column, but there is no header")
    priced = False
    for line, cells in table.rows(layout.start):
        if len(cells) > 3:
            raise InputError(
                f"line {line}: which of {listed(cells[2:])} is the cost? Add a header such "
                "as source,target,cost, and put quotes round a cell that holds the separator"
            )
        priced = priced or len(cells) == 3
    return 2 if priced and hints.cost is None else None


def _headed_cost_column(table: Table, layout: Layout, hints: Hints) -> int | None:
    others = [column for column in range(len(layout.header)) if column not in layout.ends]
    headings = [layout.header[column] for column in others]
    numeric = (
        layout.header[column]
        for _, cells in table.rows(layout.start)
        for column, cell in enumerate(cells)
        if column not in layout.ends and (cell[:1].isdigit() or is_amount(cell))
    )
    heading = cost_heading(headings, hints, numeric)
    return None if heading is None else others[headings.index(heading)]
