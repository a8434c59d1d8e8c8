"""Options, folders and the closing table of the property suite."""

import shutil
from pathlib import Path

import pytest

from tests import profiles
from tests.invariants.tally import Tally, table

profiles.load()


def pytest_addoption(parser):
    group = parser.getgroup("tapcert")
    group.addoption(
        "--draws", type=int, default=20_000, help="Draws of the fuzz profile, over all strategies."
    )
    group.addoption(
        "--multigraphs",
        type=int,
        default=240,
        help="Small multigraphs on which cost and bound must equal brute force.",
    )
    group.addoption(
        "--certificates",
        type=Path,
        default=Path(__file__).parents[1] / "certificates",
        help="The folder that gets draws/ and failures/.",
    )


def pytest_sessionstart(session):
    config = session.config
    if not hasattr(config, "workerinput") and not config.getoption("collectonly"):
        shutil.rmtree(config.getoption("certificates") / "draws", ignore_errors=True)


@pytest.fixture(scope="session")
def certificates(request):
    return request.config.getoption("certificates")


def pytest_terminal_summary(terminalreporter):
    tallies = [
        Tally(**value)
        for outcome in ("passed", "failed")
        for report in terminalreporter.stats.get(outcome, [])
        for name, value in report.user_properties
        if name == "tally"
    ]
    if tallies:
        terminalreporter.section("what the draws covered")
        terminalreporter.write_line("\n".join(table(tallies)))
