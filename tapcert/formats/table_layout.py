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
    stated = hints.header if network is None else hints.links_header
    if stated is not None:
        return top.stated_header() if stated else top.no_header()
    return top.familiar_header() or top.other_header() or top.no_header()


class _Top:
    """A row that names a node may be an edge. A row that names none cannot be."""

    def __init__(self, table: Rows, hints: Hints, network: Names | None) -> None:
        self._table, self._rows, self._hints, self._network = table, table.rows, hints, network
        widths = Counter(len(cells) for _, cells in reversed(self._rows[:_SAMPLE_ROWS]))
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
        if could_be_edge and not (len(cells) > 2 and self._heads_numbers(position)):
            raise self._doubt(position)
        return self._headed(position)

    def other_header(self) -> Layout | None:
        start = self._after_title()
        if start + 1 >= len(self._rows):
            return None
        if self._counts_the_rest(start):
            raise self._doubt(start, "the numbers of nodes and edges")
        if self._width < 2 or any(map(is_number, self._rows[start][1])) or self._names_node(start):
            return None
        if not self._heads_numbers(start):
            raise self._doubt(start)
        return self._headed(start)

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

    def _familiar_row(self) -> int | None:
        """The first row with the usual headings, unless an edge comes before it."""
        for position, (_, cells) in enumerate(self._rows[:_TOP_ROWS]):
            has_cost = len(cells) > 2 and any(map(is_cost_heading, cells))
            if (has_cost or end_columns(tuple(cells))) and not any(map(is_number, cells)):
                alike = (i for i in range(position) if len(self._rows[i][1]) == self._width)
                return None if any(map(self._names_node, alike)) else position
        return None

    def _counts_the_rest(self, position: int) -> bool:
        cells = self._rows[position][1]
        if self._network is not None or cells[1:] != [str(len(self._rows) - position - 1)]:
            return False
        nodes = {node for _, row in self._rows[position + 1 :] for node in row[:2]}
        return cells[0] == str(len(nodes))

    def _headed(self, position: int) -> Layout:
        line, header = self._rows[position]
        self._note_title(position)
        if all(map(is_number, header)):
            return Layout([], _FIRST_TWO, self._rows[position + 1 :])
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

    def _doubt(self, position: int, other: str = "a header") -> InputError:
        line, cells = self._rows[position]
        flag = "header" if self._network is None else "links-header"
        return InputError(
            f"line {line}: {shown(cells)} could be {other} or an edge; pass --{flag} or --no-{flag}"
        )

    def _note_title(self, length: int) -> None:
        for line, cells in self._rows[:length]:
            self._hints.note(f"line {line}: skipped {shown(' '.join(cells))} as a title")


def _at(cells: list[str], columns: tuple[int, int]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]
