"""Failures, campaigns and regression tests that the release wrote are opened and replayed."""

import json
import runpy
import shutil
from pathlib import Path

import pytest

import tapcert
from tests.cli.running import run
from tests.fuzzing.helpers import ROOT, named
from tests.reports.pages import Page

FILES = Path(__file__).with_name("files")
# Each folder's failures, by id, with their invariants and messages.
SAVED = {
    "campaign": {
        "001cc811": ("malformed", "expected a list of pairs, not None"),
        "803c8c78": ("ratio", "the solver pays 3 where 1 is enough, which is over 2 times that"),
        "b72e7384": ("offered", "the link (0, 1) was not offered"),
        "cbf108de": ("crash", "KeyError: 'too many nodes' (faulty.py, line 18)"),
        "d87e1cc2": ("covered", "the bridge (0, 1) is not covered"),
    },
    "failures": {
        "b53d955a": ("scaling", "after scaling the solver pays 6, not 3"),
        "da317d56": ("hang", "no answer within 2 s"),
        "ee8b3f85": ("hang", "no answer within 0.001 s"),
    },
}


@pytest.fixture
def triage(monkeypatch):
    monkeypatch.chdir(ROOT)
    quick = ("--runs", 1, "--timeout", 60, "--json")
    return lambda folder, solver, *more: run(
        "triage", FILES / folder, "--solver", named(solver), *quick, *more
    )


def text_of(folder, scratch):
    assert run("report", FILES / folder, "-o", scratch / "page.html").code == 0
    return Page.of((scratch / "page.html").read_text()).text


@pytest.mark.parametrize("folder", SAVED)
def test_a_correct_solver_fixes_every_failure_and_promotion_keeps_every_field(
    triage, folder, tmp_path
):
    done = triage(folder, "correct", "--promote", tmp_path)
    assert (done.code, {each["status"] for each in done.json}) == (0, {"fixed"})
    assert {each["id"]: (each["invariant"], each["message"]) for each in done.json} == SAVED[folder]
    for name in SAVED[folder]:
        saved, copy = (
            json.loads((place / f"{name}.failure.json").read_text())
            for place in (FILES / folder, tmp_path)
        )
        kept = saved.keys() - {"replay", "versions"}
        assert {key: copy[key] for key in kept} == {key: saved[key] for key in kept}


@pytest.mark.parametrize(
    ("folder", "solver", "name"),
    [("campaign", "everything", "803c8c78"), ("failures", "swayed_by_scale", "b53d955a")],
)
def test_the_saved_requirement_still_catches_its_fault(triage, folder, solver, name):
    done = triage(folder, solver, "--id", name)
    [replay] = done.json
    assert (done.code, replay["status"], replay["failed_runs"]) == (1, "failing", 1)
    assert replay["message"] == SAVED[folder][name][1]


@pytest.mark.parametrize("folder", SAVED)
def test_the_page_shows_every_failure(folder, tmp_path):
    text = text_of(folder, tmp_path)
    for name, (invariant, message) in SAVED[folder].items():
        assert f"{invariant} {name} {message}" in text


def test_the_page_shows_the_summary_of_each_campaign(tmp_path):
    text = text_of("campaign", tmp_path)
    assert "Draws 60 in 6.9 s, with seed 1" in text
    assert "Worst ratio 2.9091 where at most 2 was demanded" in text
    assert "equal costs 23 38%" in text
    assert "A cover of cost 1, verified" in text
    assert "No failure in 2 draws" in text_of("builtin-campaign", tmp_path)


@pytest.mark.parametrize(("folder", "optima"), [("campaign", [1]), ("builtin-campaign", [1, 2])])
def test_the_certificates_of_a_campaign_verify(folder, optima):
    done = run("verify", FILES / folder, "--json")
    verdicts = [tapcert.verify(each["path"]) for each in done.json]
    assert done.code == 0
    assert sorted((each.cost, each.lower_bound) for each in verdicts) == [(n, n) for n in optima]


def test_a_regression_file_fails_until_the_solver_is_fixed(tmp_path, monkeypatch):
    def use(solver):
        source = f"from tests.fuzzing.solvers import {solver} as augment\n"
        (tmp_path / "my_solver.py").write_text(source)

    monkeypatch.syspath_prepend(tmp_path)
    tests = runpy.run_path(shutil.copy(FILES / "regressions.py.txt", tmp_path / "regressions.py"))
    use("everything")
    with pytest.raises(AssertionError, match="ratio: the solver pays 3 where 1 is enough"):
        tests["test_ratio_803c8c78"]()
    use("correct")
    for name in ("test_ratio_803c8c78", "test_scaling_b53d955a", "test_hang_ee8b3f85"):
        tests[name]()
