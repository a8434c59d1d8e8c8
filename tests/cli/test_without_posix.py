"""The commands on a Python that lacks what Windows lacks."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.cli.running import run_process
from tests.fuzzing.helpers import VERSION_1

# Python imports this at start-up, and so does each process that it spawns.
SITECUSTOMIZE = """
import _signal, os, select, signal, socket, sys

for name in "fcntl resource termios tty pty pwd grp syslog readline".split():
    sys.modules[name] = None
for name in (
    "fork forkpty register_at_fork killpg setsid getsid setpgid getpgid getpgrp wait wait3 wait4 "
    "waitid getuid geteuid getgid chown fchown fchmod mkfifo nice sched_getaffinity sysconf "
    "getloadavg pread pwrite sync O_NONBLOCK O_NOFOLLOW O_DIRECTORY"
).split():
    vars(os).pop(name, None)
kept = "SIGABRT SIGFPE SIGILL SIGINT SIGSEGV SIGTERM SIG_DFL SIG_IGN".split()
calls = "alarm pause setitimer siginterrupt pthread_kill pthread_sigmask sigwait".split()
for module in signal, _signal:
    for name in dir(module):
        if name in calls or (name.startswith("SIG") and name not in kept):
            delattr(module, name)
"""


@pytest.fixture
def tapcert(tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text(SITECUSTOMIZE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    star = {"edges": [[0, 1], [0, 2], [0, 3]], "links": [[1, 2], [1, 3], [2, 3]]}
    (tmp_path / "net.json").write_text(json.dumps(star))
    shutil.copytree(VERSION_1, tmp_path / "saved")

    def checked(*arguments, code=0):
        done = run_process(*arguments, folder=tmp_path)
        assert (done.code, "Traceback" in done.errors) == (code, False), done.errors
        return done

    return checked


@pytest.mark.parametrize("method", ["rewire", "reduce", "mip", "two-approx"])
def test_each_method_solves(tapcert, method):
    assert tapcert("solve", "net.json", "--method", method, "--json").json["cost"] in ("2", "3")


def test_a_plan_is_made_certified_verified_exported_and_drawn(tapcert, tmp_path):
    assert tapcert("solve", "net.json", "--csv", "plan.csv", "--json").json["cost"] == "2"
    certified = tapcert("certify", "net.json", "--plan", "plan.csv", "-o", "a.json.gz", "--json")
    assert certified.json["status"] == "optimal"
    tapcert("verify", "net.cert.json", "a.json.gz", "--instance", "net.json", "--gap", 0)
    assert "1.5" in tapcert("bounds", "net.json").output
    tapcert("export", "net.cert.json", "-o", "net.vipr")
    assert (tmp_path / "net.vipr").read_text().count("RTP") == 1
    tapcert("report", "net.cert.json", "-o", "net.html")
    assert "optimal" in (tmp_path / "net.html").read_text()


def test_saved_failures_are_drawn_and_printed_as_tests(tapcert, tmp_path):
    tapcert("report", "saved", "-o", "saved.html")
    assert "803c8c78" in (tmp_path / "saved.html").read_text()
    printed = tapcert("triage", "saved", "--solver", "mine:augment", "--pytest")
    assert "def test_ratio_803c8c78" in printed.output


@pytest.mark.parametrize("command", [["fuzz"], ["triage", "saved"]], ids=["fuzz", "triage"])
def test_running_a_solver_is_refused_with_the_reason(tapcert, tmp_path, command):
    done = tapcert(*command, "--command", "echo []", code=2)
    assert all(word in done.errors for word in (command[0], "POSIX", "fcntl", "SIGKILL", "WSL"))
    assert not (tmp_path / "tapcert-fuzz").exists()


USER_TEST = """
import tapcert
from tapcert.testing import check_instance, check_solver

for check in check_solver, lambda: check_instance(tapcert.Instance([(0, 1)], [(0, 1)])):
    try:
        check()
    except tapcert.SolverError as error:
        print(error)
"""


@pytest.mark.usefixtures("tapcert")
def test_the_checks_for_a_test_suite_import_and_raise_the_reason():
    lines = subprocess.check_output([sys.executable, "-c", USER_TEST], text=True).splitlines()
    assert [line.split(",")[0] for line in lines] == [
        "check_solver needs a POSIX system",
        "check_instance needs a POSIX system",
    ]
