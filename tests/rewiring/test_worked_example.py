"""The run that `docs/guides/check-the-paper.md` shows, in which rewiring saves a link."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import tapcert

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def result():
    document = json.loads((ROOT / "examples/rewiring.json").read_text())
    return tapcert.solve(tapcert.Instance(**document), method="rewire")


def test_one_rewiring_saves_one_link(result):
    trace = result.certificate["trace"]
    chosen = [
        tuple(link)
        for subtree in trace["subtrees"]
        for link in subtree["columns"][subtree["chosen"]]["links"]
    ]
    assert trace["rewired"] == [["a", "e"]]
    # No link is chosen twice, so the saving is not just a duplicate that drops out.
    assert len(chosen) == len(set(chosen)) == len(trace["b"]) + 1
    assert set(chosen) - set(map(tuple, trace["b"])) == {("d", "e")}


def test_the_saving_makes_rounding_b_the_optimal_answer(result):
    assert (result.details["rounding"], result.cost, result.status) == ("B", 5, "optimal")
    assert len(result.certificate["trace"]["a"]) == 6


def test_the_guide_shows_what_the_script_prints(result, tmp_path):
    path = tmp_path / "rewiring.cert.json"
    path.write_text(json.dumps(result.certificate))
    command = [sys.executable, ROOT / "examples/show_rewiring.py", path]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert printed.endswith("links: 6 chosen, 5 after rewiring\n")
    assert f"```text\n{printed}```" in (ROOT / "docs/guides/check-the-paper.md").read_text()
