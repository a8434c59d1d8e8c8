"""Tells a table's title and header from its edges."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import Hints, listed
from tapcert.inputs.headings import end_columns, is_cost_heading, is_serial_heading
from tapcert.inputs.names import Names
from tapcert.inputs.tables.rows import BLANKS, Table

_TOP_ROWS = 20
_WIDEST_HEADER = 200
_FIRST_TWO = (0, 1)


@dataclass(frozen=True)
class Layout:
    """`ends` are the columns of the nodes, and `start` is the position of the first edge's row."""

    header: list[str]
    ends: tuple[int, int]
    start: int


def find_layout(table: Table, hints: Hints, network: Names | None) -> Layout:
    """`network` has the nodes that a table of links may name. It is None for a table of edges."""
    top = _Top(table, hints, network)
    stated = hints.header if network is None else hints.links_header
    if stated is not None:
        return top.stated_header() if stated else top.no_header()
    layout = top.familiar_header() or top.other_header() or top.no_header()
    if layout.start == 0 and not layout.header:
        top.note_numbering()
    return layout


class _Top:
    """A row that names a node may be an edge. A row that names none cannot be."""

    def __init__(self, table: Table, hints: Hints, network: Names | None) -> None:
        self._table, self._rows, self._hints, self._network = table, table.top, hints, network
        widths = Counter(len(cells) for _, cells in reversed(self._rows))
        self._width = max(widths, key=lambda width: (width > 1, widths[width]), default=2)

    def stated_header(self) -> Layout:
        position = self._familiar_row()
        if not self._rows:
            return self.no_header()
        return self._headed(self._after_title() if position is None else position)

    def familiar_header(self) -> Layout | None:
        position = self._familiar_row()
        if position is None:
            return None
        cells = self._rows[position][1]
        could_be_edge = self._names_node(position, end_columns(tuple(cells)) or _FIRST_TWO)
        alike = (i for i in range(position) if len(self._rows[i][1]) == self._width)
        if any(map(self._names_node, alike)):
            if could_be_edge:
                return None
            raise self._doubt(position)
        if could_be_edge and not (len(cells) > 2 and self._heads_numbers(position)):
            raise self._doubt(position)
        return self._headed(position)

    def other_header(self) -> Layout | None:
        start = self._after_title()
        if start + 1 >= len(self._rows):
            return None
        if self._counts_the_rest(start):
            raise self._doubt(start, "the numbers of nodes and edges")
        if self._words_above_numbers(start):
            raise self._doubt(start, "a title")
        if self._width < 2 or any(map(is_number, self._rows[start][1])) or self._names_node(start):
            return None
        if not self._heads_numbers(start):
            raise self._doubt(start)
        return self._headed(start)

    def no_header(self) -> Layout:
        start = self._after_title()
        self._note_title(start)
        header = self._table.header_in_comment(start)
        ends = end_columns(tuple(header))
        if ends and len(header) == self._width and not any(map(is_number, header)):
            return Layout(header, ends, start)
        return Layout([], _FIRST_TWO, start)

    def note_numbering(self) -> None:
        """Numbers of columns or rows look just like nodes, and too often are nodes to refuse."""
        if len(self._rows) < 3 or self._table.delimiter == BLANKS:
            return
        line, cells = self._rows[0]
        if _counts_from(0, cells):
            self._hints.note(
                f"line {line}: read {shown(cells)} as an edge; if it numbers the columns, "
                f"as pandas does, pass --{self._flag}"
            )
        firsts = [row[0] for _, row in self._rows]
        if self._width > 2 and (_counts_from(0, firsts) or _counts_from(1, firsts)):
            self._hints.note(
                f"line {line}: read the first column as nodes; if it numbers the rows, "
                "add a header such as id,source,target"
            )

    @property
    def _flag(self) -> str:
        return "header" if self._network is None else "links-header"

    def _familiar_row(self) -> int | None:
        """The first row with the usual headings."""
        for position, (_, cells) in enumerate(self._rows[:_TOP_ROWS]):
            has_cost = len(cells) > 2 and any(map(is_cost_heading, cells))
            if (has_cost or end_columns(tuple(cells))) and not any(map(is_number, cells)):
                return position
        return None

    def _counts_the_rest(self, position: int) -> bool:
        cells = self._rows[position][1]
        if self._network is not None or not re.fullmatch("[0-9]{1,7} [0-9]{1,7}", " ".join(cells)):
            return False
        nodes, edges = map(int, " ".join(cells).split())
        if sum(1 for _ in islice(self._table.rows(position + 1), edges + 1)) != edges:
            return False
        return nodes == len({end for _, row in self._table.rows(position + 1) for end in row[:2]})

    def _words_above_numbers(self, position: int) -> bool:
        """Blanks split a title such as `Grid 2` just as they split an edge."""
        if self._network is not None or self._table.delimiter != BLANKS:
            return False
        first, *rest = (row[:2] for _, row in self._rows[position:])
        return sum(map(is_number, first)) == 1 and all(is_number(x) for row in rest for x in row)

    def _headed(self, position: int) -> Layout:
        line, header = self._rows[position]
        self._note_title(position)
        if all(header) and any(map(is_number, header)):
            return Layout([], _FIRST_TWO, position + 1)
        ends = end_columns(tuple(header))
        if ends is None:
            free = [
                column
                for column, name in enumerate(header)
                if not is_serial_heading(name) and not is_cost_heading(name)
            ]
            if len(free) != 2 and free[:2] != [0, 1]:
                raise InputError(
                    f"line {line}: which two of {listed(header)} hold the nodes? "
                    "Name them source and target"
                )
            ends = free[0], free[1]
            self._hints.note(
                f"line {line}: a header; the nodes are under {listed(_at(header, ends))}"
            )
        return Layout(header, ends, position + 1)

    def _after_title(self) -> int:
        for position, (_, cells) in enumerate(self._rows[: min(_TOP_ROWS, len(self._rows) - 1)]):
            numeric = len(cells) > 1 and all(map(is_number, cells))
            if len(cells) == self._width or numeric or self._names_node(position):
                return position
        return max(0, min(_TOP_ROWS, len(self._rows) - 1))

    def _names_node(self, position: int, columns: tuple[int, int] = _FIRST_TWO) -> bool:
        cells = set(_at(self._rows[position][1], columns)) - {""}
        if self._network is not None:
            return any(map(self._network.knows, cells))
        cells = set(filter(self._table.may_repeat, cells))
        below = self._table.rows(position + 1) if cells else ()
        return any(i < len(row) and row[i] in cells for _, row in below for i in columns)

    def _heads_numbers(self, position: int) -> bool:
        """Whether one of this row's words stands above a column that holds numbers."""
        below = [row for _, row in self._rows[position + 1 :]]
        return any(
            word and 2 * sum(i < len(row) and is_number(row[i]) for row in below) > len(below)
            for i, word in enumerate(self._rows[position][1][:_WIDEST_HEADER])
        )

    def _doubt(self, position: int, other: str = "a header") -> InputError:
        (line, cells), flag = self._rows[position], self._flag
        return InputError(
            f"line {line}: {shown(cells)} could be {other} or an edge; pass --{flag} or --no-{flag}"
        )

    def _note_title(self, length: int) -> None:
        for line, cells in self._rows[:length]:
            self._hints.note(f"line {line}: skipped {shown(' '.join(cells))} as a title")


def _at(cells: list[str], columns: tuple[int, int]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]


def _counts_from(first: int, cells: list[str]) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, first))
