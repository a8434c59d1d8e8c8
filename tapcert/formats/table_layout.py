"""Tells a table's title and header from its edges."""

from collections import Counter
from dataclasses import dataclass

from tapcert.errors import InputError, shown
from tapcert.formats.decimals import is_number
from tapcert.formats.graph_file import Hints, listed
from tapcert.formats.headings import end_columns, is_cost_heading, is_serial_heading
from tapcert.formats.names import Names
from tapcert.formats.rows import Row, Rows, split_line

_TOP_ROWS = 20
_SAMPLE_ROWS = 200
_FIRST_TWO = (0, 1)


@dataclass(frozen=True)
class Layout:
    header: list[str]
    ends: tuple[int, int]
    body: list[Row]


def find_layout(table: Rows, hints: Hints, network: Names | None) -> Layout:
    """`network` has the nodes that a table of links may name. It is None for a table of edges."""
    top = _Top(table, hints, network)
    return top.familiar_header() or top.other_header() or top.no_header()


class _Top:
    """A row that names a node may be an edge. A row that names none cannot be."""

    def __init__(self, table: Rows, hints: Hints, network: Names | None) -> None:
        self._table, self._rows, self._hints, self._network = table, table.rows, hints, network
        widths = Counter(len(cells) for _, cells in reversed(self._rows[:_SAMPLE_ROWS]))
        self._width = max(widths, key=lambda width: (width > 1, widths[width]), default=2)

    def familiar_header(self) -> Layout | None:
        for position, (_, cells) in enumerate(self._rows[:_TOP_ROWS]):
            ends = end_columns(tuple(cells))
            has_cost = len(cells) > 2 and any(map(is_cost_heading, cells))
            if not (ends or has_cost) or any(map(is_number, cells)):
                continue
            alike = (i for i in range(position) if len(self._rows[i][1]) == self._width)
            if any(map(self._names_node, alike)):
                return None
            could_be_edge = self._names_node(position, ends or _FIRST_TWO)
            if not could_be_edge or (has_cost and self._heads_numbers(position)):
                return self._headed(position)
            return self._headed(position) if self._user_says_header(position) else None
        return None

    def other_header(self) -> Layout | None:
        start = self._after_title()
        if start + 1 >= len(self._rows) or any(map(is_number, self._rows[start][1])):
            return None
        if self._width < 2 or self._names_node(start):
            return None
        if self._heads_numbers(start) or self._user_says_header(start):
            return self._headed(start)
        return None

    def no_header(self) -> Layout:
        """NumPy and SNAP write theirs as the last comment above the data."""
        start = self._after_title()
        self._note_title(start)
        body = self._rows[start:]
        above = [text for line, text in self._table.comments if body and line < body[0][0]]
        header = split_line(above[-1].lstrip("#%/ ")[:2000], self._table.delimiter) if above else []
        ends = end_columns(tuple(header))
        if ends and len(header) == self._width and not any(map(is_number, header)):
            return Layout(header, ends, body)
        return Layout([], _FIRST_TWO, body)

    def _headed(self, position: int) -> Layout:
        line, header = self._rows[position]
        self._note_title(position)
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
        return Layout(header, ends, self._rows[position + 1 :])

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
        return any(not cells.isdisjoint(_at(row, columns)) for _, row in self._rows[position + 1 :])

    def _heads_numbers(self, position: int) -> bool:
        """Whether one of this row's words stands above a column that holds numbers."""
        below = [row for _, row in self._rows[position + 1 : _SAMPLE_ROWS]]
        return any(
            word and 2 * sum(i < len(row) and is_number(row[i]) for row in below) > len(below)
            for i, word in enumerate(self._rows[position][1][:_SAMPLE_ROWS])
        )

    def _user_says_header(self, position: int) -> bool:
        line, cells = self._rows[position]
        if self._hints.header is None:
            raise InputError(
                f"line {line}: {shown(cells)} could be a header or an edge; "
                "pass --header or --no-header"
            )
        return self._hints.header

    def _note_title(self, length: int) -> None:
        for line, cells in self._rows[:length]:
            self._hints.note(f"line {line}: skipped {shown(' '.join(cells))} as a title")


def _at(cells: list[str], columns: tuple[int, int]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]
