"""`tapcert triage`, mostly on failures of NetworkX that were saved in format version 1."""

import json
import shutil
import signal
from xml.etree import ElementTree

import pytest

from tapcert.fuzzing.failures.folder import load_failures, save_violation
from tapcert.invariants.audit import Violation
from tests.cli.running import run, signalled, started
from tests.fuzzing.helpers import NETWORKX, ROOT, VERSION_1, eventually, named, path_of

CRASH, RATIO = "2ad7db29", "803c8c78"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    return shutil.copytree(VERSION_1, tmp_path / "saved")


def edit(folder, name, **changes):
    path = folder / f"{name}.failure.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("solver", "code", "status"),
    [
        (named("correct"), 0, "fixed"),
        (named("every_other_call"), 1, "flaky"),
        (named("nothing"), 1, "failing"),
    ],
)
def test_each_case_is_marked_and_nothing_is_changed(folder, tmp_path, solver, code, status):
    junit = tmp_path / "junit.xml"
    done = run("triage", folder, "--solver", solver, "--junit", junit, "--json")
    assert done.code == code
    assert [(each["path"], each["invariant"], each["status"]) for each in done.json] == [
        (str(folder / f"{CRASH}.failure.json"), "crash", status),
        (str(folder / f"{RATIO}.failure.json"), "ratio", status),
    ]
    assert contents(folder) == contents(VERSION_1)
    suite = ElementTree.parse(junit).find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", str(2 * code))


def test_the_saved_ratio_holds_unless_another_is_given(folder):
    wasteful = ("triage", folder, "--id", RATIO, "--solver", named("everything"))
    done = run(*wasteful)
    assert (done.code, done.output.split()[:3]) == (1, ["ratio", "failing", RATIO])
    assert run(*wasteful, "--ratio", 10).output.endswith("1 fixed\n")


def test_only_the_command_line_chooses_the_solver(folder, tmp_path):
    command = f"touch {tmp_path / 'ran'}"
    edit(folder, CRASH, solver=command, replay=command)
    done = run("triage", folder)
    assert (done.code, "--solver or --command" in done.errors) == (2, True)
    assert run("triage", folder, "--command", "echo []", "--runs", 1).code == 1
    assert not (tmp_path / "ran").exists()


def test_a_violation_saved_by_pytest_replays_with_no_solver_named(tmp_path):
    save_violation(tmp_path, path_of(4), Violation("feasibility", "it was wrong"), seed=3)
    done = run("triage", tmp_path, "--json")
    assert (done.code, [each["status"] for each in done.json]) == (0, ["fixed"])


def test_a_printed_case_fails_until_the_solver_is_fixed(folder):
    edit(folder, RATIO, invariant="ratio():\n  raise SystemExit #")

    def case(solver):
        scope = {}
        exec(run("triage", folder, "--id", RATIO, "--solver", solver, "--pytest").output, scope)
        return scope[f"test_ratio_raise_SystemExit_{RATIO}"]

    case(named("correct"))()
    with pytest.raises(AssertionError, match="ratio: the solver pays"):
        case(named("everything"))()


def test_promotion_copies_a_case_once_with_its_certificate(folder, tmp_path):
    kept = tmp_path / "regressions"
    for _ in range(2):
        done = run("triage", folder, "--id", RATIO, "--command", "false", "--promote", kept)
    assert "promoted" in done.errors
    [copy] = load_failures(kept)
    assert (copy.instance, copy.solver) == (load_failures(folder)[1].instance, NETWORKX)
    assert copy.replay == f"tapcert triage {kept} --id {RATIO} --command false"
    assert run("verify", kept).code == 0
    assert contents(folder) == contents(VERSION_1)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        (["--solver", "no_such_module:solve"], 125),
        (["--no-such-flag"], 125),
        (["--command", "false"], 1),
    ],
)
def test_bisect_skips_what_cannot_be_judged(folder, options, code):
    assert run("triage", folder, "--bisect", *options).code == code


def test_an_empty_folder_passes_but_marks_no_commit_good(tmp_path):
    assert run("triage", tmp_path, "--json").json == []
    assert run("triage", tmp_path, "--bisect").code == 125


def test_an_empty_folder_is_a_skip_in_junit(tmp_path):
    run("triage", tmp_path, "--junit", tmp_path / "junit.xml")
    [case] = ElementTree.parse(tmp_path / "junit.xml").iter("testcase")
    assert [reason.tag for reason in case] == ["skipped"]


@pytest.mark.parametrize(
    ("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)], ids=["ctrl_c", "sigterm"]
)
def test_a_signal_leaves_the_cases_to_come_unjudged(folder, tmp_path, monkeypatch, number, code):
    junit, stalled = tmp_path / "junit.xml", tmp_path / "stalled"
    monkeypatch.setenv("STALL_FILE", str(stalled))
    monkeypatch.setenv("ANSWERS", "1")
    options = ("--solver", named("stalls"), "--runs", 1, "--timeout", 600, "--junit", junit)
    with started("triage", folder, *options, folder=ROOT) as process:
        eventually(stalled.exists)
        done = signalled(process, number)
    assert (done.code, done.errors.strip()) == (code, "")
    assert done.output.endswith("INCOMPLETE: it was interrupted, with 1 fixed, 1 unjudged\n")
    cases = ElementTree.parse(junit).iter("testcase")
    assert [[reason.tag for reason in case] for case in cases] == [[], ["error"]]


def test_bad_input_is_named(folder):
    def refusal(*arguments):
        done = run("triage", *arguments, "--solver", named("correct"))
        assert done.code == 2
        return done.errors

    assert "does not exist" in refusal(folder / "missing")
    assert f"did you mean {folder}" in refusal(folder.parent)
    assert "no failure with the id 'abc'" in refusal(folder, "--id", "abc")
    edit(folder, RATIO, ratio=None)
    assert "give --ratio" in refusal(folder)
    edit(folder, CRASH, instance={"edges": [[0, 1], [1, 2], [2, 3]], "links": [[0, 2]]})
    assert "covers the bridge (2, 3)" in refusal(folder)
