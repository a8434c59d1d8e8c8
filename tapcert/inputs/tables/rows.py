"""Splits a text table into rows of cells, whatever separates them."""

import csv
import hashlib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from tapcert.errors import InputError
from tapcert.inputs.graph_file import listed
from tapcert.inputs.headings import end_columns
from tapcert.inputs.tables.printed import (
    blank_out_rules,
    lacks_heading_of_row_names,
    tuples_as_rows,
)
from tapcert.model.limits import MAX_FILE_VALUES, MAX_LINES, MAX_ROW_CHARACTERS, at_most

Row = tuple[int, list[str]]
BLANKS = " "
CELLS = "\0"  # The delimiter of a sheet, whose cells come apart.
SAMPLE_LINES = 200
COMMENT_MARKS = ("#", "%", "//", "```")

_DELIMITERS = ("\t", ";", ",", "|", BLANKS)
_DECLARED_DELIMITER = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\n', re.I)
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{[\'"}].*|\S+)')
_TRAILING_COMMENT = re.compile(r"\s(?:#|//)(?:\s.*)?$")
_COMMENT_AFTER_WORDS = re.compile(r"^([^\s,;]+\s+[^\s,;]+(?:\s+[\d.,]+)?)\s+(?:#|//)\s.*")
_COMMENT_AFTER_NUMBER = re.compile(r"^([\d.,]+)\s+(?:#|//).*")
# Only blanks separate the ends here, though a comma follows in a cost or in attributes.
_BLANK_SEPARATED = re.compile(r"[^\s,;]+\s+[^\s,;]+\s+(?:\{.*\}|\d+,\d+)")
_WKT = r"(?:SRID=\d+;)?(?:MULTI)?(?:POINT|LINESTRING|POLYGON) ?(?:Z|M|ZM)? ?\([-+.,()\d e]*\)"
_GEOMETRY = re.compile(_WKT)
_MAY_BE_LONG = re.compile(rf'"(?:[^"]++|"")*+"|{_WKT}')
_LONG_CELL = 1000


class Table:
    """Cells are stripped, and no row ends in an empty one.

    Only the `top` rows are kept, as split rows take many times the memory of their text.
    `comments` has those passed so far, by line, with their marks.
    """

    def __init__(self, text: str) -> None:
        at_most(MAX_FILE_VALUES, max(map(text.count, _DELIMITERS)), "values")
        self.text = text = tuples_as_rows(text)
        at_most(MAX_LINES, text.count("\n"), "lines")
        self._lines = text.split("\n")
        if max(map(len, self._lines)) > MAX_ROW_CHARACTERS:
            self._lines = list(map(_shortened, self._lines))
        blank_out_rules(self._lines)
        if declared := _DECLARED_DELIMITER.match(text):
            self._lines[0], self.delimiter = "", declared[1]
        else:
            self.delimiter = _likely_delimiter(self._lines)
        with suppress(csv.Error):
            if lacks_heading_of_row_names(self._lines, lambda x: split_line(x, self.delimiter)):
                self._lines[0] = f'""{self.delimiter}{self._lines[0]}'
        self._is_plain = _has_bare_cells(self._lines, self.delimiter)
        self.comments: dict[int, str] = {}
        self.top = list(islice(self._split(), SAMPLE_LINES))

    def rows(self, start: int) -> Iterator[Row]:
        return islice(self.top if len(self.top) < SAMPLE_LINES else self._split(), start, None)

    def last_rows(self, count: int) -> list[list[str]]:
        """A quick look, which a line break inside a cell can mislead."""
        found: list[list[str]] = []
        for line in reversed(self._lines):
            with suppress(csv.Error):
                if not line.lstrip().startswith(COMMENT_MARKS):
                    found += filter(None, [split_line(line, self.delimiter)])
            if len(found) == count:
                break
        return found[::-1]

    def count_commas(self, line: int) -> int:
        """Those outside quotes. They show the empty cells that a row ends in."""
        return re.sub(r'"[^"]*"', "", self._lines[line - 1]).count(",")

    def may_repeat(self, cell: str) -> bool:
        """Searching the text is much quicker than splitting it."""
        return '"' in cell or self.text.count(cell) > 1

    def header_in_comment(self, start: int) -> list[str]:
        """NumPy and SNAP write theirs as the last comment above the data."""
        body = self.top[start:]
        above = [text for line, text in self.comments.items() if body and line < body[0][0]]
        return split_line(above[-1].lstrip("#%/ ")[:2000], self.delimiter) if above else []

    def check_cells(
        self, columns: Collection[int], lines: Sequence[int], note: Callable[[str], None]
    ) -> None:
        """Refuse cells that are more than their text shows. Only a sheet has any."""

    def check_names(self, names: Iterable[str], line_of: Callable[[str], int]) -> None:
        """Refuse names that were stored inexactly. Only a sheet has any."""

    def _split(self) -> Iterator[Row]:
        return self._split_plainly() if self._is_plain else self._split_with_care()

    def _split_plainly(self) -> Iterator[Row]:
        for number, line in enumerate(self._lines, 1):
            if filled := line.rstrip(self.delimiter):
                yield number, filled.split(self.delimiter)

    def _split_with_care(self) -> Iterator[Row]:
        numbered = enumerate(self._lines, 1)
        for number, line in numbered:
            if line.lstrip().startswith(COMMENT_MARKS):
                self.comments[number] = line.strip()
                continue
            try:
                record = self._whole(line, numbered) if '"' in line else line
                if cells := split_line(record, self.delimiter):
                    yield number, cells
            except csv.Error as error:
                raise InputError(f"line {number}: {error}") from None

    def _whole(self, line: str, following: Iterator[tuple[int, str]]) -> str:
        """The line, and the next ones where a quoted cell holds a line break."""
        if line.count('"') % 2 == 0:
            return line
        if not re.search(rf'(?:^|{re.escape(self.delimiter)})\s{{0,80}}+"(?:[^"]|"")*+$', line):
            return line
        parts = [line]
        for _, part in following if self.delimiter != BLANKS else ():
            parts.append(part)
            if part.count('"') % 2:
                return _shortened("\n".join(parts))
        raise csv.Error("a quote is never closed")


def cell_at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def check_width(table: Table, line: int, cells: list[str], width: int) -> None:
    """A stray separator shifts the cells after it. A sheet has none, but may have remarks."""
    if 0 < width < len(cells) and table.delimiter != CELLS:
        raise InputError(
            f"line {line}: {len(cells)} cells under a header of {width}: {listed(cells)}; "
            "give each column a heading, and put quotes round a cell that holds the separator"
        )


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        line = line if '"' in line else without_comment(line)
        plain = '"' not in line and "{" not in line
        return line.split() if plain else [quoted or bare for quoted, bare in _WORD.findall(line)]
    if '"' in line:
        padded = line if delimiter == "\t" else line.replace(f"{delimiter}\t", f"{delimiter} ")
        cells = next(csv.reader([padded.lstrip(" ")], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    if cells and " " in cells[-1]:
        cells[-1] = _COMMENT_AFTER_NUMBER.sub(r"\1", cells[-1])
    return cells


def _has_bare_cells(lines: list[str], delimiter: str) -> bool:
    """Whether the delimiter alone splits the lines, with no quote, comment or padding to mind."""
    text = "".join(lines)
    if any(mark in text for mark in ('"', BLANKS, *COMMENT_MARKS)):
        return False
    return delimiter != BLANKS and text.replace(delimiter, "").isprintable()


def _shortened(record: str) -> str:
    """A road's geometry may be longer than a line's limit. A digest keeps long cells distinct."""

    def short(match: re.Match[str]) -> str:
        cell = match[0]
        if len(cell) < _LONG_CELL:
            return cell
        digest = hashlib.sha256(cell.encode(errors="replace")).hexdigest()
        quote = '"' * cell.startswith('"')
        return quote + re.sub(r'[",;|\t]', " ", cell[:20]).strip() + f"...{digest}{quote}"

    if len(record) > MAX_ROW_CHARACTERS:
        record = _MAY_BE_LONG.sub(short, record)
        at_most(MAX_ROW_CHARACTERS, len(record), "characters in one line")
    return record


def without_comment(text: str) -> str:
    return _TRAILING_COMMENT.sub("", text).rstrip() if "#" in text or "//" in text else text


def _likely_delimiter(lines: list[str]) -> str:
    """The one that reveals a header, or else the first that splits most lines."""
    stripped = (line.strip() for line in lines)
    content = (line for line in stripped if line and not line.startswith(COMMENT_MARKS))
    sample = list(map(_start_of, islice(content, SAMPLE_LINES)))
    bare = list(map(_bare, sample))
    spaced = [line for line in bare if "\t" not in line and _BLANK_SEPARATED.fullmatch(line)]
    if spaced and 2 * len(spaced) >= len(bare):
        return BLANKS
    counts = {mark: sum(mark in line for line in bare) for mark in _DELIMITERS[:-1]}
    for line in sample:
        for mark, count in counts.items():
            if count and end_columns(tuple(line.replace('"', "").split(mark))):
                return mark
    common = [mark for mark, count in counts.items() if count and 2 * count >= len(bare)]
    for mark in common[1:]:
        if _lies_inside_cells(common[0], mark, bare):
            return mark
    # Columns aligned by hand mix tabs with spaces.
    if common[:1] == ["\t"] and any("\t" not in line for line in bare[1:]):
        return "\t" if len({len(line.split()) for line in bare}) > 1 else BLANKS
    return common[0] if common else BLANKS


def _lies_inside_cells(mark: str, delimiter: str, lines: list[str]) -> bool:
    """Whether `delimiter` splits the lines evenly, from a header that lacks `mark`."""
    count, even = Counter(line.count(delimiter) for line in lines).most_common(1)[0]
    header, *body = (line for line in lines if line.count(delimiter) == count)
    if not count or mark in header or even < 0.9 * len(lines) - 2:
        return False
    comes_and_goes = len({line.count(mark) for line in body}) > 1
    return any(mark in line for line in body) and (comes_and_goes or count > 1)


def _start_of(line: str) -> str:
    """Enough to show the delimiter, without geometry, and not ending inside quotes."""
    start = _GEOMETRY.sub("x", line)[:2000]
    return start + '"' * (start.count('"') % 2) if len(start) == 2000 else start


def _bare(line: str) -> str:
    """Quoted text and comments say nothing of the delimiter, and nor does padding beside one."""
    unquoted = _COMMENT_AFTER_WORDS.sub(r"\1", re.sub(r'"[^"]*"', "x", line))
    return "".join(map(str.strip, re.split("([,;|])", unquoted)))
