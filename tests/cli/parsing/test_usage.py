"""Help and usage errors keep their released words, whichever version of click parses."""

import os
from pathlib import Path

import pytest

from tests.cli.running import run

NO_INTEGER = "Input should be a valid integer, unable to parse string as an integer"
NO_NUMBER = "Input should be a valid number, unable to parse string as a number"


@pytest.fixture(autouse=True)
def _small_network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    Path("n.json").write_text('{"edges": [[0, 1]], "links": [[0, 1]]}')


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("nope", "No such command 'nope'."),
        ("verif", "No such command 'verif'. Did you mean 'verify', 'certify'?"),
        ("--vers", "No such option: --vers (Possible options: --version)"),
        ("--\x1b[1m", r"No such option: --\x1b[1m"),
        ("solve --jso", "No such option: --jso (Possible options: --csv, --geojson, --json)"),
        ("solve", "Missing argument 'NETWORK'."),
        ("verify", "Missing argument 'PATH...'."),
        ("export a", "Missing option '-o' / '--output'."),
        ("certify a", "Missing option '--plan'."),
        ("solve a b c\x1b", r"Got unexpected extra argument(s) (b c\x1b)"),
        ("solve a --seed", "Option '--seed' requires an argument."),
        ("solve a --seed 1.5", f"Invalid value for '--seed': {NO_INTEGER}"),
        ("solve a --seed \u0663", f"Invalid value for '--seed': {NO_INTEGER}"),
        ("solve a --snap 1/2", f"Invalid value for '--snap': {NO_NUMBER}"),
        (
            "solve a --match ID",
            "Invalid value for '--match': Value error, 'ID' is not one of 'id', 'label'.",
        ),
    ],
)
def test_a_usage_error_is_named(line, message):
    done = run(*line.split())
    assert (done.code, done.output, done.errors.splitlines()[-1]) == (2, "", f"Error: {message}")


def test_a_usage_error_follows_the_usage():
    assert run("verify").errors.splitlines()[:3] == [
        "Usage: tapcert verify [OPTIONS] {PATH...}...",
        "Try 'tapcert verify -h' for help.",
        "",
    ]


def test_no_command_is_answered_with_the_help():
    done = run()
    assert (done.code, done.output, done.errors) == (2, "", run("--help").output)


@pytest.mark.parametrize("text", ["-70", "-070", "-70.00", " -70 ", "-7_0"])
def test_a_whole_number_has_many_spellings(text):
    assert run("solve", "n.json", "--seed", text).errors.endswith("not -70\n")


def test_an_unreadable_path_is_a_usage_error(monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    wanted = "Error: Invalid value for 'NETWORK': path 'n.json' is not readable.\n"
    assert run("solve", "n.json").errors.endswith(wanted)


def test_the_help_lists_arguments_choices_and_defaults():
    lines = run("export", "--help").output.splitlines()
    assert lines[0] == "Usage: tapcert export [OPTIONS] {CERTIFICATE}"
    assert lines[7:13] == [
        "Arguments:",
        "  CERTIFICATE <path>  [required]",
        "",
        "Options:",
        "  -o, --output FILE               The file to write.  [required]",
        "  --format <vipr>                 The checker's format.  [default: vipr]",
    ]


def test_an_option_of_tapcert_itself_may_follow_two_dashes():
    assert run("--", "--version").output == run("--version").output != ""
