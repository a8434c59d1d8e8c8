"""Splits a text table into rows of cells, whatever separates them."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from tapcert.errors import InputError
from tapcert.formats.headings import end_columns
from tapcert.model.limits import MAX_EDGES, MAX_FILE_VALUES, at_most

Row = tuple[int, list[str]]
BLANKS = " "

_SAMPLE_LINES = 200
_COMMENT_MARKS = ("#", "%", "//", "```")
_DELIMITERS = ("\t", ";", ",", "|", BLANKS)
_DECLARED_DELIMITER = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\n', re.I)
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{.*\}|\S+)')
_TRAILING_COMMENT = re.compile(r"\s#(?:\s.*)?$")
_COMMENT_AFTER_NUMBER = re.compile(r"^([\d.,]+)\s+#.*")
# Only blanks separate the ends here, though a comma follows in a cost or in attributes.
_BLANK_SEPARATED = re.compile(r"[^\s,;]+\s+[^\s,;]+\s+(?:\{.*\}|\d+,\d+)")


@dataclass(frozen=True)
class Rows:
    """Cells are stripped, and no row ends in an empty one. `comments` keep their mark."""

    rows: list[Row]
    comments: list[tuple[int, str]]
    delimiter: str


def split_rows(text: str) -> Rows:
    at_most(MAX_EDGES + _SAMPLE_LINES, text.count("\n"), "lines")
    at_most(MAX_FILE_VALUES, max(map(text.count, _DELIMITERS)), "values")
    lines = text.split("\n")
    if declared := _DECLARED_DELIMITER.match(text):
        lines[0], delimiter = "", declared[1]
    else:
        delimiter = _likely_delimiter(lines)
    comments: list[tuple[int, str]] = []
    rows = []
    for number, record in _records(lines, delimiter, comments):
        try:
            if cells := split_line(record, delimiter):
                rows.append((number, cells))
        except csv.Error as error:
            raise InputError(f"line {number}: {error}") from None
    return Rows(rows, comments, delimiter)


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        line = _TRAILING_COMMENT.sub("", line) if "#" in line and '"' not in line else line
        plain = '"' not in line and "{" not in line
        return line.split() if plain else [quoted or bare for quoted, bare in _WORD.findall(line)]
    if '"' in line:
        padded = line if delimiter == "\t" else line.replace(f"{delimiter}\t", f"{delimiter} ")
        cells = next(csv.reader([padded.lstrip(" ")], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if cells and "#" in cells[-1]:
        cells[-1] = _COMMENT_AFTER_NUMBER.sub(r"\1", cells[-1])
    return cells


def _records(
    lines: list[str], delimiter: str, comments: list[tuple[int, str]]
) -> Iterator[tuple[int, str]]:
    """Lines without the comments, joined where a quoted cell holds a line break."""
    opens_cell = re.compile(rf'(?:^|{re.escape(delimiter)})\s*+"(?:[^"]|"")*+$')
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if line.lstrip().startswith(_COMMENT_MARKS):
            comments.append((number, line.strip()))
        elif line.count('"') % 2 and opens_cell.search(line):
            parts = [line]
            for _, part in numbered if delimiter != BLANKS else ():
                parts.append(part)
                if part.count('"') % 2:
                    break
            else:
                raise InputError(f"line {number}: a quote is never closed")
            yield number, "\n".join(parts)
        else:
            yield number, line


def _likely_delimiter(lines: list[str]) -> str:
    """The one that reveals a header, or else the first that splits most lines."""
    stripped = (line.strip() for line in lines)
    content = (line for line in stripped if line and not line.startswith(_COMMENT_MARKS))
    # Quoted text says nothing of the delimiter, and nor does padding beside one.
    sample = [line[:2000] for line in islice(content, _SAMPLE_LINES)]
    bare = [re.sub(r"\s*([,;|])\s*", r"\1", re.sub(r'"[^"]*"', "x", line)) for line in sample]
    spaced = [line for line in bare if "\t" not in line and _BLANK_SEPARATED.fullmatch(line)]
    if 2 * len(spaced) > len(bare):
        return BLANKS
    counts = {mark: sum(mark in line for line in bare) for mark in _DELIMITERS[:-1]}
    for line in sample:
        for mark, count in counts.items():
            if count and end_columns(tuple(line.replace('"', "").split(mark))):
                return mark
    common = [mark for mark, count in counts.items() if count and 2 * count >= len(bare)]
    # Columns aligned by hand mix tabs with spaces.
    if common[:1] == ["\t"] and any("\t" not in line for line in bare[1:]):
        return "\t" if len({len(line.split()) for line in bare}) > 1 else BLANKS
    return common[0] if common else BLANKS
