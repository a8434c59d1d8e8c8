"""`tapcert worst-case` with real workers. Each search ends by a target, a signal or a failure."""

import json
import shlex
import signal
from fractions import Fraction
from pathlib import Path

import pytest
from distributed import LocalCluster

from tapcert import read, solve
from tapcert.fuzzing.failures.folder import load_failures
from tests.cli.running import run, signalled, started
from tests.fuzzing.helpers import ROOT, named

ENDLESS = ("--time-limit", "inf", "--seed", 1, "--jobs", 1)
LOOPBACK = {
    "host": "127.0.0.1",
    "protocol": "tcp",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}


@pytest.fixture
def search(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    return lambda *arguments: run("worst-case", *ENDLESS, "--out", tmp_path / "out", *arguments)


def proved_optimum(fields):
    """The optimum, once the verifier has tied the certificate to the instance's file."""
    assert json.loads(Path(fields["path"]).read_text()) == fields["instance"]
    [verdict] = run("verify", fields["certificate"], "--instance", fields["path"], "--json").json
    assert (verdict["optimal"], verdict["instance_checked"]) == (True, True)
    return Fraction(verdict["cost"])


def test_a_cluster_finds_a_gap_and_shrinks_it_and_the_proof_is_saved(search, tmp_path):
    with LocalCluster(
        n_workers=1, processes=False, local_directory=tmp_path, **LOOPBACK
    ) as cluster:
        options = ("--max-nodes", 5, "--target", "4/3", "--scheduler", cluster.scheduler_address)
        done = search("cut-gap", *options, "--json")
    fields = done.json
    assert (done.code, fields["value"], fields["minimal"]) == (0, "4/3", True)
    assert [len(fields["instance"][part]) for part in ("edges", "links")] == [3, 3]
    assert (proved_optimum(fields), len(list((tmp_path / "out").iterdir()))) == (2, 2)
    assert "instance" in done.errors, "a log shows progress too"


def test_an_answer_that_is_no_cover_is_shrunk_and_saved(search, tmp_path):
    solver = ("--solver", named("misses_hubs"), "--timeout", 600)
    done = search("ratio", *solver, "--max-nodes", 6)
    [failure] = load_failures(tmp_path / "out")
    assert (done.code, failure.invariant, len(failure.instance.nodes)) == (1, "covered", 5)
    assert f"FAILED covered [{failure.id}]" in done.output
    assert failure.replay.endswith(f"--solver {solver[1]}")


@pytest.mark.parametrize(
    ("solver", "limits", "invariant", "nodes"),
    [
        ("hangs_past_four_nodes", ("--max-nodes", 5, "--timeout", 1), "hang", 5),
        ("raising", ("--max-nodes", 4, "--timeout", 600), "crash", 3),
        ("segfaulting", ("--max-nodes", 3, "--timeout", 600), "crash", 3),
    ],
)
def test_a_hang_or_a_crash_ends_the_search_and_can_be_replayed(
    search, tmp_path, solver, limits, invariant, nodes
):
    done = search("ratio", "--solver", named(solver), *limits, "--json")
    [failure] = load_failures(tmp_path / "out")
    assert (done.code, done.json["ended"]) == (1, "a failure was found")
    assert [each["id"] for each in done.json["failures"]] == [failure.id]
    assert (failure.invariant, len(failure.instance.nodes)) == (invariant, nodes)
    assert (done.json["value"] is None) == (invariant == "crash")
    replay = run(*shlex.split(failure.replay)[1:], "--runs", 1, "--json")
    assert (replay.code, replay.json[0]["status"]) == (1, "failing")


def test_a_signal_keeps_the_best(tmp_path):
    arguments = ("worst-case", "ratio", "--method", "two-approx", "--max-nodes", 5, *ENDLESS)
    with started(*arguments, "--out", tmp_path, "--json", folder=tmp_path) as process:
        assert "best" in process.stderr.readline()
        done = signalled(process, signal.SIGTERM)
    fields = done.json
    assert (done.code, fields["ended"]) == (0, "it was interrupted")
    paid = solve(read(fields["path"]), method="two-approx").cost
    assert paid / proved_optimum(fields) == Fraction(fields["value"])


def test_a_limit_too_short_for_anything_still_gives_a_result(search):
    solver = ("--solver", named("everything"), "--timeout", 600)
    done = search("ratio", *solver, "--max-nodes", 3, "--time-limit", 0.001)
    assert done.output.startswith(f"Highest ratio of {solver[1]} found: 1\n")
    assert "cost 1, optimum 1" in done.output
    assert "proved" not in done.output, "nothing is proved of a named solver"
    assert (done.code, done.output.endswith("the time was up.\n")) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["gap"], "choose from ratio, cut-gap, odd-gap, wide-gap"),
        (["cut-gap", "--method", "rewire"], "--method is only for `ratio`"),
        (["odd-gap", "--command", "true"], "--command is only for `ratio`"),
        (["ratio", "--method", "best"], "unknown method 'best'"),
        (["ratio", "--method", "auto", "--solver", "a:b"], "either --method or --solver"),
        (["ratio", "--solver", "no_such_module:f"], "cannot import"),
        (["ratio", "--max-nodes", 33], "from 3 to 32"),
        (["ratio", "--jobs", 0], "jobs must be"),
        (["ratio", "--time-limit", "nan"], "positive number of seconds"),
        (["ratio", "--target", "high"], "the target must be a number"),
        (["ratio", "--out", "README.md"], "cannot create the folder"),
    ],
)
def test_bad_options_name_their_cause(search, arguments, cause):
    done = search(*arguments)
    assert (done.code, cause in done.errors, done.output) == (2, True, "")
