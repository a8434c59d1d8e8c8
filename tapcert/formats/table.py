"""Reads an edge list: text, CSV or TSV, as people and spreadsheets save it."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from tapcert.errors import InputError, shown
from tapcert.formats.decimals import is_number, with_decimal_points
from tapcert.formats.graph_file import GraphFile, Hints, listed
from tapcert.formats.headings import UNIT_COSTS, cost_heading
from tapcert.formats.names import Names, integer_or_text
from tapcert.formats.rows import BLANKS, Table, without_comment
from tapcert.formats.table_layout import Layout, find_layout
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NODES, at_most

_WHOLE_NUMBER = re.compile(r"([0-9]{1,18})(?:[.,]0+)?")
_WITH_IDLE_ZEROS = re.compile(r"([0-9]+)\.0")
_DASHES = re.compile(r"[-=<>:\u2013\u2014\u2192]+")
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


def read_edge_table(text: str, hints: Hints) -> GraphFile:
    if _DIMACS.search(text):
        raise InputError("DIMACS files are not read; keep just the two nodes of each edge")
    table = Table(text)
    layout = find_layout(table, hints, None)
    body = _read_body(table, layout, hints)
    _check_dashes(body)
    if not layout.header and body.widths - {2}:
        _check_extra_cells(table, layout, body)
    nodes = _nodes(body.names, hints, None)
    _note_lookalikes(nodes.values(), hints)
    return _graph(body, nodes)


def read_link_table(text: str, hints: Hints, network: Names) -> GraphFile:
    """Each link's attributes hold its cost, or a dictionary's items, or nothing."""
    table = Table(text)
    layout = find_layout(table, hints, network)
    body = _read_body(table, layout, hints)
    graph = _graph(body, _nodes(body.names, hints, network))
    rows = table.rows(layout.start)
    if not layout.header and any(cells[2:] and cells[2][:1] == "{" for _, cells in table.top):
        for _, cells in rows:
            items = _DICTIONARY_ITEM.findall(" ".join(cells[2:]))
            graph.edge_attributes.append({key: value for _, key, value in items})
        return graph
    find_column = _headed_cost_column if layout.header else _bare_cost_column
    if (column := find_column(table, layout, hints)) is not None:
        written = [(line, cells[column] if column < len(cells) else "") for line, cells in rows]
        costs = with_decimal_points(written, hints.decimal, semicolons=table.delimiter == ";")
        graph.edge_attributes = [{hints.cost or "cost": cost} for cost in costs]
    return graph


def _read_body(table: Table, layout: Layout, hints: Hints) -> _Body:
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
    _check_comments(table, body.names, hints)
    return body


def _graph(body: _Body, nodes: dict[str, Node]) -> GraphFile:
    edges = [(nodes[u], nodes[v]) for u, v in body.pairs]
    return GraphFile(edges=edges, lines=body.lines, direction="unstated")


def _nodes(spelled: Collection[str], hints: Hints, network: Names | None) -> dict[str, Node]:
    """` # ` starts a comment after a known node. Elsewhere it may belong to the name."""
    nodes = {text: integer_or_text(text) for text in spelled}
    knows = spelled.__contains__ if network is None else network.knows
    for text in [text for text, node in nodes.items() if isinstance(node, str)]:
        if network is not None and knows(text):
            continue
        if (name := without_comment(text)) != text and knows(name):
            hints.note(f"{shown(text)} is read as the node {shown(name)} and a comment")
            nodes[text] = integer_or_text(name)
        elif network is not None and (whole := _WITH_IDLE_ZEROS.fullmatch(text)):
            nodes[text] = integer_or_text(whole[1])
    return nodes


def _check_comments(table: Table, names: Collection[str], hints: Hints) -> None:
    """A name such as `#1` at the start of a line looks like a comment."""
    separator = None if table.delimiter == BLANKS else table.delimiter
    doubtful = []
    for line, text in table.comments.items():
        start, *rest = map(str.strip, text.split(separator, 2))
        if start in names:
            raise InputError(
                f"line {line} could be a comment or an edge of node {shown(start)}; "
                "put the name in quotes, or delete the line"
            )
        if start[1:2].isalnum() and rest and rest[0] in names:
            doubtful.append(f"line {line}: skipped {shown(text)} as a comment")
    if doubtful:
        hints.note(f"{doubtful[0]}; put quotes round a name that starts with such a mark")


def _check_dashes(body: _Body) -> None:
    """`1 -- 2` would pass for an edge to the node `--`, and so would a dash for a gap."""
    if dash := next(filter(_DASHES.fullmatch, body.names), None):
        line = next(line for line, pair in zip(body.lines, body.pairs, strict=True) if dash in pair)
        raise InputError(f"line {line}: {shown(dash)} stands where a node should")


def _check_extra_cells(table: Table, layout: Layout, body: _Body) -> None:
    """Without a header, more cells may mean an adjacency list, or names with spaces in them."""
    ragged = len(body.widths) > 1
    for line, cells in table.rows(layout.start):
        extra = cells[2:]
        words = table.delimiter == BLANKS and not all(is_number(x) or x[:1] == "{" for x in extra)
        if words or (ragged and extra and all(cell in body.names for cell in extra)):
            raise InputError(
                f"line {line}: {listed(cells)} may be more than one edge or name; "
                "write one edge a line under a header, with quotes round names that hold spaces"
            )


def _note_lookalikes(found: Iterable[Node], hints: Hints) -> None:
    """In a table a slip of the keyboard makes a new node, and with it a bridge."""
    nodes = dict.fromkeys(found)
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
    folded = without_comment(unicodedata.normalize("NFKC", name)).casefold().rstrip(".")
    whole = _WHOLE_NUMBER.fullmatch(folded)
    return int(whole[1]) if whole else folded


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
        if column not in layout.ends and cell[:1].isdigit()
    )
    heading = cost_heading(headings, hints, numeric)
    return None if heading is None else others[headings.index(heading)]
