"""A command loads only what it needs, since loading is most of a small run."""

import json
import subprocess
import sys

import pytest

from benchmarks import families

NEVER = {
    *("numba", "llvmlite", "scipy", "networkx", "rich", "hypothesis", "mip", "matplotlib"),
    *("jinja2", "openpyxl", "psutil", "typer", "pydantic", "multiprocessing"),
    *("numpy.ma", "numpy.random", "importlib.metadata", "tapcert.fuzzing", "tapcert.reports"),
    "tapcert.verifier.version2",
}
SOLVERS = {"numpy", "highspy", "tapcert.search"}

# -X importtime would miss what `importlib.import_module` loads.
LISTING = """
import atexit, sys
from tapcert.__main__ import main

atexit.register(lambda: print(*sys.modules, file=sys.stderr))
main()
"""


def python(script, *arguments, folder=None):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("start-up")
    for family in "geo-cost", "binary-unit":
        (folder / f"{family}.json").write_text(json.dumps(families.instance(family, 100, 0)))
    python(LISTING, "solve", "geo-cost.json", "-o", "plan.cert.json", folder=folder)
    return folder


@pytest.mark.parametrize(
    ("line", "wanted", "unwanted"),
    [
        ("--version", "click", {*SOLVERS, "tapcert.verifier", "tapcert.cli.commands"}),
        ("--help", "tapcert.cli.commands.fuzz", SOLVERS),
        ("verify plan.cert.json", "tapcert.verifier", {*SOLVERS, "tapcert.inputs"}),
        ("solve geo-cost.json --method two-approx", "numpy", {"highspy"}),
        ("solve geo-cost.json", "highspy", {"tapcert.cli.commands.verify", "tapcert.rewiring"}),
        ("solve binary-unit.json", "highspy", set()),
    ],
)
def test_slow_imports_wait_until_they_are_needed(folder, line, wanted, unwanted):
    loaded = set(python(LISTING, *line.split(), folder=folder).stderr.split())
    assert wanted in loaded
    assert loaded & (NEVER | unwanted) == set()
