"""Reads an edge list: text, CSV or TSV, as people and spreadsheets save it."""

import re
import unicodedata
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.formats.decimals import is_number, with_decimal_points
from tapcert.formats.graph_file import GraphFile, Hints, listed
from tapcert.formats.headings import UNIT_COSTS, cost_heading
from tapcert.formats.names import Names, integer_or_text
from tapcert.formats.rows import BLANKS, Rows, split_rows
from tapcert.formats.table_layout import Layout, find_layout
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NODES, at_most

_WHOLE_NUMBER = re.compile(r"([0-9]{1,18})(?:[.,]0+)?")
_DIMACS = re.compile(r"^p \w+ \d+ \d+$", re.M)
# NetworkX's `write_edgelist` ends each line with a dictionary: {'weight': np.float64(2.5)}.
_DICTIONARY_ITEM = re.compile(r"""(['"])([^'"]{1,200})\1:\s*(?:[\w.]{1,20}\()?['"]?([^,'")}]*)""")


def read_edge_table(text: str, hints: Hints) -> GraphFile:
    if _DIMACS.search(text):
        raise InputError("DIMACS files are not read; keep just the two nodes of each edge")
    table = split_rows(text)
    layout = find_layout(table, hints, None)
    graph = _edges(table, layout, hints, None)
    if not layout.header:
        _check_extra_cells(table, layout)
    _note_lookalikes(graph, hints)
    return graph


def read_link_table(text: str, hints: Hints, network: Names) -> GraphFile:
    """Each link's attributes hold its cost, or a dictionary's items, or nothing."""
    table = split_rows(text)
    layout = find_layout(table, hints, network)
    graph = _edges(table, layout, hints, network)
    if not layout.header and any(cells[2:] and cells[2][:1] == "{" for _, cells in layout.body):
        for _, cells in layout.body:
            items = _DICTIONARY_ITEM.findall(" ".join(cells[2:]))
            graph.edge_attributes.append({key: value for _, key, value in items})
        return graph
    column = _cost_column(layout, hints)
    if column is not None:
        written = [(line, row[column] if column < len(row) else "") for line, row in layout.body]
        costs = with_decimal_points(written, hints.decimal, semicolons=table.delimiter == ";")
        graph.edge_attributes = [{hints.cost or "cost": cost} for cost in costs]
    return graph


def _edges(table: Rows, layout: Layout, hints: Hints, network: Names | None) -> GraphFile:
    _check_widths(layout)
    spelled = {cells[end] for _, cells in layout.body for end in layout.ends}
    at_most(MAX_NODES, len(spelled), "nodes")
    _check_comments(table, spelled)
    nodes = _nodes(spelled, hints, network)
    first, second = layout.ends
    return GraphFile(
        edges=[(nodes[cells[first]], nodes[cells[second]]) for _, cells in layout.body],
        lines=[line for line, _ in layout.body],
        direction="unstated",
    )


def _check_widths(layout: Layout) -> None:
    first, second = layout.ends
    last, width = max(layout.ends), len(layout.header)
    for line, cells in layout.body:
        if len(cells) <= last or not cells[first] or not cells[second]:
            raise InputError(f"line {line}: expected two nodes, but found {listed(cells)}")
        if 0 < width < len(cells):
            raise InputError(
                f"line {line}: {len(cells)} cells under a header of {width}: {listed(cells)}; "
                "put quotes round a cell that holds the separator"
            )


def _nodes(spelled: set[str], hints: Hints, network: Names | None) -> dict[str, Node]:
    """` # ` starts a comment after a known node. Elsewhere it may belong to the name."""
    nodes = {text: integer_or_text(text) for text in spelled}
    marked = {text for text in spelled if " # " in text}
    knows = network.knows if network else lambda name: name in spelled and name not in marked
    for text in sorted(marked):
        name = text.partition(" # ")[0].rstrip()
        if knows(name) and not knows(text):
            hints.note(f"{shown(text)} is read as the node {shown(name)} and a comment")
            nodes[text] = integer_or_text(name)
    return nodes


def _check_comments(table: Rows, names: set[str]) -> None:
    separator = None if table.delimiter == BLANKS else table.delimiter
    for line, text in table.comments:
        if (start := text.split(separator)[0].strip()) in names:
            raise InputError(
                f"line {line} could be a comment or an edge of node {shown(start)}; "
                "put the name in quotes, or delete the line"
            )


def _check_extra_cells(table: Rows, layout: Layout) -> None:
    """Without a header, more cells may mean an adjacency list, or names with spaces in them."""
    widths = {len(cells) for _, cells in layout.body}
    numbers = max(widths, default=0) > 2 and len(widths) > 1
    nodes = {end for _, cells in layout.body for end in cells[:2]} if numbers else set()
    for line, cells in layout.body:
        extra = cells[2:]
        words = table.delimiter == BLANKS and not all(is_number(x) or x[:1] == "{" for x in extra)
        if words or (extra and nodes.issuperset(extra)):
            raise InputError(
                f"line {line}: {listed(cells)} may be more than one edge or name; "
                "write one edge a line under a header, with quotes round names that hold spaces"
            )


def _note_lookalikes(graph: GraphFile, hints: Hints) -> None:
    """In a table a slip of the keyboard makes a new node, and with it a bridge."""
    nodes = dict.fromkeys(chain.from_iterable(graph.edges))
    seen: dict[Node, Node] = {}
    for node in nodes:
        if isinstance(node, str):
            core = _core(node)
            twin = core if core != node and core in nodes else seen.setdefault(core, node)
            if twin != node:
                hints.note(f"{shown(twin)} and {shown(node)} are read as different nodes")
                return


def _core(name: str) -> Node:
    """Without case, a comment, a full stop or idle zeros."""
    folded = unicodedata.normalize("NFKC", name).casefold().partition(" # ")[0].strip(". ")
    whole = _WHOLE_NUMBER.fullmatch(folded)
    return int(whole[1]) if whole else folded


def _cost_column(layout: Layout, hints: Hints) -> int | None:
    if not layout.header:
        for line, cells in layout.body:
            if len(cells) > 3:
                raise InputError(
                    f"line {line}: which of {listed(cells[2:])} is the cost? Add a header such "
                    "as source,target,cost, and put quotes round a cell that holds the separator"
                )
        if hints.cost not in (None, UNIT_COSTS):
            raise InputError(f"--cost {shown(hints.cost)} names a column, but there is no header")
        priced = hints.cost is None and any(len(cells) == 3 for _, cells in layout.body)
        return 2 if priced else None
    others = [column for column in range(len(layout.header)) if column not in layout.ends]
    headings = [layout.header[column] for column in others]

    def holds_numbers(heading: str) -> bool:
        column = others[headings.index(heading)]
        return any(column < len(row) and row[column][:1].isdigit() for _, row in layout.body)

    heading = cost_heading(headings, hints, holds_numbers)
    return None if heading is None else others[headings.index(heading)]
