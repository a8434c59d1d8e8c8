"""A signal that asks `tapcert` to stop loses no finished work."""

import json
import signal
from fractions import Fraction
from pathlib import Path

import pytest

import tapcert
from tapcert import cli
from tapcert.__main__ import main
from tapcert.api import solving
from tapcert.methods import two_approx
from tests.cli.running import run


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def network():
    star = {"edges": [[0, 1], [0, 2], [0, 3]], "links": [[1, 2], [1, 3], [2, 3]]}
    Path("net.json").write_text(json.dumps(star))
    return "net.json"


def test_ctrl_c_with_no_answer_yet_exits_130_without_a_traceback(monkeypatch):
    monkeypatch.setattr(two_approx, "run", lambda *_: signal.raise_signal(signal.SIGINT))
    done = run("solve", network(), "--method", "two-approx")
    assert (done.code, done.output, done.errors.strip()) == (130, "", "")
    assert not Path("net.cert.json").exists()


def test_ctrl_c_while_the_command_loads_is_as_quiet(monkeypatch):
    monkeypatch.setattr(cli, "main", lambda _: signal.raise_signal(signal.SIGINT))
    with pytest.raises(SystemExit, match="130"):
        main()


def test_ctrl_c_ends_the_search_of_auto_and_keeps_its_answer(monkeypatch):
    def search_until_told(standing, deadline, *_):
        signal.raise_signal(signal.SIGINT)
        assert deadline.expired

    monkeypatch.setattr("tapcert.methods.auto.search", search_until_told)
    done = run("solve", network(), "--json")
    assert done.code == 0
    assert tapcert.verify("net.cert.json").cost == Fraction(done.json["cost"])


@pytest.mark.parametrize(("presses", "code"), [(1, 0), (2, 130)])
def test_it_takes_a_second_ctrl_c_to_give_up_a_finished_answer(monkeypatch, presses, code):
    def verify_under_interruption(document, verify=solving.verify_document):
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        return verify(document)

    monkeypatch.setattr(solving, "verify_document", verify_under_interruption)
    assert run("solve", network()).code == code
    assert Path("net.cert.json").exists() == (code == 0)
