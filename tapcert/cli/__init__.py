"""What can be typed after `tapcert`? A command imports its solvers only when it runs."""

import gc
import io
import os
import sys
from typing import NoReturn

import click

from tapcert import __version__
from tapcert.cli.parsing.group import LazyGroup
from tapcert.errors import InfeasibleError, TapcertError, printable
from tapcert.model.stopping import stop_signals

_COMMANDS = (
    "solve",
    "certify",
    "verify",
    "bounds",
    "report",
    "export",
    "fuzz",
    "triage",
    "worst-case",
)
_BISECT_SKIP = 125
_PURPOSE = (
    "Add the cheapest links that leave a network without a bridge, or that give it any "
    "edge connectivity, and certify the result."
)
_EXAMPLES = """\b
Examples:
  tapcert solve network.json
  tapcert solve network.graphml --links nearest:4 --partial
  tapcert solve network.json --connectivity 3
  tapcert certify network.json --plan plan.csv
  tapcert verify network.cert.json
  tapcert report network.cert.json -o network.html
  tapcert fuzz --solver my_module:augment --ratio 2
  tapcert worst-case cut-gap

\b
Exit codes:
  0  done, and every check held
  1  a check failed
  2  bad usage or bad input
  3  all the links together leave a bridge, or a cut too weak
"""


def application() -> click.Group:
    version = click.version_option(
        __version__, prog_name="tapcert", message="%(prog)s %(version)s", help="Show the version."
    )
    settings = {"help_option_names": ["-h", "--help"]}
    return version(LazyGroup(_COMMANDS, help=_PURPOSE, epilog=_EXAMPLES, context_settings=settings))


def main(started: float | None = None) -> None:
    """Commands find `started`, a reading of the monotonic clock, as their context's `obj`."""
    _tune_process()
    try:
        with stop_signals():
            _run(started)
    except SystemExit as leaving:
        raise SystemExit(_for_bisect(leaving.code, sys.argv[1:])) from None


def _run(started: float | None) -> None:
    try:
        application()(prog_name="tapcert", obj=started)
    except TapcertError as error:
        _fail(str(error), 3 if isinstance(error, InfeasibleError) else 2)
    except MemoryError:
        _fail("out of memory", 2)
    except OSError as error:
        sys.stdout = io.StringIO()  # If it is the cause, flushing it at exit would fail again.
        _fail(str(error), 2)


def _for_bisect(code: int | str | None, arguments: list[str]) -> int | str | None:
    """Turn exit code 2 into 125 under `triage --bisect`, so that git skips the commit.

    This reads the raw arguments, as a usage error occurs before they are parsed.
    """
    bisecting = "triage" in arguments[:1] and "--bisect" in arguments
    return _BISECT_SKIP if bisecting and code == 2 else code


def _tune_process() -> None:
    # A pool of BLAS threads takes time to start, and nothing here multiplies dense matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Parsing makes millions of small lists, which the collector would scan again and again.
    gc.set_threshold(1_000_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _fail(message: str, code: int) -> NoReturn:
    lines = map(printable, message.split("\n"))
    click.echo("tapcert: " + "\n".join(lines), err=True)
    raise SystemExit(code) from None
