"""A campaign's summary counts its draws, and survives its file."""

from fractions import Fraction

import pytest

from tapcert.fuzzing.campaign.summary import Summary, load_summary, save_summary
from tests.fuzzing.helpers import path_of


def test_a_summary_counts_and_survives_its_file(tmp_path):
    summary = Summary(solver=None, ratio=Fraction(3, 2), seed=5)
    summary.count(path_of(3), Fraction(4, 3), {"a": True, "b": False}, {"lemma": Fraction(1, 2)})
    summary.count(path_of(4), Fraction(1), {"a": True, "b": False}, {"lemma": Fraction(-1, 3)})
    summary.count(path_of(5), None, {"a": False, "b": False}, {})
    assert summary.ratios == {Fraction("1.34"): 1, 1: 1}
    assert (summary.worst_ratio, summary.worst_instance) == (Fraction(4, 3), path_of(3))
    assert (summary.cases, summary.slacks) == ({"a": 2, "b": 0}, {"lemma": Fraction(-1, 3)})
    assert load_summary(tmp_path) is None
    save_summary(tmp_path, summary)
    assert load_summary(tmp_path) == summary


@pytest.mark.parametrize(
    ("ended", "draws", "planned", "outcome"),
    [
        ("every example was drawn", 5, 5, "passed"),
        ("every example was drawn", 0, 0, "incomplete"),
        ("the time limit was reached", 5, None, "passed"),
        ("the time limit was reached", 0, None, "incomplete"),
        ("the time limit was reached", 5, 6, "incomplete"),
        ("it was interrupted", 5, None, "incomplete"),
        ("an error stopped it", 5, 6, "incomplete"),
        ("it did not finish", 5, 5, "incomplete"),
    ],
)
def test_only_a_campaign_that_did_its_work_passes(ended, draws, planned, outcome):
    fields = {"examples": draws, "planned": planned, "ended": ended}
    assert Summary(None, None, 0, **fields).outcome == outcome
    assert Summary(None, None, 0, **fields, failures=["2ad7db29"]).outcome == "failed"


def test_a_check_is_unreached_until_some_draw_reaches_it():
    summary = Summary(None, None, 0)
    for unreached in {"a", "b"}, {"b", "c"}:
        summary.count(path_of(3), None, {}, {}, unreached)
    assert summary.unreached == ["b"]
