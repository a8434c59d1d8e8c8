"""Candidates and plans come back from their CSV, also by way of a spreadsheet."""

import csv
import io
import json
import re
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import tapcert
from tapcert import InputError, Instance
from tapcert.inputs.plans.reading import read_plan
from tapcert.outputs.candidates import candidates_as_csv
from tapcert.outputs.certificate import instance_as_json
from tests import steady
from tests.inputs.files import saved

AWKWARD = [
    *(0, 1, 7, -7, 10**15 + 1, 10**15 + 2, "7", "-7", "007", "7.0", "1e3", "1000", "1-2", "MAR1"),
    *("#1", "%a", "//b", "Total", "source", "target", "cost", "km", "TRUE", "true", "NA", "#N/A"),
    *("=1+1", "'=1+1", "a;=b", "", " a", "a ", "a", "a # b", "a\nb", "a\\nb", "\x1b", "\ud800"),
    *("é", "e\u0301", "a\xa0b", "a b", 'a"b', "a,b", "int:7", "text:007", "東京", "{x}", "-"),
]
NAMES = st.sampled_from(AWKWARD) | steady.text(max_size=3)


@st.composite
def instances(draw):
    nodes = draw(st.lists(NAMES, min_size=2, max_size=6, unique=True))
    node = st.sampled_from(nodes)
    links = draw(st.lists(st.tuples(node, node, steady.fractions(0, 10**20)), max_size=5))
    labels = draw(st.dictionaries(node, (node | NAMES).map(str)))
    return Instance([(nodes[0], other) for other in nodes[1:]], links, labels=labels)


def retyped(cell):
    """What a spreadsheet makes of a cell, quoted or not."""
    if cell.upper() in ("TRUE", "FALSE"):
        return cell.upper()
    if re.fullmatch("[0-9]-[0-9]|MAR[0-9]", cell):
        return date(2001, 3, 1)
    with suppress(ValueError):
        if re.fullmatch(r"[-0-9.e ]+", cell):
            return f"{float(cell):.11G}"
    return cell


def repriced(data, delimiter):
    header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    rows = [list(map(retyped, row)) for row in rows]
    for number, row in enumerate(rows):
        row[2] = f"{number}.5".replace(".", "," if delimiter == ";" else ".")
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([header, *rows])
    return text.getvalue().encode("utf-8-sig")


def read_back(instance, data, **options):
    """The file's links, and its pairs when it is taken for a plan."""
    with tempfile.TemporaryDirectory() as folder:
        own = json.dumps(instance_as_json(instance))
        network, links = saved(Path(folder), net_json=own, links_csv=data)
        again = tapcert.read(network, links, **options)
        return again.links, [pair[:2] for pair in read_plan(links, again)]


@settings(max_examples=150)
@given(instances())
@example(Instance([(0, name) for name in AWKWARD], [(name, name, 2) for name in AWKWARD]))
def test_links_and_plans_come_back_exactly(instance):
    pairs = [link[:2] for link in instance.links]
    assert read_back(instance, candidates_as_csv(instance)) == (instance.links, pairs)


@settings(max_examples=150)
@given(instances(), st.sampled_from(",;\t"))
@example(Instance([(0, name) for name in AWKWARD], [(name, name) for name in AWKWARD]), ";")
def test_they_come_back_from_a_spreadsheet_with_new_prices(instance, delimiter):
    links, pairs = read_back(instance, repriced(candidates_as_csv(instance), delimiter))
    assert pairs == [link[:2] for link in instance.links]
    assert list(links) == [(u, v, number + 0.5) for number, (u, v) in enumerate(pairs)]


def test_they_come_back_from_a_workbook(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    instance = Instance([("MAR1", "007"), ("007", 7)], [("MAR1", "007", 3), (7, "007", 4)])
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(candidates_as_csv(instance).decode())):
        book.active.append(list(map(retyped, row)))
    book.save(file := io.BytesIO())
    assert read_back(instance, file.getvalue())[0] == instance.links


def test_all_is_written_out():
    instance = Instance([("a", "b"), ("b", "c")], "all")
    links, _ = read_back(instance, candidates_as_csv(instance))
    assert links == (("a", "b", 1), ("a", "c", 1), ("b", "c", 1))


def test_a_planner_may_add_a_row_but_not_leave_a_stale_key():
    instance = Instance([("007", "a"), ("a", "b"), ("b", 12)], [("007", "a", 3)])
    data = candidates_as_csv(instance)
    assert read_back(instance, data + b"a,b,4\n")[0] == (("007", "a", 3), ("a", "b", 4))
    for name in (b"b", b"12"):
        with pytest.raises(InputError, match=r"line 3: the name .* are different nodes"):
            read_back(instance, data + name + b",a,4,text:007\n")
