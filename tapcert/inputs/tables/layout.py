"""Tells a table's title and header from its edges."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import Hints, listed
from tapcert.inputs.headings import (
    end_column_pairs,
    end_columns,
    heads_nodes,
    is_coordinate_heading,
    is_cost_heading,
    is_geometry_heading,
    is_measure_heading,
    is_serial_heading,
    named_heading,
    plainly_name_ends,
    same,
)
from tapcert.inputs.names import Names
from tapcert.inputs.tables.end_choice import Columns, EndChoice
from tapcert.inputs.tables.matrices import counts_up, refuse_matrix
from tapcert.inputs.tables.numbering import check_numbering
from tapcert.inputs.tables.rows import BLANKS, Row, Table
from tapcert.model.provenance import Doubt

_TOP_ROWS = 20
_WIDEST_HEADER = 200
_FIRST_TWO = (0, 1)
_COUNT = re.compile("[0-9]{1,7}")
_POSITION = re.compile("[1-9][0-9]{0,4}")


@dataclass(frozen=True)
class Layout:
    """`ends` are the columns of the nodes. The edges' rows run from `start` to before `stop`."""

    header: list[str]
    ends: Columns
    start: int
    stop: int | None = None

    def rows(self, table: Table) -> Iterator[Row]:
        rows = table.rows(self.start)
        return rows if self.stop is None else islice(rows, self.stop - self.start)

    def name(self, column: int) -> str:
        return (self.header[column] if self.header else "") or f"column {column + 1}"


def find_layout(table: Table, hints: Hints, network: Names | None) -> Layout:
    """`network` has the nodes that a table of links may name. It is None for a table of edges."""
    stated = hints.header if network is None else hints.links_header
    wanted = hints.ends if network is None else hints.links_ends
    top = _Top(table, hints, network)
    if wanted is None:
        refuse_matrix(table, hints, top.ends_flag)
        # Links are often headed like their network.
        if hints.ends and stated is not False and (alike := top.header_like_network(hints.ends)):
            return alike
    elif named := top.named_header(wanted, stated):
        return named
    else:
        top.take_positions(wanted)
    if stated is not None:
        layout = top.stated_header() if stated else top.no_header()
    else:
        layout = top.familiar_header() or top.other_header() or top.no_header()
    if wanted is None and not layout.header:
        check_numbering(EndChoice(table, layout.start, [], network, hints), stated)
    return layout


class _Top:
    """A row that names a node may be an edge. A row that names none cannot be."""

    def __init__(self, table: Table, hints: Hints, network: Names | None) -> None:
        self._table, self._rows, self._hints, self._network = table, table.top, hints, network
        widths = Counter(len(cells) for _, cells in reversed(self._rows))
        self._width = max(widths, key=lambda width: (width > 1, widths[width]), default=2)
        self._positions: Columns | None = None
        self.ends_flag = "ends" if network is None else "links-ends"

    def named_header(self, wanted: tuple[str, str], stated: bool | None) -> Layout | None:
        """The header that has both names. Numbers are positions, unless a header shows them."""
        numbers = all(map(_POSITION.fullmatch, wanted))
        candidates = [] if stated is False else list(enumerate(self._rows[:_TOP_ROWS], 1))
        headers = [(cells, start) for start, (_, cells) in candidates]
        if all(map(is_number, wanted)):
            first = headers[self._after_title() :][:1]
            headers = [(x, i) for x, i in first if stated or not numbers or not all(x[:1])]
        start = self._after_title()
        for cells, below in [*headers, (self._table.header_in_comment(start), start)]:
            if all(any(same(cell, name) for cell in cells) for name in wanted) and (
                below > start or not numbers
            ):
                u, v = (cells.index(named_heading(cells, x, f"--{self.ends_flag}")) for x in wanted)
                self._note_title(max(0, below - 1) if below != start else start)
                return Layout(cells, self._distinct((u, v)), below)
        if not numbers:
            row = self._familiar_row() or start
            raise InputError(
                f"--{self.ends_flag} {shown(','.join(wanted))} must name two columns, by heading "
                f"or by position from 1; the table starts with "
                f"{listed(self._rows[row][1]) if self._rows else 'nothing'}"
            )
        return None

    def header_like_network(self, ends: tuple[str, str]) -> Layout | None:
        assert self._network is not None
        if self._familiar_pair() or any(is_number(x) or self._network.knows(x) for x in ends):
            return None
        has_both = any(set(ends) <= set(cells) for _, cells in self._rows[:_TOP_ROWS])
        return self.named_header(ends, None) if has_both else None

    def take_positions(self, wanted: tuple[str, str]) -> None:
        self._positions = self._distinct((int(wanted[0]) - 1, int(wanted[1]) - 1))
        widest = max((len(cells) for _, cells in self._rows), default=0)
        if max(self._positions) >= widest:
            raise InputError(
                f"--{self.ends_flag} {','.join(wanted)} lies beyond the table's {widest} columns"
            )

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
        could_be_edge = self._names_node(position, self._positions or end_columns(tuple(cells)))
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
        corner, *numbers = self._rows[start][1]
        if not corner and numbers[1:] and counts_up(numbers):  # pandas, with its index
            return self._headed(start)
        self._check_for_counts(start)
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
            return Layout(header, self._positions or ends, start)
        return Layout([], self._positions or _FIRST_TWO, start)

    @property
    def _flag(self) -> str:
        return "header" if self._network is None else "links-header"

    def _familiar_row(self) -> int | None:
        """The first row with the usual headings."""
        for position, (_, cells) in enumerate(self._rows[:_TOP_ROWS]):
            has_cost = len(cells) > 2 and any(map(is_cost_heading, cells))
            ends = end_columns(tuple(cells))
            if (has_cost or ends) and not any(map(is_number, cells)):
                return position
            # Years may head the other columns.
            if ends and plainly_name_ends(*_at(cells, ends)) and position + 1 < len(self._rows):
                return None if self._names_node(position, ends) else position
        return None

    def _familiar_pair(self) -> bool:
        return any(end_columns(tuple(cells)) for _, cells in self._rows[:_TOP_ROWS])

    def _distinct(self, ends: Columns) -> Columns:
        if ends[0] == ends[1]:
            raise InputError(f"--{self.ends_flag} names one column twice")
        return ends

    def _check_for_counts(self, position: int) -> None:
        """A first row may count the nodes and the edges below it."""
        cells = self._rows[position][1]
        if self._network is not None or not re.fullmatch("[0-9]{1,7} [0-9]{1,7}", " ".join(cells)):
            return
        nodes, edges = map(int, " ".join(cells).split())
        if sum(1 for _ in islice(self._table.rows(position + 1), edges + 1)) != edges:
            return
        ends = {end for _, row in self._table.rows(position + 1) for end in row[:2]}
        refusal = self._doubt(position, "the numbers of nodes and edges")
        if nodes == len(ends):
            raise refusal
        if nodes > len(ends) and all(_COUNT.fullmatch(x) and int(x) <= nodes for x in ends):
            way_out = "Under a header, a node without an edge needs a row that joins it to itself"
            self._hints.doubt(Doubt(f"{refusal}. {way_out}", connectivity=1))

    def _words_above_numbers(self, position: int) -> bool:
        """Blanks split a title such as `Grid 2` just as they split an edge."""
        if self._network is not None or self._table.delimiter != BLANKS:
            return False
        first, *rest = (row[:2] for _, row in self._rows[position:])
        return sum(map(is_number, first)) == 1 and all(is_number(x) for row in rest for x in row)

    def _headed(self, position: int) -> Layout:
        line, header = self._rows[position]
        self._note_title(position)
        pairs = end_column_pairs(header)
        if all(header) and any(map(is_number, header)) and not pairs:
            return Layout([], self._positions or _FIRST_TWO, position + 1)
        choice = EndChoice(self._table, position + 1, header, self._network, self._hints)
        if self._positions:
            header = header + [""] * (max(self._positions) + 1 - len(header))
            return Layout(header, self._positions, position + 1)
        if pairs:
            pairs += (x for x in choice.unusual_rivals(pairs[0]) if x not in pairs)
            ends = choice.among_named(pairs, line) if pairs[1:] else pairs[0]
        else:
            ends = self._unnamed_ends(choice, line)
        return Layout(header, ends, position + 1)

    def _unnamed_ends(self, choice: EndChoice, line: int) -> Columns:
        free = [
            column
            for column, name in enumerate(choice.header)
            if not (is_serial_heading(name) or is_cost_heading(name) or is_geometry_heading(name))
        ]
        places = [choice.header[x] for x in free[:2] if is_coordinate_heading(choice.header[x])]
        # People also call the ends themselves x and y.
        if len(places) == 2 and (heads_nodes(choice.header) or len("".join(places)) > 2):
            raise InputError(
                f"line {line}: {listed(places)} look like coordinates, not nodes; pass a table of "
                f"nodes with --nodes, or name the columns of the ends with --{self.ends_flag} A,B"
            )
        measures = any(is_measure_heading(choice.header[column]) for column in free[:2])
        if measures or (len(free) != 2 and free[:2] != [0, 1]):
            example = f"--{self.ends_flag} A,B"
            example = choice.option(choice.likeliest(free)[0]) if free[1:] else example
            raise InputError(
                f"line {line}: which two of {listed(choice.header)} hold the nodes? "
                f"Name them, as in {example}"
            )
        if free[2:]:
            choice.check_first_two(free, line)
        ends = free[0], free[1]
        self._hints.note(
            f"line {line}: a header; the nodes are under {listed(_at(choice.header, ends))}"
            + f", unless you pass --{self.ends_flag}" * bool(free[2:])
        )
        return ends

    def _after_title(self) -> int:
        for position, (_, cells) in enumerate(self._rows[: min(_TOP_ROWS, len(self._rows) - 1)]):
            numeric = len(cells) > 1 and all(map(is_number, cells))
            if len(cells) == self._width or numeric or self._names_node(position):
                return position
        return max(0, min(_TOP_ROWS, len(self._rows) - 1))

    def _names_node(self, position: int, columns: Columns | None = None) -> bool:
        columns = columns or self._positions or _FIRST_TWO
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


def _at(cells: list[str], columns: Columns) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]
