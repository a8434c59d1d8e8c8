"""A campaign that did not do its work never reads as a pass, in any of its outputs."""

import json
import signal
from contextlib import contextmanager
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from tapcert.fuzzing.campaign import coordinator, workers
from tapcert.fuzzing.campaign.summary import Summary, save_summary
from tapcert.fuzzing.isolation.sandbox import ProcessDiedError
from tests.cli.running import run, signalled, started
from tests.fuzzing.helpers import ROOT, eventually, named

STALLING = ("--solver", named("stalls"), "--timeout", 600, "--max-nodes", 6, "--examples", 50)

after_some_draws = pytest.mark.parametrize("draws", [0, 3])


@pytest.fixture
def outputs(tmp_path, monkeypatch):
    """The options that write into a folder where an earlier campaign passed."""
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("STALL_FILE", str(tmp_path / "stalled"))
    save_summary(tmp_path, Summary(None, None, 0, examples=9, ended="every example was drawn"))
    (tmp_path / "junit.xml").write_text("<testsuites><testcase name='every check'/></testsuites>")
    return "--seed", 1, "--out", tmp_path, "--junit", tmp_path / "junit.xml"


def saved(folder):
    return json.loads((folder / "campaign.json").read_text())


def junit(folder):
    cases = ElementTree.parse(folder / "junit.xml").iter("testcase")
    return {case.get("name"): case[0].tag if len(case) else "passed" for case in cases}


@contextmanager
def stalled_after(draws, folder, monkeypatch, *options):
    monkeypatch.setenv("ANSWERS", str(draws))
    with started("fuzz", *STALLING, *options, folder=ROOT) as process:
        eventually((folder / "stalled").exists)
        eventually(lambda: not draws or saved(folder)["seed"] == 1)
        yield process


@after_some_draws
def test_sigterm_is_an_error(outputs, tmp_path, monkeypatch, draws):
    with stalled_after(draws, tmp_path, monkeypatch, *outputs, "--json") as process:
        done = signalled(process, signal.SIGTERM)
    assert (done.code, junit(tmp_path)) == (130, {"every check": "error"})
    for fields in done.json, saved(tmp_path):
        assert (fields["outcome"], fields["ended"]) == ("incomplete", "it was interrupted")
        assert min(draws, 1) <= fields["examples"] <= draws


def test_ctrl_c_is_the_last_line_of_the_text(outputs, tmp_path, monkeypatch):
    with stalled_after(0, tmp_path, monkeypatch, *outputs) as process:
        done = signalled(process, signal.SIGINT)
    assert (done.code, junit(tmp_path)) == (130, {"every check": "error"})
    assert done.output.endswith("INCOMPLETE: it was interrupted after 0 of 50 draws.\n")


def test_a_campaign_that_is_killed_outright_leaves_no_pass(outputs, tmp_path, monkeypatch):
    with stalled_after(3, tmp_path, monkeypatch, *outputs) as process:
        signalled(process, signal.SIGKILL)
    assert junit(tmp_path) == {"every check": "error"}
    fields = saved(tmp_path)
    assert (fields["outcome"], fields["ended"]) == ("incomplete", "it did not finish")


@after_some_draws
def test_a_time_limit_before_the_last_draw_is_a_skip(outputs, tmp_path, monkeypatch, draws):
    record = coordinator._Campaign._record_messages

    def until_the_solver_stalls(campaign, pool):
        record(campaign, pool)
        if campaign.results.summary.examples == draws:
            campaign._deadline.expire()

    monkeypatch.setenv("ANSWERS", str(draws))
    monkeypatch.setattr(coordinator._Campaign, "_record_messages", until_the_solver_stalls)
    done = run("fuzz", *STALLING, *outputs, "--time-limit", 600)
    assert (done.code, junit(tmp_path)) == (0, {"every check": "skipped"})
    assert done.output.endswith(
        f"INCOMPLETE: the time limit was reached after {draws} of 50 draws.\n"
    )
    assert saved(tmp_path)["outcome"] == "incomplete"


def test_a_time_limit_alone_passes_nothing_without_a_draw(outputs, tmp_path):
    options = ("--command", "sleep 600", "--timeout", 600, "--time-limit", 0.2, "--json")
    fields = run("fuzz", *options, *outputs).json
    assert (fields["examples"], fields["ended"]) == (0, "the time limit was reached")
    assert (fields["outcome"], junit(tmp_path)) == ("incomplete", {"every check": "skipped"})


@after_some_draws
def test_lost_workers_are_an_error(outputs, tmp_path, monkeypatch, draws):
    relay = workers._relay

    def die_after_the_draws(shard, *channels):
        if draws:
            relay(replace(shard, examples=draws), *channels)
        raise ProcessDiedError("killed by SIGKILL")

    monkeypatch.setattr(workers, "_ATTEMPTS", 1)
    monkeypatch.setattr(workers, "_relay", die_after_the_draws)
    done = run("fuzz", "--solver", named("correct"), "--timeout", 600, *outputs, "--json")
    assert (done.code, done.output, junit(tmp_path)) == (2, "", {"every check": "error"})
    assert "a worker died" in done.errors
    assert (saved(tmp_path)["outcome"], saved(tmp_path)["examples"]) == ("incomplete", draws)


def test_a_check_that_no_draw_reached_is_skipped(outputs, tmp_path):
    done = run("fuzz", "--examples", 1, "--max-nodes", 3, *outputs)
    unreached = saved(tmp_path)["unreached"]
    assert (done.code, saved(tmp_path)["outcome"]) == (0, "passed")
    assert unreached, "a tree of three nodes is too small for some of the paper's lemmas"
    assert not {*unreached} & {"certificate", *saved(tmp_path)["slacks"]}
    skipped = dict.fromkeys(unreached, "skipped")
    assert junit(tmp_path) == {"every check that a draw reached": "passed", **skipped}
    assert f"No draw reached these checks: {', '.join(unreached)}\n" in done.output


def test_draws_that_lack_a_reference_are_counted(outputs, tmp_path):
    """Two different costs of this size are past python-mip, so the oracle has no check."""
    costs = "--weighted", "--min-cost", 10**12, "--max-cost", 10**13
    done = run("fuzz", "--examples", 30, "--max-nodes", 5, "--seed", 1, *costs, *outputs)
    draws = (json.loads(path.read_text()) for path in tmp_path.rglob("*.cert.json"))
    count = sum(len({link[2] for link in draw["instance"]["links"]}) > 1 for draw in draws)
    assert (done.code, saved(tmp_path)["skipped"]) == (0, {"oracle": count})
    assert f"for want of an independent reference: oracle on {count} draws.\n" in done.output
