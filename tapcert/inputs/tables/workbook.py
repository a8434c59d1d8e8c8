"""Opens an Excel workbook, and picks the sheet that is meant."""

import warnings
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints, listed
from tapcert.inputs.headings import end_columns, heads_nodes, same
from tapcert.inputs.tables.rows import Table
from tapcert.inputs.tables.sheets.parts import Parts
from tapcert.inputs.tables.sheets.sheet import Sheet

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_EXCEL_PARTS = (b"xl/workbook", b"xl/worksheets/", b"xl/_rels/")
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"
_TITLE_ROWS = 20


def is_workbook(data: bytes) -> bool:
    """Also true of the kinds of workbook that `read_workbook` refuses by name."""
    if data.startswith(_ZIP):
        return _OPEN_DOCUMENT in data[:200] or any(part in data for part in _EXCEL_PARTS)
    return data.startswith(_COMPOUND_FILE)


def read_workbook(data: bytes, hints: Hints, for_nodes: bool = False) -> Table:
    _refuse_other_kinds(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They speak of styles and other things not read.
            sheets, hidden = _sheets_with_data(data, hints.sheet)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error class of its own.
        reason = shown(str(error).partition("\n")[0] or type(error).__name__)
        raise InputError(f"the workbook is damaged ({reason}); save it again") from None
    sheet = _only_table(sheets, hidden, hints, for_nodes)
    sheet.check_formulas()
    sheet.note_hidden_rows(hints.note)
    return sheet


def _refuse_other_kinds(data: bytes) -> None:
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError("the workbook is encrypted; save a copy without a password")
        kind = "an Excel 97-2003 workbook (.xls)"
    elif _OPEN_DOCUMENT in data[:200]:
        kind = "an OpenDocument spreadsheet (.ods)"
    elif b"xl/workbook.bin" in data:
        kind = "a binary Excel workbook (.xlsb)"
    else:
        return
    raise InputError(f"the file is {kind}, which is not read; save it as .xlsx or CSV")


def _sheets_with_data(data: bytes, wanted: str | None) -> tuple[list[Sheet], list[str]]:
    """The wanted sheet or else the visible ones, and the names of hidden ones passed over."""
    import openpyxl

    parts = Parts(data)
    book = openpyxl.load_workbook(parts.archive, read_only=True, data_only=True, keep_links=False)
    if len(book.worksheets) < parts.sheet_count:
        raise ValueError("a sheet is missing")
    if wanted is None:
        chosen = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        hidden = [sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"]
    else:
        chosen, hidden = [sheet for sheet in book.worksheets if same(sheet.title, wanted)], []
        if not chosen:
            raise InputError(f"there is no sheet {shown(wanted)}, only {listed(book.sheetnames)}")
    sheets = [_read_sheet(sheet, parts) for sheet in chosen]
    for sheet in sheets:
        if not sheet.top:
            sheet.check_formulas()
    return [sheet for sheet in sheets if sheet.top], hidden


def _read_sheet(worksheet: Any, parts: Parts) -> Sheet:
    worksheet.reset_dimensions()  # Some writers declare too few rows, and some far too many.
    survey = parts.surveys[worksheet._worksheet_path]
    return Sheet(worksheet.title, worksheet.iter_rows(), survey, parts.uncalculated(survey))


def _only_table(sheets: list[Sheet], hidden: list[str], hints: Hints, for_nodes: bool) -> Sheet:
    if not sheets:
        where = "the workbook" if hints.sheet is None else f"sheet {shown(hints.sheet)}"
        advice = f", but for the hidden {listed(hidden)}; name one as FILE#SHEET" * bool(hidden)
        raise InputError(f"{where} is empty{advice}")
    tables = [sheet for sheet in sheets if any(len(row) > 1 for _, row in sheet.rows(0))]
    possible = [sheet for sheet in tables if _lists_nodes(sheet) == for_nodes] or tables or sheets
    if len(possible) > 1:
        likeliest = min(possible, key=lambda sheet: _has_ends(sheet) == for_nodes)
        raise InputError(
            f"the sheets {listed([sheet.name for sheet in sheets])} hold data; "
            f"name one as FILE#SHEET, as in {shown('book.xlsx#' + likeliest.name)}"
        )
    if others := [sheet.name for sheet in sheets if sheet is not possible[0]] + hidden:
        hints.note(
            f"read sheet {shown(possible[0].name)}, and not {listed(others)}"
            f"{' (hidden)' * (others == hidden)}; name another as FILE#SHEET"
        )
    return possible[0]


def _has_ends(sheet: Sheet) -> bool:
    return any(end_columns(tuple(row)) for _, row in sheet.top[:_TITLE_ROWS])


def _lists_nodes(sheet: Sheet) -> bool:
    rows = (row for _, row in sheet.top[:_TITLE_ROWS])
    return not _has_ends(sheet) and any(heads_nodes(row) and len(row) < 6 for row in rows)
