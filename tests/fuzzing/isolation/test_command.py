"""A shell command is judged on its output and status, unless it cannot start."""

import pytest

from tapcert import InputError
from tapcert.fuzzing.isolation.solvers import Solver
from tests.fuzzing.helpers import path_of
from tests.fuzzing.judging.judgements import judged, keys


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("echo thinking; echo '[[2, 0]]'; echo done >&2", []),
        ("printf '[\\n[0, 2]\\n]'", []),
        ("sleep 600 & echo '[[0, 2]]'", []),
        ("true", [("malformed", "not JSON")]),
        ("printf '\\377'", [("malformed", "not JSON")]),
        ("cat", [("malformed", "not a list")]),
        ("echo '[[0, 2]]'; exit 3", [("crash", "exit status 3")]),
        ("kill -SEGV $$", [("crash", "killed by SIGSEGV")]),
        ("grep -qF '[[0, 2]]' && ./no-such-helper", [("crash", "exit status 127")]),
    ],
)
def test_a_command_is_judged_on_its_output_and_status(line, expected):
    assert keys(judged(Solver("--command", line), path_of(3))) == expected


@pytest.mark.parametrize("line", ["./no-such-program", "/", "echo 'unclosed", "if true"])
def test_a_command_that_the_shell_cannot_start_is_bad_input(line):
    with pytest.raises(InputError, match="cannot run the command"):
        judged(Solver("--command", line), path_of(3))
