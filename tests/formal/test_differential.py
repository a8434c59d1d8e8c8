"""The verifier and the proved checker give one verdict, and brute force confirms it."""

import json

import pytest

from tapcert.verifier import Verdict
from tests.formal import brute_force, differential
from tests.formal.originals import stored_files
from tests.formal.program import needs_checker
from tests.verifier.documents import triangle

MUTANTS = 2500
RULES = {"odd", "lemma", "combine", "branch", "fix", "leaves", "uncoverable"}
RULES_OF_VERSION_2 = {"cuts", "rounded", "tree", "spanning", "ends", "partial"}


def ring(solution=(0, 1), **claim):
    """The example of version 2's page. Brute force reads no proof."""
    return {
        "version": 2,
        "instance": {
            "nodes": [0, 1, 2, 3],
            "edges": [[0, 1], [1, 2], [2, 3], [3, 0]],
            "links": [[0, 2, 3], [1, 3, 4], [0, 1, 5]],
        },
        "solution": solution,
        "claim": {"connectivity": 3, "cost": "7", "lower_bound": "7", **claim},
    }


def short_ring(weakest_cut, groups):
    partial = {"weakest_cut": weakest_cut, "groups": groups}
    return ring([0, 1, 2], connectivity=4, cost="12", lower_bound="12", partial=partial)


def star(**claim):
    return triangle() | {"claim": triangle()["claim"] | claim}


@needs_checker
@pytest.mark.parametrize(
    ("folder", "outcome"), [("valid", "accepted"), ("records", "accepted"), ("invalid", "refused")]
)
def test_the_checkers_agree_on_the_stored_certificates(folder, outcome):
    tally = differential.compare(stored_files(folder))
    assert not tally.faults
    assert tally.outcomes[outcome]


@needs_checker
def test_the_checkers_agree_on_mutated_certificates():
    tally = differential.compare(differential.mutants(seed=0, count=MUTANTS))
    assert not tally.faults
    assert min(tally.outcomes["confirmed by brute force"], tally.outcomes["refused"]) > MUTANTS / 6
    assert tally.accepted_rules.keys() >= RULES | RULES_OF_VERSION_2
    assert len(tally.refusal_codes) >= 40


@needs_checker
@pytest.mark.parametrize(("bound", "planted"), [("2", False), ("3", True)])
def test_a_wrong_verdict_is_a_fault(monkeypatch, bound, planted):
    monkeypatch.setattr(differential, "verify_file", lambda _: Verdict(planted, "planted"))
    tally = differential.compare([json.dumps(star(lower_bound=bound)).encode()])
    assert (tally.outcomes["disagreed"], len(tally.faults)) == (1, 1)


def test_a_false_claim_that_both_accept_is_a_fault(monkeypatch):
    monkeypatch.setattr(differential, "verify_file", lambda _: Verdict(True, "planted"))
    monkeypatch.setattr(differential, "_lines", lambda _: ["valid: planted"])
    tally = differential.compare([json.dumps(star(lower_bound="3")).encode()])
    assert [fault for fault, _ in tally.faults] == ["a false claim is accepted"]


@pytest.mark.parametrize(
    ("document", "true"),
    [
        (star(), True),
        (star(lower_bound="2.001"), False),
        (star(cost="1"), False),
        (star(uncoverable=[[0, 1]]), False),
        (star(cost="1") | {"solution": [0]}, False),
        (ring(), True),
        (ring(lower_bound="7.001"), False),
        (ring([0, 2], cost="8"), False),
        (ring([0, 1, 2], cost="12", connectivity=4), False),
        (short_ring([2], [[0, 1]]), True),
        (short_ring([0, 1, 3], []), True),
        (short_ring([1], []), False),
        (short_ring([], []), False),
        (short_ring([2], [[1, 2]]), False),
    ],
)
def test_brute_force_tells_true_claims_from_false(document, true):
    assert brute_force.holds(document) == true
