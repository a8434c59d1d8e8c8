"""Runs the proved checker, which `make checker` builds."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TAPCHECK = ROOT / "build" / "tapcheck"

needs_checker = pytest.mark.skipif(
    not TAPCHECK.exists(), reason="build/tapcheck is absent; `make checker` builds it with Lean"
)


@dataclass(frozen=True)
class Verdict:
    exit_code: int
    line: str

    @property
    def code(self):
        """The code of the rejection, or None for a valid certificate."""
        found = re.search(r": (?:INVALID|REFUSED) \[([a-z-]+)\] ", self.line)
        return found and found[1]


def run(*arguments, stdin=b""):
    return subprocess.run([TAPCHECK, *arguments], input=stdin, capture_output=True, check=False)


def check(data):
    """The verdict on the bytes of a certificate."""
    finished = run("/dev/stdin", stdin=data)
    assert not finished.stderr, finished.stderr
    (line,) = finished.stdout.decode().splitlines()
    return Verdict(finished.returncode, line)
