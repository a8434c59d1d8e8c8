"""An export states the instance's own program, and proves the claim step by step."""

import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest

from tapcert import LimitError
from tapcert.api.verifying import read_certificate
from tapcert.outputs.vipr import syntax as vipr_text
from tapcert.outputs.vipr.translation import as_vipr
from tests.outputs.vipr.checker import Checker
from tests.verifier.documents import CERTIFICATES, certificate, combine, fix, triangle
from tests.verifier.drawing import optimal_certificate
from tests.verifier.reference import Truth

VALID = sorted(CERTIFICATES.glob("valid/*"))


@pytest.fixture(scope="module")
def documents():
    drawn = [optimal_certificate(Random(seed)) for seed in range(80)]
    free = [certificate([[0, 1]], [[0, 1, 0]], [0]), certificate([[0, 1], [0, 1]], "all", [])]
    return [read_certificate(file)[0] for file in VALID] + free + drawn


def test_every_rule_translates_into_a_proof_of_the_claim(documents):
    for document in documents:
        checked, claim = Checker(as_vipr(document)), document["claim"]
        assert checked.lower == Fraction(claim["lower_bound"])
        assert checked.upper == Fraction(claim["cost"])


def test_the_program_is_the_cover_rows_and_the_bounds(documents):
    for document in documents[len(VALID) :]:
        if not (truth := Truth(document["instance"])).every_pair:
            checked = Checker(as_vipr(document))
            costs = (
                truth.costs if any(truth.costs.values()) else {**truth.costs, len(truth.costs): 1}
            )
            expected = [({link: 1}, 0) for link in costs]
            expected += [({link: -1}, -1) for link in costs]
            expected += [(dict.fromkeys(links, 1), 1) for links in truth.covering.values()]
            assert [row[:2] for row in checked.given] == expected
            assert checked.objective == {i: cost for i, cost in costs.items() if cost}


def test_the_export_of_a_false_proof_does_not_check():
    forged = triangle()
    forged["claim"]["lower_bound"] = forged["proof"]["bound"] = "3"
    with pytest.raises(AssertionError):
        Checker(as_vipr(forged))


@pytest.mark.skipif(not shutil.which("viprchk"), reason="VIPR's checker viprchk is not on PATH")
def test_viprs_own_checker_accepts_the_exports(documents, tmp_path):
    for document in documents:
        (file := tmp_path / "proof.vipr").write_text(as_vipr(document))
        run = subprocess.run(["viprchk", file], capture_output=True, text=True, check=True)
        assert "Successfully verified optimal value range" in run.stdout


def test_fixing_many_links_takes_far_fewer_terms_than_a_sum_for_each():
    count, pay = 300, combine(1, [(0, 1)])
    links = [[0, 1, 2], [0, 1, 2], *[[0, 1, 3]] * count]
    steps = [fix(pay, zero=range(2, count + 2)), combine(2, [(0, 1)])]
    text = as_vipr(certificate([[0, 1]], links, [0], 2, steps))
    assert Checker(text).lower == 2
    assert len(text.split()) < count**2 / 2


@pytest.mark.parametrize(
    ("links", "solution", "limit", "cause"),
    [
        ([[0, 50]] * 3, [0], 100, "every bridge that each link covers"),
        ("all", [[0, 50]], 1000, "all 1,275 pairs"),
        ([[0, 50]] * 3, [0], 160, "each case of the proof"),
    ],
)
def test_a_proof_that_would_grow_too_large_is_refused(monkeypatch, links, solution, limit, cause):
    monkeypatch.setattr(vipr_text, "MAX_TERMS", limit)
    with pytest.raises(LimitError, match=f"too large for VIPR: .*{cause}"):
        as_vipr(certificate([[v, v + 1] for v in range(50)], links, solution))


@pytest.mark.parametrize("place", ["cost", "unit", "bound"])
def test_long_numbers_count_toward_the_limit(monkeypatch, place):
    def export(cost=1, unit=1, bound=0):
        steps = [fix(combine(Fraction(1, unit), [(0, 1)]), zero=[link]) for link in range(1, 20)]
        links = [[0, 1, 1], *[[0, 1, 1 + cost]] * 19]
        return as_vipr(certificate([[0, 1]], links, [0], -bound, [*steps, combine()]))

    monkeypatch.setattr(vipr_text, "MAX_TERMS", 1300)
    assert Checker(export()).upper == 1
    with pytest.raises(LimitError, match="too large for VIPR"):
        export(**{place: 10**399})
