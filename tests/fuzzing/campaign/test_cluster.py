"""A campaign on a real Dask scheduler with two workers, all on 127.0.0.1."""

import json
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from tapcert import SolverError
from tapcert.fuzzing.campaign.coordinator import CampaignSettings, run_campaign
from tapcert.fuzzing.campaign.summary import load_summary
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements
from tests.cli.running import COMMAND, run
from tests.fuzzing.helpers import ROOT, eventually, is_alive, named

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, the two workers and the scheduler."""
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
            quiet = subprocess.DEVNULL
            process = psutil.Popen(command, cwd=tmp_path, stdout=quiet, stderr=quiet)
            stack.callback(process.wait)
            stack.callback(lambda: is_alive(process) and process.kill())
            return process

        card = tmp_path / "scheduler.json"
        scheduler = start("scheduler", "--port", 0, "--scheduler-file", card)
        eventually(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        worker = ("worker", address, "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path)
        yield address, [start(*worker), start(*worker)], scheduler


def test_a_campaign_survives_a_killed_worker_and_loses_no_finding(cluster, tmp_path):
    address, workers, _ = cluster
    orphans = []

    def kill_a_worker_during_a_shrink(results):
        busy = [worker for worker in workers if not orphans and worker.children()]
        if busy and results.failures:
            assert load_failures(out), "a finding is on the caller's disk at once"
            orphans.extend(busy[0].children(recursive=True))
            busy[0].kill()

    out = tmp_path / "out"
    requirements = Requirements(Solver("--solver", named("misses_hubs"), str(ROOT)), timeout=60)
    settings = CampaignSettings(
        requirements, out, 40, seed=0, limits=DrawLimits(max_nodes=7), jobs=2, scheduler=address
    )
    results = run_campaign(settings, kill_a_worker_during_a_shrink)

    assert sum(map(is_alive, workers)) == 1
    assert results.summary.examples == 40
    assert [(each.invariant, len(each.instance.nodes)) for each in load_failures(out)] == [
        ("covered", 5)
    ]
    assert orphans
    assert not any(map(is_alive, orphans))
    assert not any(worker.children() for worker in filter(is_alive, workers))


def test_a_property_is_refuted_on_the_workers(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    options = ("--examples", 20, "--seed", 1, "--scheduler", cluster[0], "--out", tmp_path / "out")
    assert run("fuzz", "--property", "tests.fuzzing.properties:is_small", *options).code == 1
    [failure] = load_failures(tmp_path / "out")
    assert (failure.invariant, len(failure.instance.nodes)) == ("property", 5)


def test_a_lost_caller_leaves_no_process_and_a_lost_scheduler_is_exit_2(cluster, tmp_path):
    address, workers, scheduler = cluster
    options = ["--command", "sleep 600", "--timeout", "600", "--scheduler", address, "--jobs", "1"]

    def solvers():
        return [child for worker in workers for child in worker.children()]

    @contextmanager
    def campaign():
        with psutil.Popen(
            [*COMMAND, "fuzz", *options], cwd=tmp_path, stderr=subprocess.PIPE, text=True
        ) as caller:
            try:
                eventually(solvers)
                yield caller
            finally:
                if is_alive(caller):
                    caller.kill()

    with campaign() as caller:
        caller.kill()
    eventually(lambda: not solvers())

    with campaign() as caller:
        scheduler.kill()
        [complaint] = caller.communicate()[1].splitlines()
    assert (caller.returncode, complaint.startswith("tapcert: the cluster failed")) == (2, True)
    assert load_summary(tmp_path / "tapcert-fuzz").outcome == "incomplete"


def test_a_cluster_with_no_worker_is_an_error_and_can_be_interrupted(
    cluster, tmp_path, monkeypatch
):
    address, workers, _ = cluster
    for worker in workers:
        worker.kill()
        worker.wait()
    settings = CampaignSettings(Requirements(None), tmp_path, 5, seed=0, scheduler=address)
    assert run_campaign(settings, interrupted=lambda: True).summary.ended == "it was interrupted"
    monkeypatch.setattr("tapcert.fuzzing.campaign.cluster._NO_WORKER_SECONDS", 0)
    with pytest.raises(SolverError, match="no worker"):
        run_campaign(settings)
    assert load_summary(tmp_path).ended == "an error stopped it"


def test_a_missing_extra_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = run("fuzz", "--scheduler", "tcp://127.0.0.1:8786", "--out", tmp_path)
    assert (done.code, "tapcert[dask]" in done.errors) == (2, True)
