"""Unpacks a workbook within the limits, and surveys what openpyxl's streaming reader omits."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from xml.parsers import expat

from tapcert.errors import InputError, shown
from tapcert.model.limits import MAX_FILE_BYTES, MAX_FILE_VALUES, MAX_LINES, MAX_NESTING, at_most

_CHUNK = 2**20
_NEEDED_ROOTS = {"Types", "Relationships", "workbook", "sst", "styleSheet", "worksheet"}
# openpyxl drops each row and shared string once it is read, and keeps every other element.
_STREAMED = {"row", "si"}
_MOST_KEPT_ELEMENTS = 1_000_000
_TRUE = ("1", "true")
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})")
_STRICT_NAMESPACE = "purl.oclc.org/ooxml"


@dataclass(frozen=True)
class MergedCells:
    name: str
    rows: range
    columns: range


@dataclass
class SheetSurvey:
    """Rows count from 1 and columns from 0. A cell is (row, column)."""

    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[MergedCells] = field(default_factory=list)
    formulas_without_value: list[tuple[int, int]] = field(default_factory=list)
    formulas_at_zero: list[tuple[int, int]] = field(default_factory=list)


class Parts:
    """`archive` holds only the parts that passed, unpacked, so that no declared size is trusted."""

    def __init__(self, data: bytes) -> None:
        self.archive = io.BytesIO()
        self.surveys: dict[str, SheetSurvey] = {}
        self.awaits_calculation = False
        self.sheet_count = self.kept_elements = self.cells = self._size = 0
        with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(self.archive, "w") as own:
            if len(set(packed.namelist())) < len(packed.namelist()):
                raise ValueError("two of its parts have one name")
            for member in packed.infolist():
                content = b"".join(self._chunks(packed, member))
                if member.filename.lower().endswith((".xml", ".rels")):
                    self._admit(member.filename, content, own)

    def uncalculated(self, survey: SheetSurvey) -> list[tuple[int, int]]:
        """XlsxWriter stores 0 for each formula, and asks Excel to calculate them on opening."""
        zeros = survey.formulas_at_zero if self.awaits_calculation else []
        return sorted(chain(survey.formulas_without_value, zeros))

    def _chunks(self, packed: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
        if member.flag_bits & 1:
            raise InputError("the workbook is encrypted; save a copy without a password")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("it is packed by a method that spreadsheets do not use")
        with packed.open(member) as file:
            while chunk := file.read(_CHUNK):
                self._size += len(chunk)
                at_most(MAX_FILE_BYTES, self._size, "bytes after decompression")
                yield chunk

    def _admit(self, name: str, content: bytes, archive: zipfile.ZipFile) -> None:
        scan = _Scan(self, name)
        try:
            scan.parser.Parse(content, True)
        except _UnneededError:
            return
        archive.writestr(name, content)
        self.surveys[name] = scan.survey


class _UnneededError(Exception):
    """Stops the scan of a part that holds no cells, such as a chart."""


class _Scan:
    def __init__(self, parts: Parts, name: str) -> None:
        self.survey = SheetSurvey()
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._refuse_entities
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self._parts, self._name = parts, name
        self._depth = self._row = self._elements_in_record = 0
        self._column = -1
        self._in_record = self._is_formula = self._holds_text = False
        self._value: list[str] | None = None

    def _refuse_entities(self, *_: object) -> None:
        raise InputError(f"{shown(self._name)} has a DOCTYPE, and XML entities are refused")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._count(tag, attributes)
        if tag == "c":
            self._start_cell(attributes)
        elif tag == "v":
            if self._is_formula:
                self._value = []
                self.parser.CharacterDataHandler = self._value.append
        elif tag == "f":
            self._is_formula = self._in_record
        elif tag == "row":
            self._start_row(attributes)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            self.survey.hidden_columns.append(
                range(int(attributes["min"]) - 1, int(attributes["max"]))
            )
        elif tag == "mergeCell" and (corners := _RANGE.fullmatch(attributes["ref"])):
            rows = range(int(corners[2]), int(corners[4]) + 1)
            columns = range(_column(corners[1]), _column(corners[3]) + 1)
            self.survey.merged.append(MergedCells(corners[0], rows, columns))
        elif tag == "Relationship" and attributes.get("Type", "").endswith("/worksheet"):
            self._parts.sheet_count += 1
        elif tag == "calcPr":
            self._parts.awaits_calculation = attributes.get("fullCalcOnLoad") in _TRUE

    def _count(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._depth:
            if tag not in _NEEDED_ROOTS:
                raise _UnneededError
            if tag == "workbook" and any(_STRICT_NAMESPACE in x for x in attributes.values()):
                raise InputError("Strict Open XML is not read; save it as an ordinary .xlsx")
        self._depth += 1
        at_most(MAX_NESTING, self._depth, "levels of nesting")
        if self._in_record:
            self._elements_in_record += 1
            at_most(_MOST_KEPT_ELEMENTS, self._elements_in_record, "XML elements in one row")
        elif tag in _STREAMED:
            self._in_record, self._elements_in_record = True, 0
        else:
            self._parts.kept_elements += 1
            at_most(_MOST_KEPT_ELEMENTS, self._parts.kept_elements, "XML elements beside the cells")

    def _start_row(self, attributes: dict[str, str]) -> None:
        row = int(attributes.get("r", self._row + 1))
        if row <= self._row:  # openpyxl would drop it.
            raise ValueError(f"row {row} is out of order")
        at_most(MAX_LINES, row, "lines")
        self._row, self._column = row, -1
        if attributes.get("hidden") in _TRUE:
            self.survey.hidden_rows.append(row)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        name = attributes.get("r")
        column = _column(name.rstrip("0123456789")) if name else self._column + 1
        if column <= self._column:
            raise ValueError(f"cell {shown(name)} is out of order")
        self._parts.cells += column - self._column
        at_most(MAX_FILE_VALUES, self._parts.cells, "values")
        self._column, self._value = column, None
        self._holds_text = attributes.get("t") == "str"

    def _end(self, tag: str) -> None:
        self._depth -= 1
        tag = tag.rpartition(":")[2]
        if tag in _STREAMED:
            self._in_record = False
        elif self._is_formula and tag == "c":
            self._is_formula, self.parser.CharacterDataHandler = False, None
            value = "".join(self._value or ()).strip()
            if self._value is None or not (value or self._holds_text):
                self.survey.formulas_without_value.append((self._row, self._column))
            elif value == "0":
                self.survey.formulas_at_zero.append((self._row, self._column))


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return int(column_index_from_string(letters)) - 1
