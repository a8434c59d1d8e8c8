"""The local search in its own process, beside the search for bounds."""

import json
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import psutil
import pytest

import tapcert
from benchmarks import families
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import NEVER, Deadline
from tapcert.search.compiled import compiling
from tapcert.search.incumbent import Incumbent
from tapcert.search.local import pacing, process
from tapcert.search.local.pacing import PacedDeadline
from tests.cli.running import signalled, started
from tests.problems import TRIANGLE, generated, problem_of

MATCHING = generated("matching", 901)  # Its optimum is 400.


def first_incumbent(goal=lambda cost: cost):
    problem = problem_of(MATCHING)
    return Incumbent(problem, cover_by_up_links(problem).links, goal)


def workers(parent):
    return [child for child in parent.children() if "local.worker" in "".join(child.cmdline())]


def test_the_same_seed_gives_the_same_certificate_whenever_the_worker_starts(monkeypatch):
    monkeypatch.setattr(pacing, "_HEAD_START", 10**6)
    results = []
    for seconds in (0, 10**6):
        monkeypatch.setattr(pacing, "_SECONDS_BEFORE_START", seconds)
        results.append(tapcert.solve(MATCHING, gap=0.02, time_limit=None))
    assert results[0].gap <= Fraction(1, 50)
    assert results[0].certificate == results[1].certificate
    assert not workers(psutil.Process())


def test_a_cover_that_closes_the_gap_ends_whatever_work_is_under_way():
    incumbent = first_incumbent(lambda cost: cost - 10)
    incumbent.offer_bound(400, incumbent.write_proof)
    with PacedDeadline(incumbent, NEVER, 0) as paced:
        paced.spend(10**6)
        assert not paced.expired
        paced.spend(10**8)
        assert (paced.expired, incumbent.cost <= 410) == (True, True)


def test_when_time_is_up_the_best_cover_counts_though_it_is_not_due():
    incumbent, final = first_incumbent(), Deadline()
    with PacedDeadline(incumbent, final, 0) as paced:
        paced._start()
        assert paced._worker.next_report(NEVER).found
        final.expire()
        assert incumbent.cost > 550
    assert incumbent.cost <= 430


def test_a_restart_forgets_the_reports_before_it():
    incumbent, covers = first_incumbent(), []
    worker = process.Worker(incumbent.problem, incumbent.cover, 0)
    try:
        for _ in range(2):
            worker.next_report(NEVER)
            worker.restart(incumbent.cover)
            covers.append(worker.next_report(NEVER).found.cover.tolist())
    finally:
        worker.stop()
    assert covers[0] == covers[1]
    assert len(covers[0]) < incumbent.cost


def test_a_small_solve_starts_no_process(monkeypatch):
    monkeypatch.setattr(pacing, "_SECONDS_BEFORE_START", 10**6)
    monkeypatch.setattr(process, "Worker", lambda *_: pytest.fail("a worker was started"))
    assert tapcert.solve(TRIANGLE).status == "optimal"
    assert tapcert.solve(generated("binary-unit", 1000)).status == "optimal"


@pytest.mark.parametrize(("name", "frozen"), [("atlas", False), ("python-atlas", True)])
def test_a_program_that_embeds_python_is_not_started_again(monkeypatch, name, frozen):
    monkeypatch.setattr(sys, "executable", f"/opt/maps/{name}")
    monkeypatch.setattr(sys, "frozen", frozen, raising=False)
    with (
        pytest.warns(RuntimeWarning, match="without its local search.*atlas"),
        PacedDeadline(first_incumbent(), NEVER, 0) as paced,
    ):
        paced.spend(10**9)


def test_a_process_that_may_start_no_thread_goes_on_without_a_worker(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    children = psutil.Process().children()
    with (
        pytest.warns(RuntimeWarning, match="without its local search: can't start new thread"),
        PacedDeadline(first_incumbent(), NEVER, 0) as paced,
    ):
        paced.spend(10**9)
    assert psutil.Process().children() == children


def test_a_worker_that_fails_is_named_and_holds_nothing_up(monkeypatch, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('a broken install')")
    monkeypatch.syspath_prepend(tmp_path)
    incumbent = first_incumbent()
    with (
        pytest.warns(RuntimeWarning, match="a broken install"),
        PacedDeadline(incumbent, NEVER, 0) as paced,
    ):
        paced.spend(10**12)
    assert incumbent.cost <= 430


def test_a_worker_that_dies_is_named():
    paced = PacedDeadline(first_incumbent(), NEVER, 0)
    paced._start()
    paced._worker._process.kill()
    with pytest.warns(RuntimeWarning, match="ended with status -9"), paced:
        paced.spend(10**12)


def test_a_worker_is_heard_despite_a_noisy_start_and_a_path_that_is_no_text(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('Tracing', end='', flush=True)")
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path, tmp_path])
    incumbent = first_incumbent()
    worker = process.Worker(incumbent.problem, incumbent.cover, 0)
    try:
        assert worker.next_report(Deadline(60)).found.cost < incumbent.cost
    finally:
        worker.stop()


STOPPED_WHILE_SENDING = """
import signal
from tapcert.search.local import process
from tests.problems import generated, problem_of

signal.signal(signal.SIGPIPE, signal.SIG_DFL)
process.pickle.dump = lambda value, pipe: (worker.kill(), worker.wait(), pipe.write(bytes(10**6)))
popen = process.subprocess.Popen
process.subprocess.Popen = lambda *a, **k: globals().setdefault("worker", popen(*a, **k))
process.Worker(problem_of(generated("comb", 10)), [], 0)._thread.join()
"""


def test_a_broken_pipe_does_not_kill_a_caller_that_made_it_fatal():
    assert subprocess.run([sys.executable, "-c", STOPPED_WHILE_SENDING]).returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_writes_the_certificate_and_ends_the_worker(number, tmp_path):
    (tmp_path / "net.json").write_text(json.dumps(families.instance("matching", 5000, 0)))
    with started("solve", "net.json", "--time-limit", "inf", folder=tmp_path) as command:
        while command.poll() is None and not (running := workers(command)):
            pass
        done = signalled(command, number)
    assert done.code == 0
    assert tapcert.verify(tmp_path / "net.cert.json")
    assert not running[0].is_running()


def test_a_worker_ends_when_nobody_is_left_to_hear_it():
    command = [sys.executable, "-m", "tapcert.search.local.worker"]
    assert subprocess.run(command, input=b"", capture_output=True).returncode == 0


def test_a_loop_is_compiled_where_nothing_can_be_cached():
    """Numba finds no place for the cache of a function without a file."""
    scope, values = {}, bytearray(1)
    exec("def set_to_seven(values):\n    values[0] = 7", scope)
    compiling.run_compiled(scope["set_to_seven"], values)
    assert values[0] == 7
