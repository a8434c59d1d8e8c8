"""Draws are steered towards high values, and the instances at the top are audited."""

from fractions import Fraction

import pytest

from tapcert.invariants.audit import audit
from tests.worst_case.subjects import meter_of, readings

SEED = 0
MOST_STEPS = 20_000  # A climb that works needs under a tenth of these.
AUDITED = 2


@pytest.mark.parametrize(
    ("name", "target"), [("rewire", Fraction(6, 5)), ("cut-gap", Fraction(137, 100))]
)
def test_every_invariant_holds_where_a_climb_leads(name, target):
    rises = []
    for reading in readings(meter_of(name, max_nodes=14), SEED, MOST_STEPS):
        if not rises or reading.value > rises[-1].value:
            rises.append(reading)
        if reading.value >= target:
            break
    assert rises[-1].value >= target, "the climb no longer reaches what plain draws miss"
    for reading in rises[-AUDITED:]:
        result = audit(reading.instance)
        assert not result.violations, reading.instance
        assert name != "rewire" or result.ratio == reading.value
