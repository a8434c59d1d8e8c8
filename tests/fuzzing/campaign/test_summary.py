"""A campaign's summary counts its draws, and survives its file."""

from fractions import Fraction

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
