"""The record of equivalent mutants fits the source, and the runner tells how a mutant dies."""

import json
import subprocess
import sys
from dataclasses import astuple

import pytest

from tests.mutants import summary
from tests.mutants.__main__ import environment
from tests.mutants.mutant import ROOT, Mutant, area_of, equivalents

GAP = "tests/verifier/test_verdict.py::test_a_gap_is_rounded_up[third]"
COMMAND = "tests/verifier/test_verdict.py::test_the_verifier_alone_takes_demands_too[flags1-1]"
FATES = """
import json, sys
import highspy, mip, networkx, scipy.optimize
from tests.mutants import jobs
from tests.mutants.forking import messages_of
from tests.mutants.mutant import Mutant
from tests.mutants.probes import probed
from tests.mutants.survey import Survey
from tests.mutants.trial import fate

tests, mutants = json.loads(sys.argv[1])
results, _ = messages_of(jobs.survey_tests, probed()[0], tests)
draw = [(0, 1), (0, 2), (0, 3)], [(1, 2), (1, 3), (2, 3)], 0
on_draw = {statement for statement in probed()[1] if "verifier" not in statement[0]}
draws = [jobs.Draw(1, draw, {}, 1, on_draw)]
survey = Survey(set(), draws, [(test, 0, hit) for test, _, _, hit in results])
print(json.dumps([fate(Mutant(*mutant), survey) for mutant in mutants]))
"""


def changed(file, function, old, part, replacement):
    return Mutant(f"tapcert/{file}.py", function, old, old.replace(part, replacement))


def test_each_recorded_equivalent_still_fits_the_source_and_has_a_reason():
    reasons = equivalents()
    assert [mutant for mutant in reasons if not mutant.fits or not area_of(mutant.file)] == []
    for mutant, reason in reasons.items():
        assert reason
        assert mutant.new != mutant.old
        assert mutant.code()


def test_the_runner_tells_each_death_from_survival():
    huge = "verifier/text", "percent_text", "if gap >= _HUGE_GAP:"
    verdict = "verifier/__main__", "", "raise SystemExit(main())"
    judged = "invariants/audit", "Audit._record", "if not comparison.holds:"
    expected = {
        changed(*judged, "not ", ""): ("invariant", "draw 1: "),
        changed(*judged, "holds", "absent"): ("crash", "draw 1: "),
        changed(*huge, ">=", "<"): ("test", GAP),
        changed(*huge, "gap >= _HUGE_GAP", "all(iter(lambda: 1, 0))"): ("test", f"{GAP} (a hang)"),
        changed(*verdict, "main()", "0"): ("test", COMMAND),
        changed(*huge, "gap", "+gap"): ("survived", "1 of the 1 tests"),
    }
    task = json.dumps([[GAP, COMMAND], list(map(astuple, expected))])
    quiet = environment(ROOT) | {"PYTHONDONTWRITEBYTECODE": "1"}
    printed = subprocess.check_output([sys.executable, "-c", FATES, task], cwd=ROOT, env=quiet)
    for found, (death, start) in zip(json.loads(printed), expected.values(), strict=True):
        assert (found[0], found[1][: len(start)]) == (death, start)


@pytest.mark.parametrize(("killed", "is_enough"), [(19, True), (18, False)])
def test_the_rate_leaves_out_equivalents_and_must_reach_95_percent(killed, is_enough):
    deaths = ["invariant", "crash", *["test"] * (killed - 2), "survived", *["equivalent"] * 9]
    deaths = {Mutant("tapcert/rewiring/x.py", "", "", "", i): d for i, d in enumerate(deaths)}
    assert summary.is_enough(deaths) == is_enough
    assert f"paper's code 1 of {killed + 1} " in list(summary.totals(deaths))[-1]
