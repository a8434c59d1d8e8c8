"""Before its answer, a command says what it read. No note reaches only the terminal."""

import json
from pathlib import Path

import pytest

import tapcert
from tests.cli.running import run

FILES = {
    "cables.csv": "from,to,status\nMill,Ford,on\nFord,Mill,on\nFord,Quay,on\nQuay,Weir,off\n",
    "quotes.csv": "from,to,length_km\nFord,Weir,909.259\nMill,Weir,1000\n",
    "plan.csv": "from,to\nFord,Weir\n",
}
READING = "cables.csv", "--links", "quotes.csv"


@pytest.fixture(autouse=True)
def _among_the_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


COMMANDS = pytest.mark.parametrize(
    "command", [["solve"], ["bounds"], ["certify", "--plan", "plan.csv"]], ids=lambda c: c[0]
)


@COMMANDS
def test_what_was_read_comes_first(command):
    read, answer = run(*command, *READING).output.split("\n\n")
    assert read.splitlines() == [
        "format       table (ends: from, to; link ends: from, to; cost: length_km)",
        "network      4 nodes, 4 edges (1 parallel), 2 bridges",
        "candidates   2 links from quotes.csv",
        "cost unit    km",
    ]
    assert " 909.259\n" in answer


@COMMANDS
def test_every_note_reaches_json(command):
    shown = [line.removeprefix("note: ") for line in run(*command, *READING).errors.splitlines()]
    assert any("status" in note for note in shown)
    assert run(*command, *READING, "--json").json["notes"] == shown


def test_every_note_reaches_python_and_the_certificate():
    answer = run("solve", *READING, "--json").json
    result = tapcert.solve(tapcert.read("cables.csv", links="quotes.csv"))
    saved = json.loads(Path(answer["certificate"]).read_text())
    assert list(result.notes) == saved["about"]["notes"] == answer["notes"] != []
    counts = {"nodes": 4, "edges": 4, "parallel_edges": 1, "bridges": 2, "candidates": 2}
    assert answer["read"].items() >= {**counts, "unit": "km"}.items()


def test_the_candidates_are_written_even_when_no_plan_exists():
    Path("few.csv").write_text("from,to,cost\nFord,Quay,2.5\n")
    assert run("solve", "cables.csv", "--links", "few.csv", "--candidates", "out.csv").code == 3
    assert list(tapcert.read("cables.csv", links="out.csv").links) == [("Ford", "Quay", 2.5)]


def test_the_candidates_read_back_under_the_same_decimal_mark():
    Path("de.csv").write_text("from;to;cost\nFord;Weir;1,125\nMill;Weir;1.200\n")
    run("solve", "cables.csv", "--links", "de.csv", "--decimal", "comma", "--candidates", "out.csv")
    links = tapcert.read("cables.csv", links="out.csv", decimal="comma").links
    assert [cost for _, _, cost in links] == [1.125, 1200]
