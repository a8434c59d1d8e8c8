"""A hang is told from a slow start, and no process is left behind."""

import psutil
import pytest

from tapcert.fuzzing.isolation.solvers import Solver
from tests.fuzzing.helpers import path_of
from tests.fuzzing.judging.judgements import PATIENT, function, judged, keys


def test_a_command_that_never_ends_hangs(monkeypatch):
    monkeypatch.setattr("tapcert.fuzzing.isolation.runner._WARM_UP_SECONDS", 0.1)
    assert keys(judged(Solver("--command", "sleep 600"), path_of(3), 0.1)) == [
        ("hang", "time limit")
    ]


def test_a_slow_first_call_is_no_hang():
    assert judged(function("slow_to_warm_up"), path_of(3), timeout=1).findings == []


@pytest.mark.parametrize(
    ("cost", "timeout", "expected"), [(1, PATIENT, []), (2, 1, [("hang", "time limit")])]
)
def test_no_process_outlives_its_runner(tmp_path, monkeypatch, cost, timeout, expected):
    monkeypatch.setenv("PID_FILE", str(tmp_path / "pid"))
    assert keys(judged(function("leaves_a_daemon"), path_of(3, cost), timeout)) == expected
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))
