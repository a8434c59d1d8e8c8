"""`tapcert fuzz`, from the command line to the files that it leaves."""

import shutil
import signal
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from tapcert import verify
from tapcert.fuzzing.campaign.summary import load_summary
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.invariants.cases import CASES
from tests.cli.running import run, signalled, started
from tests.fuzzing.helpers import NETWORKX, ROOT, VERSION_1, eventually, is_alive, named

PATIENT = ("--timeout", 60)


@pytest.fixture
def fuzz(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    return lambda *options: run("fuzz", "--seed", 1, "--out", tmp_path, *options)


@pytest.fixture
def running(tmp_path):
    """An endless campaign that has saved its first finding, and the processes under it."""
    options = ["--solver", named("misses_hubs"), "--time-limit", "600", "--timeout", "60"]
    with started(
        "fuzz", *options, "--seed", 1, "--out", tmp_path, "--json", folder=ROOT
    ) as process:
        eventually(lambda: load_failures(tmp_path))
        yield process, process.children(recursive=True)


def sizes(done):
    return [
        (each["invariant"], len(each["instance"]["edges"]) + 1) for each in done.json["failures"]
    ]


def test_both_faults_of_networkx_are_found_from_random_draws(fuzz, tmp_path):
    junit = tmp_path / "junit.xml"
    options = ("--solver", NETWORKX, "--weighted", "--ratio", 2, *PATIENT)
    done = fuzz(*options, "--examples", 200, "--max-nodes", 12, "--junit", junit, "--json")
    assert (done.code, done.json["examples"]) == (1, 200)
    (crash, crash_nodes), (ratio, ratio_nodes) = sizes(done)
    assert (crash, ratio) == ("crash", "ratio")
    assert max(crash_nodes, ratio_nodes) <= 7
    saved = load_failures(tmp_path)
    assert [each["path"] for each in done.json["failures"]] == [str(each.path) for each in saved]
    assert "NetworkXUnfeasible" in saved[0].message
    assert saved[1].comparison.left > 2 * verify(done.json["failures"][1]["certificate"]).cost
    assert [case.get("type") for case in ElementTree.parse(junit).iter("failure")] == [crash, ratio]


def test_a_correct_solver_passes_on_two_jobs_and_old_failures_stay(fuzz, tmp_path):
    shutil.copytree(VERSION_1, tmp_path, dirs_exist_ok=True)
    draws = ("--weighted", "--parallel-links", "--min-cost", 0, "--examples", 61, "--jobs", 2)
    done = fuzz("--solver", named("correct"), "--ratio", 2, *draws, *PATIENT)
    assert done.code == 0
    assert "61 draws" in done.output
    assert done.output.endswith("No failure.\n")
    summary = load_summary(tmp_path)
    assert (sum(summary.ratios.values()), summary.failures) == (61, [])
    assert 1 < summary.worst_ratio <= 2
    assert len(load_failures(tmp_path)) == 2


def test_saved_failures_are_replayed_first_if_the_limits_admit_them(fuzz, tmp_path):
    shutil.copytree(VERSION_1, tmp_path, dirs_exist_ok=True)
    options = ("--solver", NETWORKX, "--ratio", 2, *PATIENT)
    done = fuzz(*options, "--examples", 0, "--shrink-time", 0.001)
    assert done.code == 1
    assert "FAILED crash [2ad7db29]" in done.output
    assert "FAILED ratio" not in done.output, "that case has costs, and these draws have none"
    assert "shrinking was cut short" in done.output
    assert len(load_failures(tmp_path)) == 2


def test_a_hang_is_shrunk_and_ends_the_campaign(fuzz):
    done = fuzz(
        "--solver", named("hangs_past_four_nodes"), "--max-nodes", 6, "--timeout", 1, "--json"
    )
    assert (done.code, sizes(done)) == (1, [("hang", 5)])
    assert done.json["examples"] < 100
    assert "hangs" in done.json["ended"]


def test_a_solvers_message_cannot_drive_the_terminal_or_break_the_xml(fuzz, tmp_path):
    junit = tmp_path / "junit.xml"
    done = fuzz("--solver", named("raising"), "--fail-fast", "--junit", junit, *PATIENT)
    assert (done.code, "\x1b" in done.output, "--fail-fast" in done.output) == (1, False, True)
    assert "<lost>" in ElementTree.parse(junit).find(".//failure").get("message")


def test_our_own_methods_leave_a_certificate_for_each_draw(fuzz, tmp_path):
    done = fuzz("--examples", 5, "--json")
    assert (done.code, done.json["examples"], done.json["failures"]) == (0, 5, [])
    assert tuple(done.json["cases"]) == CASES
    assert min(map(Fraction, done.json["slacks"].values())) >= 0
    assert [bool(verify(path)) for path in (tmp_path / "draws").iterdir()] == [True] * 5


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["ctrl_c", "sigterm"])
def test_a_signal_reports_what_was_found(running, tmp_path, number):
    process, below = running
    done = signalled(process, number)
    result = done.json
    assert (done.code, result["ended"], result["outcome"]) == (1, "it was interrupted", "failed")
    assert [each["id"] for each in result["failures"]] == load_summary(tmp_path).failures != []
    assert not any(map(is_alive, below))


def test_a_killed_worker_is_replaced_and_a_killed_campaign_leaves_no_process(running, tmp_path):
    process, below = running
    below[0].children()[0].kill()
    eventually(lambda: not any(map(is_alive, below)))
    replaced = eventually(lambda: len(found := process.children(recursive=True)) == 4 and found)
    process.kill()
    eventually(lambda: not any(map(is_alive, replaced)))
    assert [failure.invariant for failure in load_failures(tmp_path)] == ["covered"]


def test_people_read_decimals_where_files_keep_fractions(fuzz, tmp_path):
    options = ("--solver", named("everything"), "--ratio", "3/2", *PATIENT)
    done = fuzz(*options, "--max-nodes", 5, "--fail-fast")
    assert "which is over 1.5 times that" in done.output
    assert "over 1.5 times" in run("triage", tmp_path, *options, "--runs", 1).output
    [replay] = run("triage", tmp_path, *options, "--runs", 1, "--json").json
    assert "over 3/2 times" in replay["message"]
    assert "over 3/2 times" in load_failures(tmp_path)[0].message


@pytest.mark.parametrize(
    ("options", "named_cause"),
    [
        (["--solver", "no_such_module:solve"], "No module named 'no_such_module'"),
        (["--command", "./no-such-program"], "cannot run the command"),
        (["--solver", "solve"], "MODULE:FUNCTION"),
        (["--solver", "./mine.py:solve"], "MODULE:FUNCTION"),
        (["--solver", "a:b", "--command", "c"], "not both"),
        (["--ratio", "0.5"], "at least 1"),
        (["--solver", "a:b", "--also", "shuffling"], "choose from renaming"),
        (["--timeout", "nan"], "timeout"),
        (["--max-cost", 9], "--weighted"),
        (["--max-nodes", 2], "max nodes"),
        (["--max-nodes", 25], "at most 24 nodes"),
        (["--examples", -1], "examples"),
        (["--jobs", 0], "jobs"),
        (["--junit", "no/such/folder.xml"], "does not exist"),
        (["--out", "pyproject.toml"], "cannot create the folder"),
    ],
)
def test_bad_usage_is_exit_2_and_no_finding(fuzz, tmp_path, options, named_cause):
    done = fuzz(*options, "--json")
    assert (done.code, done.output, list(tmp_path.iterdir())) == (2, "", [])
    assert named_cause in done.errors
