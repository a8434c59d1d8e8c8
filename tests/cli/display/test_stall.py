"""The note that the gap has stopped moving: when it comes, and that its advice holds."""

import json
import random
import re
import sys
import threading
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from benchmarks import families
from tapcert.cli.display import progress
from tapcert.cli.display.stall import StallWatch
from tapcert.methods import auto
from tests.cli.running import run

NOTE = (
    "the gap has stopped moving, at 11.321%. --gap 0.12 would have ended the run, "
    "and Ctrl-C writes the best certificate so far"
)


def notices(reports, watch=None, seconds=100):
    """By second, what is said of a search that reports `{second: (cost, bound)}`."""
    watch, said = watch or StallWatch(Fraction(0)), {}
    for now in range(seconds):
        if now in reports:
            watch.hear(*map(Fraction, reports[now]), now)
        if notice := watch.notice(now):
            said[now] = notice
    return said


def advised(text):
    return re.search(r"--gap (\S+) would", text)[1]


def test_a_gap_that_stands_for_five_seconds_is_told_once():
    assert notices({0: (70, 40), 3: (59, 53)}) == {8: NOTE}


def test_a_gap_that_keeps_shrinking_is_not_told():
    assert notices({now: (10**6 + 0.98**now * 10**5, 10**6) for now in range(100)}) == {}


def test_a_creeping_gap_has_stopped_and_its_latest_value_is_told():
    said = notices({now: (11_000 - now, 10_000) for now in range(100)})
    assert list(said) == [5]
    assert "at 9.95%" in said[5]


def test_it_is_told_again_only_after_a_large_change():
    said = notices({0: (120, 100), 20: (116, 100), 40: (115, 100), 60: (114, 100)})
    assert {now: advised(text) for now, text in said.items()} == {5: "0.2", 45: "0.15"}


@pytest.mark.parametrize("reports", [{}, {0: (5, 0)}, {0: (5, 5)}, {0: (101, 100)}])
def test_nothing_is_told_without_a_gap_above_the_one_asked_for(reports):
    assert notices(reports, StallWatch(Fraction(1, 100))) == {}


def test_the_advice_is_wide_enough_and_hardly_wider():
    rng = random.Random(0)
    for _ in range(200):
        bound = rng.randrange(1, 10 ** rng.randint(1, 40))
        cost = bound + rng.randrange(1, 10 ** rng.randint(1, 40))
        gap = Fraction(advised(notices({0: (cost, bound)}, seconds=6)[5]))
        assert cost - bound <= gap * bound <= Fraction(11, 10) * (cost - bound)


def test_a_dear_plan_is_told_its_own_gap_once_the_search_stands():
    reports = {0: (110, 100), 4: (110, 102), 8: (110, 104)}
    said = notices(reports, StallWatch(Fraction(0), plan_cost=Fraction(260)))
    assert {now: advised(text) for now, text in said.items()} == {13: "1.5"}


@pytest.fixture
def stuck(tmp_path, monkeypatch):
    """Without --gap, `auto` reports its first answer and then sits silent for a fake minute."""
    monkeypatch.chdir(tmp_path)
    comb = families.instance("comb", 24, 0)
    Path("net.json").write_text(json.dumps(comb))
    Path("all.csv").write_text("".join(f"{u},{v}\n" for u, v in comb["links"]))
    Path("one.csv").write_text("1,3\n")
    clock, told, real_write = [0], threading.Event(), progress.write_progress
    real_run = auto.run

    def stalling(problem, options):
        if options.gap:
            return real_run(problem, options)
        first = real_run(problem, replace(options, gap=Fraction(100)))
        clock[0] += 60
        assert told.wait(60)
        return first

    def write(text):
        real_write(text)
        if "note:" in text:
            told.set()

    monkeypatch.setattr(auto, "run", stalling)
    monkeypatch.setattr(progress, "monotonic", lambda: clock[0])
    monkeypatch.setattr(progress, "write_progress", write)
    monkeypatch.setattr(progress, "_TICK_SECONDS", 0.001)


@pytest.mark.usefixtures("stuck")
@pytest.mark.parametrize("command", [["solve"], ["certify", "--plan", "all.csv"]])
def test_a_log_gets_the_note_and_its_gap_ends_the_run(command):
    done = run(*command, "net.json", "--json")
    assert re.fullmatch(r"note: the gap has stopped moving, [ -~]* so far\n", done.errors)
    assert (done.code, done.json["verdict"], done.json["notes"]) == (0, "within-gap", [])
    again = run(*command, "net.json", "--gap", advised(done.errors), "--json")
    assert (again.errors, again.json) == ("", done.json)


@pytest.mark.usefixtures("stuck")
def test_an_unsafe_plan_is_promised_no_certificate():
    done = run("certify", "net.json", "--plan", "one.csv")
    assert (done.code, done.errors.endswith("Ctrl-C ends the search\n")) == (1, True)


def test_on_a_terminal_the_note_stands_above_the_line_of_progress(monkeypatch, capsys):
    clock, ticks = [0], []
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "monotonic", lambda: clock[0])
    monkeypatch.setattr(progress, "_ticking", lambda tick: ticks.append(tick) or nullcontext())
    with progress.shown_progress(StallWatch(Fraction(0))) as hear:
        hear(Fraction(59), Fraction(53))
        clock[0] = 7
        ticks[0]()
    figures = "s  cost 59  bound 53  gap 11.321%"
    drawn = ["", "solving...", f"  0.0 {figures}", f"note: {NOTE}\n", f"  7.0 {figures}", ""]
    assert capsys.readouterr().err.split("\r\x1b[K") == drawn


@pytest.mark.usefixtures("stuck")
def test_a_run_that_can_start_no_thread_still_answers(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert run("solve", "net.json", "--gap", "1").code == 0
