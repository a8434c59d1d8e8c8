"""The catalogue fits the source, and a planted fault goes all the way to a saved failure."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tapcert.fuzzing.failures.folder import load_failures
from tapcert.invariants.audit import INVARIANTS, audit
from tapcert.invariants.connectivity.audit import invariants_of
from tests.faults.connectivity_faults import CONNECTIVITY_FAULTS, NOTICED_BY
from tests.faults.paper_faults import PAPER_FAULTS
from tests.faults.verifier_faults import VERIFIER_FAULTS

FAULTY_PYTEST = """
import sys, pytest
from tests.faults.planting import plant
plant(*sys.argv[1:4])
sys.exit(pytest.main(sys.argv[4:]))
"""


@pytest.mark.parametrize(
    "fault", PAPER_FAULTS + CONNECTIVITY_FAULTS + VERIFIER_FAULTS, ids=lambda fault: fault[0]
)
def test_a_fault_changes_one_place_and_still_compiles(fault):
    _, module, old, new = fault
    source = Path(find_spec(module).origin).read_text()
    assert source.count(old) == 1
    assert compile(source.replace(old, new), module, "exec") != compile(source, module, "exec")


def test_every_invariant_of_a_connectivity_has_a_fault_to_notice():
    assert set(invariants_of(4)) - set(INVARIANTS) <= set(NOTICED_BY.values())


FAULTY_DRAWS = """
import sys
from tests.faults.planting import plant
plant(*sys.argv[1:4])
from tapcert.invariants.audit import audit
from tests import profiles
from tests.invariants.drawing import for_each_seeded_draw
profiles.load()
for_each_seeded_draw(sys.argv[4], lambda i: print(*{v.invariant for v in audit(i).violations}))
"""


def test_the_cost_of_a_replaced_link_decides_a_tenth_of_the_draws_made_for_it():
    [fault] = [fault for fault in PAPER_FAULTS if "ignores close costs" in fault[0]]
    command = [sys.executable, "-c", FAULTY_DRAWS, *fault[1:], "close-tufts"]
    draws = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).splitlines()
    assert 10 * sum("derandomisation" in violated for violated in draws) >= len(draws) > 0


def test_a_failing_draw_is_shrunk_and_saved(tmp_path):
    [fault] = [fault for fault in PAPER_FAULTS if fault[0] == "rewiring is skipped"]
    options = ["tests/invariants/test_draws.py", "-k", "odd-star", f"--certificates={tmp_path}"]
    done = subprocess.run(
        [sys.executable, "-c", FAULTY_PYTEST, *fault[1:], *options, "-p", "no:cacheprovider"],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert done.returncode == pytest.ExitCode.TESTS_FAILED
    failures = load_failures(tmp_path / "failures")
    assert "maximum-rewiring" in {failure.invariant for failure in failures}
    for failure in failures:
        assert len(failure.instance.nodes) == 4
        assert audit(failure.instance, failure.seed).violations == []
