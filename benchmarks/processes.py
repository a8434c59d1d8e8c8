"""Runs a command as a whole process, with BLAS and OpenMP on one thread, and measures it."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil

TAPCERT = (sys.executable, "-m", "tapcert")

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# An installed package has its bytecode, as the peers' libraries do.
_WITH_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}
_POLL_SECONDS = 0.005
_POLL_SHARE = 0.01  # Of the time so far, so that a short run is timed as well as a long one.
_SAMPLE_SECONDS = 0.5
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Measured:
    """`stopped` is "time" or "memory" if the process was killed for passing that limit."""

    code: int
    output: str
    errors: str
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    stopped: str | None


def measure(*command, max_seconds=float("inf"), max_bytes=float("inf")) -> Measured:
    """A child's peak starts from its parent's memory, so call this from a small process."""
    environment = os.environ | _ONE_THREAD | _WITH_BYTECODE
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.monotonic()
        child = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=errors, env=environment
        )
        watched, stopped = psutil.Process(child.pid), None
        together, sampled = 0, started
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            if time.monotonic() - sampled > _SAMPLE_SECONDS:
                together, sampled = max(together, _bytes_with_children(watched)), time.monotonic()
            if time.monotonic() - started > max_seconds:
                stopped = "time"
            elif watched.memory_info().rss > max_bytes:
                stopped = "memory"
            if stopped:
                watched.kill()
            time.sleep(min(_POLL_SECONDS, _POLL_SHARE * (time.monotonic() - started)))
        seconds = time.monotonic() - started
        _, status, usage = ended
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        return Measured(
            child.returncode,
            output.read(),
            errors.read(),
            seconds,
            usage.ru_utime + usage.ru_stime,
            max(together, usage.ru_maxrss * _MAXRSS_BYTES),
            stopped,
        )


def _bytes_with_children(process):
    """The system's own peak is that of the largest process alone."""
    with suppress(psutil.Error):
        return sum(member.memory_info().rss for member in [process, *process.children()])
    return 0
