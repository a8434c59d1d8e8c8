"""Runs the `tapcert` command, in this process or in its own."""

import gc
import io
import json
import resource
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

import pytest

from tapcert.cli import main

COMMAND = [sys.executable, "-m", "tapcert"]


@dataclass(frozen=True)
class Done:
    code: int
    output: str
    errors: str

    @property
    def json(self):
        return json.loads(self.output)


def run(*arguments):
    with (
        mock.patch.object(sys, "argv", ["tapcert", *map(str, arguments)]),
        mock.patch.object(gc, "set_threshold"),
        redirect_stdout(io.StringIO()) as output,
        redirect_stderr(io.StringIO()) as errors,
        pytest.raises(SystemExit) as stop,
    ):
        main()
    return Done(stop.value.code, output.getvalue(), errors.getvalue())


def run_process(*arguments, folder, memory=None):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=folder,
        capture_output=True,
        text=True,
        preexec_fn=memory and (lambda: resource.setrlimit(resource.RLIMIT_AS, (memory, memory))),
    )
    return Done(done.returncode, done.stdout, done.stderr)
