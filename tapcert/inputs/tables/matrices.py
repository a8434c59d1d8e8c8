"""Tells an adjacency matrix from a list of edges, whose first two columns it would pass for."""

import re
from collections.abc import Sequence
from itertools import islice

from tapcert.errors import InputError
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.headings import end_columns, is_cost_heading, is_footnote, is_total
from tapcert.inputs.tables.rows import Row, Table

_TITLE_ROWS = 20
_CORNER = 40  # So many rows and columns show what a matrix is.
_NO_EDGE = re.compile(r"|[-+]?0*[.,]?0*(?:e[-+]?0+)?|[\u2013\u2014]|inf|nan?|false|∞", re.I)
_BRACKETED = re.compile(r"[-+.0-9e]*[0-9]\.?")
_ONE = re.compile(r"1(?:[.,]0*)?(?:e\+00)?")
_MARKS = {"x", "true", "yes"}

Cells = Sequence[list[str]]


def refuse_matrix(table: Table, hints: Hints, flag: str) -> None:
    """`flag` is the option by which the user can say that the table is a list after all."""
    width = max((len(cells) for _, cells in table.top), default=0)
    rows = list(islice(table.rows(0), width + _TITLE_ROWS)) if width > 100 else table.top
    while rows and (is_footnote(rows[-1][1]) or is_total(rows[-1][1][0])):
        rows = rows[:-1]
    if rows and rows[0][1][0].startswith(("[[", "array([[")):  # As NumPy prints one.
        rows = [(line, _BRACKETED.findall(" ".join(cells)) or [""]) for line, cells in rows]
        width = max(len(cells) for _, cells in rows)
    # Two edges that oppose each other look like a matrix, and `--two-way` says what they are.
    if len(rows) == width == 2 and hints.two_way:
        return
    if len(rows) == 2 and len(rows[0][1]) == width > 4 and _lie_sideways(rows[0][1], rows[1][1]):
        raise InputError(
            f"line {rows[0][0]}: this looks like a row of sources above a row of targets; "
            f"list one edge a line, or pass --{flag} 1,2 if these rows are two edges"
        )
    if found := _labelled(rows) or _square(rows, width) or _mostly_zeros(rows) or _signs(rows):
        raise InputError(
            f"line {found[0]}: this looks like an adjacency matrix ({found[1]}), which is not "
            "read; list one edge a line, as networkx.to_pandas_edgelist does. "
            f"If it is such a list, name the columns of its nodes, as in --{flag} 1,2"
        )


def _labelled(rows: list[Row]) -> tuple[int, str] | None:
    """The same names run along the top and down the side."""
    for position, (line, header) in enumerate(rows[:_TITLE_ROWS]):
        above = (cells for _, cells in rows[:position] if len(cells) == len(header))
        if header[0] and any(end_columns(tuple(cells[:_CORNER])) for cells in above):
            continue  # It is a row of a list, under that list's own header.
        for corner, names in ((header[0], header[1:]), ("", header)):  # R leaves the corner out.
            size = len(names)
            below = [cells for _, cells in rows[position + 1 :][: size + 1]]
            side, body = [x[0] for x in below[:size]], [x[1:] for x in below[:size]]
            if not 2 <= size == len(set(names)) or sorted(side) != sorted(names):
                continue
            if not _are_entries(body) or (names is header and max(map(len, body)) < size):
                continue
            # Numbers may be the nodes of a list, or pandas' names for its columns and rows.
            like_list = is_number(corner) or names == ["0", "1"] or (corner and size < 4)
            if all(map(is_number, names)) and (
                len(below) > size or (like_list and not _is_matrix(body, size))
            ):
                continue
            return line, f"the same {size} names head its rows and its columns"
    return None


def _square(rows: list[Row], width: int) -> tuple[int, str] | None:
    """The last rows form a square, perhaps below a header and beside a column of names."""
    for margin in (0, 1):
        size = width - margin
        if not 2 <= size <= len(rows) < size + _TITLE_ROWS:
            continue
        above, own = [cells for _, cells in rows[:-size]], [cells for _, cells in rows[-size:]]
        side, body = [cells[0] for cells in own], [cells[margin:] for cells in own]
        if margin and len(set(side)) < size:
            continue
        if size == 3 and sum(len(x) > 2 and all(map(is_number, x[1:])) for x in above) > 1:
            continue  # These are the last rows of a list with costs.
        if not all(map(_may_head_a_matrix, above)) or not _are_entries(body):
            continue
        if _is_matrix_under(above[-1] if above else [], side * margin, body):
            return rows[-size][0], f"{size} rows of {size} numbers"
    return None


def _is_matrix_under(header: list[str], side: list[str], body: Cells) -> bool:
    """The more the header and the side look like a list's, the more the square must show."""
    size = len(body)
    hollow, priced = _has_empty_diagonal(body, size), any(map(is_cost_heading, header))
    if priced or end_columns(tuple(header)):
        return hollow and size > 2 and (_is_symmetric(body, size) or not (priced or side))
    # The first column is an index, as pandas heads one.
    if any(x[:2] == ["", "0"] and len(x) == size and counts_up(x[1:]) for x in (header, body[0])):
        return False
    if side and size < 4 and all(map(is_number, side)):
        if size == 3:
            return hollow or (counts_up(side) and _is_symmetric(body, size))
        return counts_up(side) and hollow and _is_matrix(body, size)
    return _is_matrix(body, size)


def _mostly_zeros(rows: list[Row]) -> tuple[int, str] | None:
    """As a list, most of its rows would be loops at node 0. It may be cut short, or not square."""
    wide = [(line, cells) for line, cells in rows if len(cells) > 3]
    loops = [line for line, cells in wide if all(x and is_zero(x) for x in cells[:2])]
    headed = any(end_columns(tuple(cells[:_CORNER])) for _, cells in rows[:_TITLE_ROWS])
    if len(loops) > 1 and 2 * len(loops) >= len(rows) and not headed:
        return loops[0], f"{len(loops)} rows start with two zeros"
    return None


def _signs(rows: list[Row]) -> tuple[int, str] | None:
    """A matrix of incidences need not be square, and has only 0, 1 and -1 beside its names."""
    body = [cells[1:] for _, cells in rows[1:]]
    if len(body) < 2 or min(map(len, body)) < 3 or end_columns(tuple(rows[0][1][:_CORNER])):
        return None
    entries = [cell.removeprefix("-") for cells in body for cell in cells[:_CORNER]]
    if all(is_zero(x) or _ONE.fullmatch(x) for x in entries) and any(is_zero(x[0]) for x in body):
        return rows[0][0], "it holds only zeros and ones"
    return None


def _lie_sideways(first: list[str], second: list[str]) -> bool:
    """As NumPy saves an array of shape (2, edges): the cells beyond the ends name nodes too."""
    if len(first) != len(second) or not (
        first[0].isdecimal() or end_columns((first[0], second[0]))
    ):
        return False
    loops = sum(u == v for u, v in zip(first, second, strict=True))
    return 4 * loops < len(first) and not set(first[2:]).isdisjoint(second[2:])


def _may_head_a_matrix(cells: list[str]) -> bool:
    """A title, a size, names, or the numbers of the columns."""
    names = [cell for cell in cells if cell]
    return len(names) < 2 or not all(map(is_number, names)) or _is_numbering(names)


def _is_numbering(names: list[str]) -> bool:
    return counts_up(names) or len(set(names)) == len(names) > 2


def _is_matrix(body: Cells, size: int) -> bool:
    """Whether a square of numbers has a look that a list of edges would have only by chance."""
    ends = [(_at(body, row, 0), _at(body, row, 1)) for row in range(size)]
    loops = [u for u, v in ends if u == v]
    binary = all(is_zero(x) or _ONE.fullmatch(x) for cells in body[:_CORNER] for x in cells)
    if binary and loops:
        return True
    if size == 2:
        a, b = _at(body, 0, 1), _at(body, 1, 0)
        return _has_empty_diagonal(body, 2) and (a == b or is_zero(a) or is_zero(b))
    if _has_empty_diagonal(body, size) or any(map(is_zero, loops)):
        return True
    gaps = [is_zero(_at(body, i, j)) for j in range(min(size, _CORNER)) for i in range(j)]
    steady = len({_at(body, i, i) for i in range(size)}) == 1
    if _is_symmetric(body, size):
        return size > 3 or steady or any(gaps)
    return all(gaps) or (size > 3 and steady and 2 * sum(gaps) >= len(gaps))


def _has_empty_diagonal(body: Cells, size: int) -> bool:
    return all(is_zero(_at(body, i, i)) for i in range(min(size, _CORNER)))


def _is_symmetric(body: Cells, size: int) -> bool:
    pairs = (
        (_at(body, i, j), _at(body, j, i)) for j in range(min(size, _CORNER)) for i in range(j)
    )
    return all(a == b or (is_zero(a) and is_zero(b)) for a, b in pairs)


def _are_entries(body: Cells) -> bool:
    cells = [cell for row in body[:_CORNER] for cell in row[:_CORNER]]
    return all(is_number(x) or is_zero(x) or x.casefold() in _MARKS for x in cells) and any(cells)


def _at(body: Cells, row: int, column: int) -> str:
    return body[row][column] if column < len(body[row]) else ""


def is_zero(cell: str) -> bool:
    return bool(_NO_EDGE.fullmatch(cell[:40]))


def counts_up(cells: list[str]) -> bool:
    return any(cells == [str(i + first) for i in range(len(cells))] for first in (0, 1))
