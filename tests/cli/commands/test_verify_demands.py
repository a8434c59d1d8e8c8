"""A script can tell how much a valid certificate claims, and what it was checked against."""

import json
from pathlib import Path

import pytest

from tests.cli.running import run
from tests.verifier.documents import certificate, combine

PATH = [[0, 1], [1, 2]]
OPTIMAL = certificate(PATH, [[0, 2, 4]], [0], 4, [combine(4, [(0, 1)])])
DOCUMENTS = {
    "optimal": OPTIMAL,
    "within-gap": {**OPTIMAL, "claim": {"cost": "4", "lower_bound": "3.2"}},
    "no-bound": {**OPTIMAL, "claim": {"cost": "4", "lower_bound": "0"}},
    "partial": certificate(PATH, [], [], uncoverable=PATH),
    "invalid": {**OPTIMAL, "solution": []},
}


@pytest.fixture(autouse=True)
def _among_the_certificates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, document in {**DOCUMENTS, "net.json": OPTIMAL["instance"]}.items():
        Path(name).write_text(json.dumps(document))


@pytest.mark.parametrize(
    ("demands", "accepted"),
    [
        ("", ["optimal", "within-gap", "no-bound", "partial"]),
        ("--complete", ["optimal", "within-gap", "no-bound"]),
        ("--gap 0.25", ["optimal", "within-gap", "partial"]),
        ("--gap 0.2499 --complete", ["optimal"]),
    ],
)
def test_accepted_counts_the_demands_and_valid_does_not(demands, accepted):
    entries = run("verify", *DOCUMENTS, "--json", *demands.split()).json
    assert [entry["verdict"] for entry in entries] == list(DOCUMENTS)
    assert [entry["valid"] for entry in entries] == [True] * 4 + [False]
    assert [entry["path"] for entry in entries if entry["accepted"]] == accepted
    assert [
        name for name in DOCUMENTS if not run("verify", name, *demands.split()).code
    ] == accepted


def test_the_fields_of_a_valid_certificate():
    (entry,) = run("verify", "within-gap", "--json").json
    expected = {"cost": "4", "lower_bound": "16/5", "optimal": False, "partial": False}
    assert entry.items() >= {**expected, "connectivity": 2, "instance_checked": False}.items()
    assert run("verify", "optimal", "--instance", "net.json", "--json").json[0]["instance_checked"]


@pytest.mark.parametrize("gap", ["-1", "5%", "nan", ""])
def test_a_gap_that_is_no_number_is_bad_usage(gap):
    done = run("verify", "optimal", "--gap", gap)
    assert (done.code, done.output, "0.01 for 1%" in done.errors) == (2, "", True)


@pytest.mark.parametrize("command", ["verify", "report -o out", "export -o out"])
def test_each_command_says_whether_it_checked_your_files(command):
    Path("other.json").write_text(json.dumps({"edges": PATH, "links": [[0, 2, 5]]}))
    arguments = *command.split(), "optimal"
    assert "; not checked against" in run(*arguments).output
    assert "; checked against" in run(*arguments, "--instance", "net.json").output
    assert run(*arguments, "--instance", "other.json").code == 1
    both = run(*arguments, "--instance", "other.json", "--instance", "net.json")
    assert (both.code, "--instance takes one file" in both.errors) == (2, True)


def test_labels_that_your_file_cannot_confirm_are_counted():
    labelled = {**OPTIMAL["instance"], "labels": [[0, "2"], [2, "0"]]}
    Path("swapped").write_text(json.dumps({**OPTIMAL, "instance": labelled}))
    done = run("verify", "swapped", "--instance", "net.json")
    assert (done.code, done.output.endswith("which cannot confirm 2 of its labels\n")) == (0, True)
    Path("net.json").write_text(json.dumps({**labelled, "labels": [[0, "0"]]}))
    assert run("verify", "swapped", "--instance", "net.json").code == 1
