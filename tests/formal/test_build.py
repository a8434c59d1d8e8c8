"""What `make checker` refuses before it needs Lean."""

import shutil
import subprocess

import pytest

from tests.formal.program import ROOT
from tests.formal.weaken import INTERNAL
from tests.formal.weakenings import WEAKENINGS


@pytest.fixture
def project(tmp_path):
    ignore = shutil.ignore_patterns(".lake")
    return shutil.copytree(ROOT / "formal", tmp_path / "formal", ignore=ignore)


def build(project, lake=None):
    """`lake` is the text of a script that stands in for it."""
    tools = project.parent / "tools"
    tools.mkdir()
    for tool in "dirname", "sed", "cat", "rm", "grep":
        (tools / tool).symlink_to(shutil.which(tool))
    if lake:
        (tools / "lake").write_text(f"#!/bin/sh\n{lake}\n")
        (tools / "lake").chmod(0o755)
    command = [shutil.which("bash"), project / "build.sh"]
    return subprocess.run(command, env={"PATH": tools}, capture_output=True, text=True, check=False)


def test_without_lake_the_build_says_how_to_get_one(project):
    finished = build(project)
    assert finished.returncode == 1
    assert "-c conda-forge lean4=4." in finished.stderr


@pytest.mark.parametrize(
    "line",
    [
        "theorem wrong : False := sorry",
        "axiom wrong : False",
        "example : 1 = 1 := by native_decide",
        "@[implemented_by other] def one := 1",
        "unsafe def one := 1",
        "def one._unsafe_rec := 2",
        "theorem wrong : False := sorryAx _ false",
        "example : 1 = 1 := by decide +native",
        "set_option debug.skipKernelTC true",
    ],
)
def test_a_way_round_the_kernel_stops_the_build(project, line):
    (project / INTERNAL / "Extra.lean").write_text(line)
    finished = build(project, lake="exit 7")
    assert finished.returncode == 1
    assert line in finished.stderr


def test_a_failed_build_leaves_no_old_program(project):
    program = project.parent / "build" / "tapcheck"
    program.parent.mkdir()
    program.touch()
    assert build(project, lake="exit 7").returncode == 7
    assert not program.exists()


@pytest.mark.parametrize("file", WEAKENINGS)
def test_each_weakening_still_applies(file):
    source = (ROOT / "formal" / INTERNAL / file).read_text()
    assert [name for name, old, _ in WEAKENINGS[file] if old not in source] == []
