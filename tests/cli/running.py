"""Runs the `tapcert` command, in this process or in its own."""

import gc
import io
import json
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

import psutil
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


@contextmanager
def handling(number, handler):
    earlier = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, earlier)


def in_the_foreground():
    """A script's background job starts with SIGINT ignored, and so would all that it runs."""
    return handling(signal.SIGINT, signal.default_int_handler)


@contextmanager
def started(*arguments, folder, command=COMMAND):
    """A running command, which does not outlive the block."""
    with in_the_foreground():
        process = psutil.Popen(
            [*command, *map(str, arguments)],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
    with process:
        try:
            yield process
        finally:
            if process.poll() is None:
                process.kill()


def signalled(process, number):
    process.send_signal(number)
    output, errors = process.communicate()
    return Done(process.returncode, output, errors)


def run(*arguments):
    with (
        in_the_foreground(),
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
