"""A workbook gives what its sheet shows, or a refusal that names the cell or the cause."""

import datetime
import io
import re
import zipfile
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import InputError, Instance, LimitError
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.tables.workbook import read_workbook
from tests.inputs.files import edges, read
from tests.inputs.test_properties import attempt, damaged, priced_edges

ROWS = [("from", "to", "cost"), (1, 2, 1.234), (2.0, "Dam", 1250)]
EDGES = [(1, 2), (2, "Dam")]
NETWORK = "1,2\n2,Dam"
SHEET = "xl/worksheets/sheet1.xml"


def by_openpyxl(rows, change=lambda sheet: None, **others):
    book = openpyxl.Workbook()
    for name, own in {"Cables": rows, **others}.items():
        sheet = book.create_sheet(name)
        for row in own:
            sheet.append(row)
    del book["Sheet"]
    change(book["Cables"])
    book.save(data := io.BytesIO())
    return data.getvalue()


def by_xlsxwriter(rows, corner=(0, 0), **options):
    with xlsxwriter.Workbook(data := io.BytesIO(), options) as book:
        sheet = book.add_worksheet("Cables")
        for number, row in enumerate(rows):
            sheet.write_row(corner[0] + number, corner[1], row)
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Cables!$C$2:$C$3"})
        book.add_chartsheet().set_chart(chart)
    return data.getvalue()


def by_pandas(rows):
    pd.DataFrame(rows[1:], columns=rows[0]).to_excel(data := io.BytesIO())
    return data.getvalue()


def edited(data, change, part=SHEET):
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts[part] = change(parts.get(part, b""))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in parts.items():
            if content is not None:
                new.writestr(name, content)
    return packed.getvalue()


def replaced(pattern, new, data=None):
    return edited(data or by_xlsxwriter(ROWS), lambda xml: re.sub(pattern, new, xml))


WRITERS = {
    "openpyxl": by_openpyxl,
    "XlsxWriter": by_xlsxwriter,
    "inline strings": lambda rows: by_xlsxwriter(rows, constant_memory=True),
    "away from the corner": lambda rows: by_xlsxwriter(rows, (3, 2)),
    "pandas": by_pandas,
    "too small a dimension": lambda rows: replaced(rb"A1:C\d+", b"A1:B2", by_xlsxwriter(rows)),
    "too large a dimension": lambda rows: replaced(rb"A1:C\d+", b"A1:XFD999999", by_openpyxl(rows)),
    "no cell names": lambda rows: replaced(rb' r="\w+"', b"", by_xlsxwriter(rows)),
    "title, units and total": lambda rows: by_openpyxl(
        [["Cables"], [], rows[0], [None, None, "EUR"], *rows[1:], ["Total", None, "=SUM(C5:C6)"]],
        lambda sheet: sheet.merge_cells("A1:C1"),
    ),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_each_writer_gives_the_same_network_and_costs(write):
    data = write(ROWS)
    instance = read(data, data, name="book.xlsx", links_name="book.xlsm")
    assert list(instance.edges) == EDGES
    assert instance.links == ((1, 2, Fraction("1.234")), (2, "Dam", 1250))


@pytest.mark.parametrize(
    ("cell", "hints", "cost"),
    [
        (1.234, {"decimal": "comma"}, "1.234"),
        (1.1 * 3, {}, "3.3"),
        (1e-7, {}, "0.0000001"),
        (1e20, {}, "1e20"),
        ("12,5", {}, "12.5"),
    ],
)
def test_a_cost_is_what_the_sheet_shows_in_full(cell, hints, cost):
    links = by_xlsxwriter([ROWS[0], (1, 2, cell), (1, 2, 0.5)])
    assert [link.cost for link in read(NETWORK, links, **hints).links] == [Fraction(cost), 0.5]


def test_a_formula_counts_by_its_stored_value():
    data = replaced(rb"<v>1250</v>", b"<f>25*50</f><v>1250</v>")
    assert read(NETWORK, data).links[1].cost == 1250


@pytest.mark.parametrize(
    ("write", "row", "message"),
    [
        (by_openpyxl, (1, 2, "=2*3"), "cell C4 of sheet 'Cables' holds a formula with no stored"),
        (by_xlsxwriter, (1, 2, "=2*3"), "cell C4 .* no stored value"),
        (by_openpyxl, ("=A2", "=B2", "=C2"), "cell A4 .* no stored value"),
        (by_openpyxl, (1, "#REF!", 5), "cell B4 .* holds the error '#REF!'"),
        (by_openpyxl, ("#N/A",), "cell A4 .* holds the error '#N/A'"),
        (by_openpyxl, (1, 2, "#DIV/0!"), "cell C4 .* holds the error"),
        (by_openpyxl, (datetime.date(2024, 1, 2), 2, 5), "cell A4 .* holds a date"),
        (by_openpyxl, (1, 2, datetime.date(2024, 5, 1)), "cell C4 .* holds a date"),
        (by_openpyxl, (1, 2, "1,234"), "line 4: '1,234' is ambiguous"),
        (by_openpyxl, (1, 2, True), "line 4: cost 'True'"),
        (by_openpyxl, (1, 10**17, 5), "line 4: .* may have rounded"),
    ],
)
def test_a_cell_that_is_no_node_or_cost_is_named(write, row, message):
    with pytest.raises(InputError, match=message):
        read(NETWORK, write([*ROWS, row]))


def test_dates_and_errors_elsewhere_are_harmless():
    rows = [("u", "v", "laid"), (1, 2, datetime.date(1999, 1, 1)), (2, "Dam", "#N/A", "a remark")]
    assert edges(by_openpyxl(rows)) == EDGES


@pytest.mark.parametrize("cells", ["A2:A3", "C2:C3", "A3:B3", "B2:B1048576"])
def test_merged_cells_are_refused_where_they_are_read(cells):
    merge = f'</sheetData><mergeCells><mergeCell ref="{cells}"/></mergeCells>'.encode()
    with pytest.raises(InputError, match=f"the cells {cells} of sheet 'Cables' are merged"):
        read(NETWORK, replaced(b"</sheetData>", merge))


def test_hidden_rows_and_columns_count_with_a_note():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True

    assert edges(by_openpyxl(ROWS, hide), notes=(notes := [])) == EDGES
    assert "hidden rows count like the others: 3" in notes[0]
    assert "column B is read, though it is hidden" in notes[1]


def test_a_hidden_sheet_is_read_only_by_name():
    data = by_openpyxl(ROWS, lambda x: setattr(x, "sheet_state", "hidden"), New=[(5, 6)])
    assert edges(data, notes=(notes := [])) == [(5, 6)]
    assert "not 'Cables' (hidden)" in notes[0]
    assert read_workbook(data, Hints(sheet="cables")).top[1] == (2, ["1", "2", "1.234"])


def test_several_sheets_need_a_name_unless_only_one_can_hold_edges():
    others = {"Notes": [["Surveyed in May"]], "Sites": [("id", "lon", "lat"), (1, 9, 52)], "E": []}
    assert edges(by_openpyxl(ROWS, **others)) == EDGES
    data = by_openpyxl(ROWS, Offers=[("A", "B"), (1, "Dam")])
    with pytest.raises(InputError, match="'Cables', 'Offers' hold data; name one as FILE#SHEET"):
        edges(data)
    with pytest.raises(InputError, match="no sheet 'Offer', only 'Cables', 'Offers'"):
        read_workbook(data, Hints(sheet="Offer"))


def test_a_matrix_in_a_sheet_is_refused():
    with pytest.raises(InputError, match="adjacency matrix"):
        edges(by_openpyxl([(None, "a", "b"), ("a", None, 1), ("b", 1, None)]))


COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ENTITY = '<!DOCTYPE x [<!ENTITY e "text">]><sst>&e;</sst>'
STRINGS = "xl/sharedStrings.xml"
UNREADABLE = {
    "entities are refused": lambda: edited(by_pandas(ROWS), lambda _: ENTITY.encode(), STRINGS),
    "has a DOCTYPE": lambda: edited(by_pandas(ROWS), lambda _: ENTITY.encode("utf-16")),
    "damaged .*zip": lambda: by_openpyxl(ROWS)[:-30],
    "damaged .*sheet is missing": lambda: edited(by_openpyxl(ROWS), lambda _: None),
    "damaged .*row 2 is out of order": lambda: replaced(b'row r="3"', b'row r="2"'),
    "damaged .*A3.* out of order": lambda: replaced(b'r="B3"', b'r="A3"'),
    "encrypted": lambda: COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"),
    r"\(.xls\), which is not read": lambda: COMPOUND_FILE,
    r"\(.xlsb\)": lambda: edited(by_openpyxl(ROWS), lambda _: b"", "xl/workbook.bin"),
    r"\(.ods\)": lambda: b"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet",
    "the workbook is empty": lambda: by_openpyxl([]),
}


@pytest.mark.parametrize("message", UNREADABLE)
def test_an_unreadable_workbook_is_refused_with_the_cause(message):
    with pytest.raises(InputError, match=message):
        edges(UNREADABLE[message]())


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("parts.MAX_FILE_BYTES", lambda: replaced(b"<sheetD", b" " * 10**5 + b"<sheetD"), "bytes"),
        ("parts.MAX_FILE_VALUES", lambda: by_xlsxwriter(ROWS * 2, (0, 16_000)), "values"),
        ("parts.MAX_LINES", lambda: by_xlsxwriter(ROWS, (60_000, 0)), "lines"),
        ("parts._MOST_KEPT_ELEMENTS", lambda: replaced(b"</sheetData>", b"<a/>" * 10**5), "XML"),
        ("sheet.MAX_FILE_BYTES", lambda: by_xlsxwriter([["a" * 30_000] * 3]), "characters"),
        ("parts.MAX_LINES", lambda: replaced(b"<sheetData>", b"<a>" * 40), "levels of nesting"),
    ],
)
def test_the_limits_count_what_is_unpacked(monkeypatch, limit, content, message):
    monkeypatch.setattr(f"tapcert.inputs.tables.sheets.{limit}", 50_000)
    data = content()
    assert len(data) < 50_000
    with pytest.raises(LimitError, match=f"too many {message}"):
        edges(data)


@pytest.mark.parametrize("write", [by_openpyxl, by_xlsxwriter])
@settings(max_examples=20, deadline=None)
@given(rows=priced_edges())
def test_text_cells_come_back_as_written(write, rows):
    data = write([ROWS[0], *rows])
    instance = read(data, data, two_way="keep", decimal="point")
    expected = Instance([row[:2] for row in rows], rows)
    assert tuple((str(u), str(v), cost) for u, v, cost in instance.links) == expected.links


@settings(max_examples=60, deadline=None)
@given(st.data(), st.sampled_from([SHEET, STRINGS, "xl/workbook.xml", "xl/styles.xml"]))
def test_a_damaged_part_gives_an_instance_or_a_refusal(data, part):
    content = edited(by_xlsxwriter(ROWS), lambda xml: data.draw(damaged(xml.decode())), part)
    outcome = attempt(content, "all", name="book.xlsx")
    assert isinstance(outcome, Instance) or "book.xlsx: " in outcome
