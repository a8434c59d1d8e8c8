"""A signal that asks `tapcert` to stop loses no finished work."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import tapcert
from benchmarks import families
from tapcert import cli
from tapcert.__main__ import main
from tapcert.api import solving
from tapcert.methods import two_approx
from tapcert.model import stopping
from tapcert.search import prover
from tests.cli.running import handling, in_the_foreground, run, signalled, started
from tests.problems import TRIANGLE

EXIT_CODES = {signal.SIGINT: 130, signal.SIGTERM: 143, signal.SIGHUP: 129}
METHODS = ("auto", "rewire", "reduce", "mip", "two-approx")
INPUTS = ["net.json", "plan.csv"]
SOLVE, CERTIFY = ("solve", "net.json"), ("certify", "net.json", "--plan", "plan.csv")

each_signal = pytest.mark.parametrize("number", EXIT_CODES, ids=["ctrl_c", "sigterm", "sighup"])
each_command = pytest.mark.parametrize("command", [SOLVE, CERTIFY], ids=["solve", "certify"])


@pytest.fixture(autouse=True)
def _beside_a_star_and_a_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    star = {"edges": [[0, 1], [0, 2], [0, 3]], "links": [[1, 2], [1, 3], [2, 3]]}
    Path("net.json").write_text(json.dumps(star))
    Path("plan.csv").write_text("u,v\n1,2\n1,3\n2,3\n")


@pytest.fixture(autouse=True)
def _every_signal_is_fatal_unless_tapcert_hears_it():
    def fail(number, _):
        pytest.fail(f"signal {number} would have killed the command")

    with handling(signal.SIGTERM, fail), handling(signal.SIGHUP, fail):
        yield


def files():
    return sorted(path.name for path in Path().iterdir())


def signal_before(monkeypatch, owner, name, *numbers):
    original = getattr(owner, name)

    def interrupted(*arguments):
        for number in numbers:
            signal.raise_signal(number)
        return original(*arguments)

    monkeypatch.setattr(owner, name, interrupted)


def patched_command(patch):
    return [sys.executable, "-c", f"{patch}\nfrom tapcert.__main__ import main\nmain()"]


@each_signal
def test_a_signal_with_no_answer_yet_exits_quietly(monkeypatch, number):
    signal_before(monkeypatch, two_approx, "run", number)
    done = run(*SOLVE, "--method", "two-approx")
    assert (done.code, done.errors.strip(), files()) == (EXIT_CODES[number], "", INPUTS)
    assert "3 bridges" in done.output, "what was read comes before the search"
    assert "net.cert.json" not in done.output


@each_signal
def test_a_signal_while_the_command_loads_is_as_quiet(monkeypatch, number):
    monkeypatch.setattr("atexit.register", lambda _: None)
    monkeypatch.setattr(cli, "main", lambda _: signal.raise_signal(number))
    with in_the_foreground(), pytest.raises(SystemExit, match=str(EXIT_CODES[number])):
        main()


@each_signal
@pytest.mark.parametrize(
    "command",
    [CERTIFY, *[(*SOLVE, "--method", method) for method in METHODS[:-1]]],
    ids=["certify", *METHODS[:-1]],
)
def test_a_signal_ends_the_search_for_a_proof_and_keeps_the_plan(monkeypatch, command, number):
    ended = []

    def search_until_told(incumbent, deadline, *_):
        signal.raise_signal(number)
        ended.append(deadline.expired)

    monkeypatch.setattr("tapcert.methods.auto.search", search_until_told)
    monkeypatch.setattr(prover, "search", search_until_told)
    done = run(*command, "-o", "out.json", "--json")
    assert (done.code, ended, files()) == (0, [True], ["net.json", "out.json", "plan.csv"])
    verdict = tapcert.verify("out.json", instance="net.json")
    assert (verdict.valid, verdict.cost) == (True, Fraction(done.json["cost"]))
    assert verdict.lower_bound <= 2


@each_command
def test_sigterm_before_the_search_has_loaded_still_gives_the_first_answer(monkeypatch, command):
    signal_before(monkeypatch, solving, "_run", signal.SIGTERM)
    monkeypatch.setattr(prover, "CuttingPlaneLoop", lambda *_: pytest.fail("it searched on"))
    assert run(*command, "-o", "out.json").code == 0
    assert tapcert.verify("out.json").valid


@each_signal
@pytest.mark.parametrize("method", METHODS)
def test_it_takes_a_second_signal_to_give_up_a_finished_answer(monkeypatch, method, number):
    monkeypatch.setattr(stopping, "_ECHO_SECONDS", 0)
    signal_before(monkeypatch, solving, "verify_document", number)
    assert run(*SOLVE, "--method", method).code == 0
    assert tapcert.verify("net.cert.json").valid
    Path("net.cert.json").unlink()
    signal_before(monkeypatch, solving, "verify_document", number)
    assert (run(*SOLVE, "--method", method).code, files()) == (EXIT_CODES[number], INPUTS)


def test_sigterm_sent_twice_at_once_as_by_timeout_counts_once(monkeypatch):
    monkeypatch.setattr(stopping.time, "monotonic", lambda: 0.0)
    signal_before(monkeypatch, solving, "verify_document", signal.SIGTERM, signal.SIGTERM)
    assert run(*SOLVE).code == 0


@each_command
def test_giving_up_during_the_write_leaves_the_earlier_file_and_no_other(monkeypatch, command):
    Path("out.json").write_text("earlier")
    signal_before(monkeypatch, os, "fsync", signal.SIGTERM, signal.SIGINT)
    assert run(*command, "-o", "out.json").code == 130
    assert (files(), Path("out.json").read_text()) == (sorted([*INPUTS, "out.json"]), "earlier")


def test_a_signal_that_was_ignored_as_under_nohup_stays_ignored(monkeypatch):
    signal_before(monkeypatch, two_approx, "run", signal.SIGHUP)
    with handling(signal.SIGHUP, signal.SIG_IGN):
        assert run(*SOLVE, "--method", "two-approx").code == 0


ENDLESS_SEARCH = """
import sys, time
from tapcert.methods import auto

def search(incumbent, deadline, seed):
    print("searching", file=sys.stderr, flush=True)
    while not deadline.expired:
        time.sleep(0.01)

auto.search = search
"""


@each_command
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["ctrl_c", "sigterm"])
def test_a_signal_from_another_process_leaves_a_certificate(command, number):
    options = ("-o", "out.json", "--time-limit", "inf")
    with started(
        *command, *options, folder=".", command=patched_command(ENDLESS_SEARCH)
    ) as process:
        assert process.stderr.readline() == "searching\n"
        done = signalled(process, number)
    assert (done.code, done.errors, tapcert.verify("out.json").valid) == (0, "", True)


SIGNAL_AT_EXIT = """
import atexit, signal
atexit.register(signal.raise_signal, signal.SIGTERM)
"""


def test_a_signal_after_the_work_is_done_changes_no_exit_code():
    with started(*SOLVE, folder=".", command=patched_command(SIGNAL_AT_EXIT)) as process:
        process.communicate()
    assert process.returncode == 0


# With every signal blocked in its thread, this sleep is as deaf as a solver's own code.
DEAF_SOLVER = """
import signal, sys, time
import highspy, mip

def deaf(*arguments, **options):
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    print("solving", file=sys.stderr, flush=True)
    time.sleep(600)

highspy.Highs.run = mip.Model.optimize = deaf
"""


@pytest.mark.parametrize("method", ["mip", "rewire"])
def test_sigterm_does_not_wait_for_a_solver_that_has_no_answer(method):
    command = patched_command(DEAF_SOLVER)
    with started(*SOLVE, "--method", method, folder=".", command=command) as process:
        assert process.stderr.readline() == "solving\n"
        done = signalled(process, signal.SIGTERM)
    assert (done.code, done.errors, files()) == (143, "", INPUTS)


# This run ends only when it is told to, and the handler of a signal runs only after it.
ENDLESS_PIVOTS = """
import signal, sys, time
import highspy

def run(highs):
    highspy.Highs.run = real
    handler = signal.signal(signal.SIGTERM, lambda *_: None)
    print("solving", file=sys.stderr, flush=True)
    while highs.getOptionValue("time_limit")[1] > 0:
        time.sleep(0.01)
    signal.signal(signal.SIGTERM, handler)
    handler(signal.SIGTERM, None)

real, highspy.Highs.run = highspy.Highs.run, run
"""


def test_a_signal_ends_a_long_run_of_the_simplex_method():
    Path("net.json").write_text(json.dumps(families.instance("binary-cost", 1500, 0)))
    command = patched_command(ENDLESS_PIVOTS)
    with started(*SOLVE, "--time-limit", "inf", folder=".", command=command) as process:
        assert process.stderr.readline() == "solving\n"
        done = signalled(process, signal.SIGTERM)
    assert (done.code, tapcert.verify("net.cert.json").valid) == (0, True)


def test_the_command_puts_back_the_handlers_that_it_found():
    before = [signal.getsignal(number) for number in EXIT_CODES]
    assert run(*SOLVE, "--method", "rewire").code == 0
    assert [signal.getsignal(number) for number in EXIT_CODES] == before
    assert signal.set_wakeup_fd(-1) == -1


@pytest.mark.parametrize("method", METHODS)
def test_a_library_call_sets_no_handler_and_works_in_any_thread(monkeypatch, method):
    def calls():
        plan = [(1, 2), (1, 3)]
        results = tapcert.solve(TRIANGLE, method=method), tapcert.certify(TRIANGLE, plan=plan)
        return [result.verdict.valid for result in results]

    with monkeypatch.context() as patch, ThreadPoolExecutor(1) as pool:
        for name in "signal", "set_wakeup_fd":
            patch.delattr(signal, name)
        assert calls() == pool.submit(calls).result() == [True, True]


# These bytes hold the handler, the mask and the flags. Python shows only its own handler.
SIGINT_AROUND_CBC = """
import ctypes, signal, tapcert

def action():
    found = ctypes.create_string_buffer(152)
    ctypes.CDLL(None).sigaction(signal.SIGINT, None, found)
    return found[:16], found[136:140]

before = action()
tapcert.solve(tapcert.Instance([(0, 1), (0, 2), (0, 3)], [(1, 2), (1, 3), (2, 3)]), method="mip")
print(action() == before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads Linux's struct sigaction")
def test_cbc_leaves_even_the_flags_of_ctrl_c_as_they_were():
    with in_the_foreground():
        answer = subprocess.check_output([sys.executable, "-c", SIGINT_AROUND_CBC], text=True)
    assert answer == "True\n"
