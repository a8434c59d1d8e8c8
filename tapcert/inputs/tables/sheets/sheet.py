"""One sheet of a workbook as a table, whose lines are the sheet's rows."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import StoredNumber
from tapcert.inputs.graph_file import listed
from tapcert.inputs.headings import is_total
from tapcert.inputs.tables.rows import CELLS, COMMENT_MARKS, SAMPLE_LINES, Row, Table
from tapcert.inputs.tables.sheets.parts import SheetSurvey
from tapcert.model.limits import MAX_FILE_BYTES, at_most

_SHOWN_DIGITS = 15  # A spreadsheet keeps no more of what is typed, and shows no more.
_NO_VALUE = "holds a formula with no stored value; open the workbook in a spreadsheet and save it"


class Sheet(Table):
    """`_faults` says, by row and column, why a cell can be neither a node nor a number."""

    def __init__(
        self,
        name: str,
        cells: Iterable[Sequence[Any]],
        survey: SheetSurvey,
        uncalculated: list[tuple[int, int]],
    ) -> None:
        self.name, self.text, self.delimiter, self.comments = name, "", CELLS, {}
        self._survey, self._uncalculated = survey, uncalculated
        self._faults = dict.fromkeys(uncalculated, _NO_VALUE)
        self._rows = list(self._read(cells))
        self._margin = min((_indent(row) for _, row in self._rows), default=0)
        for _, row in self._rows if self._margin else ():
            del row[: self._margin]
        self.top = self._rows[:SAMPLE_LINES]

    def rows(self, start: int) -> Iterator[Row]:
        return islice(self._rows, start, None)

    def last_rows(self, count: int) -> list[list[str]]:
        return [cells for _, cells in self._rows[-count:]]

    def may_repeat(self, cell: str) -> bool:
        return True

    def check_formulas(self) -> None:
        """A total needs no value, as it is skipped."""
        totals = {line for line, row in self._rows[-3:] if is_total(row[_indent(row)])}
        for line, column in self._uncalculated:
            if line not in totals:
                raise InputError(f"{self._cell_name(line, column)} {_NO_VALUE}")

    def note_hidden_rows(self, note: Callable[[str], None]) -> None:
        filled = {line for line, _ in self._rows}
        if hidden := [line for line in self._survey.hidden_rows if line in filled]:
            note(f"hidden rows count like the others: {listed(hidden)}; delete those that must not")

    def check_cells(
        self, columns: Collection[int], lines: Sequence[int], note: Callable[[str], None]
    ) -> None:
        own = sorted(column + self._margin for column in columns)
        for (line, column), fault in self._faults.items():
            if column in own and _holds(lines, range(line, line + 1)):
                raise InputError(f"{self._cell_name(line, column)} {fault}")
        for merged in self._survey.merged:
            for column in own:
                covered = merged.rows[1:] if column == merged.columns.start else merged.rows
                if column in merged.columns and _holds(lines, covered):
                    raise InputError(
                        f"the cells {merged.name} of sheet {shown(self.name)} are merged; "
                        "unmerge them, and fill in each"
                    )
        for column in own:
            if any(column in hidden for hidden in self._survey.hidden_columns):
                note(f"column {_letters(column)} is read, though it is hidden")

    def check_names(self, names: Iterable[str], line_of: Callable[[str], int]) -> None:
        for name in names:
            if isinstance(name, StoredNumber) and len(name) > _SHOWN_DIGITS and name.isdigit():
                raise InputError(
                    f"line {line_of(name)}: {shown(name)} is an id that a spreadsheet may have "
                    "rounded; store the column as text"
                )

    def _read(self, rows: Iterable[Sequence[Any]]) -> Iterator[Row]:
        characters = 0
        for line, cells in enumerate(rows, 1):
            row = [self._text(cell, line, column) for column, cell in enumerate(cells)]
            characters += sum(map(len, row))  # One stored text can fill any number of cells.
            at_most(MAX_FILE_BYTES, characters, "characters in the cells")
            while row and not row[-1]:
                row.pop()
            if len(row) == 1 and row[0].startswith(COMMENT_MARKS) and (line, 0) not in self._faults:
                self.comments[line] = row[0]
            elif row:
                yield line, row

    def _text(self, cell: Any, line: int, column: int) -> str:
        value = cell.value
        if value is None:
            return ""
        if cell.data_type == "e":
            self._faults[line, column] = f"holds the error {shown(value)}"
        elif cell.data_type == "d":
            self._faults[line, column] = (
                f"holds a date or a time, {value}; format it as text or a number, and type it again"
            )
        elif cell.data_type == "n":
            digits = value if isinstance(value, int) else f"{value:.{_SHOWN_DIGITS}g}"
            return StoredNumber(f"{Decimal(digits):f}" if value else "0")
        return str(value).strip()

    def _cell_name(self, line: int, column: int) -> str:
        return f"cell {_letters(column)}{line} of sheet {shown(self.name)}"


def _letters(column: int) -> str:
    from openpyxl.utils import get_column_letter

    return str(get_column_letter(column + 1))


def _indent(row: list[str]) -> int:
    return next(column for column, cell in enumerate(row) if cell)


def _holds(lines: Sequence[int], rows: range) -> bool:
    """Whether one of the sorted `lines` lies in `rows`."""
    return bisect_left(lines, rows.start) < bisect_left(lines, rows.stop)
