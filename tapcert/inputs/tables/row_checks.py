"""Finds rows that were read as edges but may be something else, and edges read as comments."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import Hints, listed
from tapcert.inputs.headings import end_columns, heads_nodes, is_edge_id_heading, is_serial_heading
from tapcert.inputs.tables.layout import Layout
from tapcert.inputs.tables.matrices import is_zero
from tapcert.inputs.tables.node_cells import SPREADSHEET_ERROR
from tapcert.inputs.tables.rows import BLANKS, Table, cell_at

_OWN_FILE = "delete it, or give each table a file or a sheet of its own"


@dataclass
class Body:
    """The rows' ends as written. `names` keeps one copy of each, and `widths` counts cells."""

    pairs: list[tuple[str, str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    widths: set[int] = field(default_factory=set)

    def line_of(self, name: str) -> int:
        return next(line for line, pair in zip(self.lines, self.pairs, strict=True) if name in pair)


def check_repeated_header(layout: Layout, body: Body) -> None:
    headings = tuple(layout.name(column) for column in layout.ends)
    if all(name in body.names and not is_number(name) for name in headings):
        rows = [i for i, pair in enumerate(body.pairs) if not set(headings).isdisjoint(pair)]
        if all(body.pairs[i] == headings for i in rows):
            raise InputError(f"line {body.lines[rows[0]]} repeats the header; {_OWN_FILE}")


def check_comments(table: Table, knows: Callable[[str], bool], hints: Hints) -> None:
    """A name such as `#1` at the start of a line looks like a comment."""
    separator = None if table.delimiter == BLANKS else table.delimiter
    doubtful = []
    for line, text in table.comments.items():
        start, *rest = map(str.strip, text.split(separator, 2))
        if rest and SPREADSHEET_ERROR.fullmatch(start):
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


def check_lone_rows(table: Table, layout: Layout, body: Body, hints: Hints) -> None:
    """A second header, a title or a signature passes for an edge that touches no other."""
    words = {name for name in body.names if not name.isdecimal()}
    if not words or len(body.pairs) < 3:
        return
    uses = Counter(chain.from_iterable(body.pairs))
    lone = {
        line
        for line, (u, v) in zip(body.lines, body.pairs, strict=True)
        if uses[v] == 1 + (u == v) == uses[u] and (u in words or v in words)
    }
    for line, cells in layout.rows(table) if lone else ():
        if line not in lone:
            continue
        if layout.header and not any(map(is_number, cells)):
            among_numbers = words <= set(cells)
            if among_numbers or end_columns(tuple(cells)) or heads_nodes(cells):
                raise InputError(f"line {line}: {listed(cells)} is a second header; {_OWN_FILE}")
        if line in (body.lines[0], body.lines[-1]):
            u, v = body.pairs[0 if line == body.lines[0] else -1]
            kind = "a node without an edge" if u == v else "an edge, though it touches no other"
            hints.note(f"line {line}: read {listed(cells)} as {kind}")


def check_extra_cells(table: Table, layout: Layout, body: Body) -> None:
    """Without a header, more cells may mean an adjacency list, other ends, or names with spaces."""
    lists_neighbours = len(body.widths) > 1 or _neighbours_agree(table, layout)
    for line, cells in layout.rows(table):
        extra = cells[2:]
        words = table.delimiter == BLANKS and not all(is_number(x) or x[:1] == "{" for x in extra)
        nodes = [cell for cell in extra if cell in body.names]
        if (
            words
            or (lists_neighbours and nodes and nodes == extra)
            or not all(map(is_number, nodes))
        ):
            raise InputError(
                f"line {line}: {listed(cells)} may be more than one edge or name; "
                "write one edge a line under a header, with quotes round names that hold spaces, "
                "or name the columns of the nodes, as in --ends 1,2"
            )


def _neighbours_agree(table: Table, layout: Layout) -> bool:
    """Whether each row starts with a node of its own, and is named by every node that it names."""
    neighbours: dict[str, set[str]] = {}
    for _, (node, *others) in layout.rows(table):
        if node in neighbours or len({node, *others}) <= len(others):
            return False
        neighbours[node] = set(others)
    return len(neighbours) > 3 and all(
        node in neighbours.get(other, ()) for node, others in neighbours.items() for other in others
    )


def refuse_long_matrix(table: Table, layout: Layout, body: Body) -> None:
    """R's `melt` and pandas' `stack` list every pair, with a zero where there is no edge."""
    every_pair = len(body.names) * (len(body.names) - 1) // 2
    if not 3 < every_pair <= len(body.pairs):
        return
    if len({frozenset(pair) for pair in body.pairs if pair[0] != pair[1]}) < every_pair:
        return
    columns = [x for x in range(max(body.widths)) if x not in layout.ends]
    if len(values := [x for x in columns if not is_serial_heading(layout.name(x))]) == 1:
        zeros = sum(is_zero(cell_at(cells, values[0])) for _, cells in layout.rows(table))
        if len(body.pairs) / 4 <= zeros < len(body.pairs):
            raise InputError(
                f"this looks like an adjacency matrix, as it lists every pair, and {zeros:,} have "
                f"a zero or nothing under {shown(layout.name(values[0]))}; delete the rows that "
                f"are no edges, or pass --ends {layout.ends[0] + 1},{layout.ends[1] + 1} if all are"
            )


def note_repeated_records(table: Table, layout: Layout, body: Body, hints: Hints) -> None:
    """A join or a paste can list one cable twice, which hides a bridge."""
    if 1 < len(distinct := set(body.pairs)) <= len(body.pairs) / 2:
        hints.note(
            f"the {len(body.pairs):,} rows join only {len(distinct):,} pairs, and each counts as "
            "an edge; delete the repeats unless they are cables that fail on their own"
        )
        return
    for column in [i for i, name in enumerate(layout.header) if is_edge_id_heading(name)][:1]:
        ids = [cell_at(cells, column) for _, cells in layout.rows(table)]
        # Power flow tools number the circuits of each pair from 1.
        if column in layout.ends or not len(ids) / 2 < len(set(ids)) < len(ids):
            return
        seen: dict[tuple[str, frozenset[str]], int] = {}
        for name, pair, line in zip(ids, body.pairs, body.lines, strict=True):
            if name and (first := seen.setdefault((name, frozenset(pair)), line)) != line:
                hints.note(
                    f"lines {first} and {line} have the same ends and the same "
                    f"{shown(layout.header[column])}, and count as two edges; "
                    "delete one if they are one cable"
                )
                return
