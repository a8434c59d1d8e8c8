"""`tapcert triage` on the faults that `worst-case` meets in tapcert's own code."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from tapcert.fuzzing.failures.folder import Origin, load_failures, save_finding
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.testing import check_solver
from tapcert.worst_case.measuring import FailedError, Meter
from tapcert.worst_case.subject import checked_subject
from tests.cli.running import run
from tests.fuzzing.helpers import finding_on
from tests.worst_case.subjects import TRIANGLE, meter_of

# The invariants never call this function, so only the quantity shows the fault.
FAULTS = {
    "too high": "measuring._cut_lp = lambda *given: {0: Fraction(1, 3)}",
    "unconfirmed": "measuring._cut_lp = lambda *given: {0: Fraction(5, 4)}",
    "deadly": "measuring._cut_lp = lambda *given: os._exit(3)",
}


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """Plant a fault in every sandbox that starts from now on."""

    def planted(fault):
        (folder := tmp_path / "site").mkdir()
        (folder / "sitecustomize.py").write_text(
            "import os, sys\n"
            "if '-m' not in sys.orig_argv:\n"
            "    from fractions import Fraction\n"
            "    from tapcert.worst_case import measuring\n"
            f"    {FAULTS[fault]}\n"
        )
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=":")

    return planted


def too_high(meter):
    with pytest.raises(FailedError) as raised:
        meter.require_possible(TRIANGLE, Fraction(4))
    return raised.value.finding


def saved(folder, finding=None, **changes):
    finding = finding or too_high(meter_of("cut-gap"))
    path = save_finding(folder, finding, Origin(), lambda rival: True).path
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    return path


def test_what_a_search_saves_fails_until_its_value_is_mended(tmp_path, plant, monkeypatch):
    out = tmp_path / "out"
    plant("too high")
    options = ("--max-nodes", 3, "--time-limit", 0.001, "--seed", 1, "--jobs", 1, "--out", out)
    done = run("worst-case", "cut-gap", *options)
    assert (done.code, "  root " in done.output, "fuzz again" in done.output) == (1, True, False)
    done = run("triage", out, "--json", "--promote", tmp_path / "kept")
    [replay] = done.json
    assert (done.code, replay["invariant"], replay["status"]) == (1, "proved-bound", "failing")
    assert [failure.quantity for failure in load_failures(tmp_path / "kept")] == ["cut-gap"]
    monkeypatch.undo()
    done = run("triage", out, "--json")
    assert (done.code, done.json[0]["status"]) == (0, "fixed")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("unconfirmed", "now recomputed: the cut-gap: expected 4/3 == 8/5"),
        ("deadly", "now crash: the solver's process ended: exit status 3"),
    ],
)
def test_every_check_of_the_search_is_repeated(tmp_path, plant, fault, message):
    path = saved(tmp_path)
    plant(fault)
    [replay] = run("triage", path, "--runs", 1, "--json").json
    assert (replay["status"], replay["message"]) == ("failing", message)


@pytest.mark.parametrize(
    ("name", "named"), [("odd-gap", ("odd-gap", None)), ("two-approx", ("ratio", "two-approx"))]
)
def test_an_older_file_names_the_quantity_in_its_cause(tmp_path, name, named):
    saved(tmp_path, too_high(meter_of(name)), quantity=None, method=None)
    assert [(each.quantity, each.method) for each in load_failures(tmp_path)] == [named]


def test_a_wrong_optimum_is_not_replayed_with_the_named_solver():
    requirements = Requirements(Solver("--solver", "mine:augment"))
    meter = Meter(checked_subject("ratio", None, requirements, False, 5), Runner(None), seed=0)
    with pytest.raises(FailedError) as raised:
        meter.require_possible(TRIANGLE, Fraction(1, 2))
    assert (raised.value.finding.quantity, raised.value.finding.method) == ("ratio", "auto")


def test_one_quantity_s_failure_does_not_replace_another_s(tmp_path):
    hang = finding_on(TRIANGLE, "hang", "time limit")
    for quantity in (None, "cut-gap", "odd-gap"):
        saved(tmp_path, replace(hang, quantity=quantity))
    assert {each.quantity for each in load_failures(tmp_path)} == {None, "cut-gap", "odd-gap"}


def test_a_campaign_does_not_count_it_as_replayed(tmp_path):
    saved(tmp_path)
    with pytest.warns(UserWarning, match="nothing was checked"):
        check_solver(examples=0, out=tmp_path)


def test_no_pytest_case_is_printed_that_would_pass_regardless(tmp_path):
    done = run("triage", saved(tmp_path), "--pytest")
    assert (done.code, done.output, "only triage computes" in done.errors) == (2, "", True)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"quantity": "gap"}, "unknown quantity 'gap'"),
        ({"quantity": "ratio", "method": "best"}, "unknown method 'best'"),
        ({"quantity": 1}, "'quantity' is 1"),
        ({"quantity": None, "cause": ""}, "does not say which value"),
        ({"instance": {"edges": [[0, 1]], "links": [[0, 1]]}}, "not a rooted tree"),
        ({"instance": {"edges": [[0, 1]], "links": [[0, 1, 0]], "root": 0}}, "within the limits"),
    ],
)
def test_an_edited_file_is_refused(tmp_path, changes, cause):
    done = run("triage", saved(tmp_path, **changes))
    assert (done.code, cause in done.errors) == (2, True)
