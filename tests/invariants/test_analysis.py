"""The quantities that the statements share, at the worked point."""

from fractions import Fraction

import pytest

from tests.invariants import worked as w
from tests.invariants.forging import changed
from tests.invariants.worked import links


def test_each_decision_is_conditioned_on_the_earlier_ones():
    first, _, third = sure = (1, 0, 0), (0, 1, 0), (0, 0, 1)
    assert [(top, list(options.values())) for top, options in w.worked().decisions()] == [
        (1, [w.expected_cost(each) for each in sure]),
        (4, [w.expected_cost(first, each) for each in sure]),
        (6, [w.expected_cost(first, third, each) for each in sure]),
        (7, [w.expected_cost(first, third, third, each) for each in sure]),
    ]


def test_only_a_subtree_with_two_options_decides():
    analysis = w.rounded([0] * 3, links("12 03"), "12 03", "01 02 03", "01 02 03")
    assert [top for top, _ in analysis.decisions()] == [1, 2]
    ninths = sorted(9 * sample.probability for sample in analysis.samples())
    assert (ninths, analysis.expected_cost) == ([1, 2, 2, 4], 3 - Fraction(1, 9))


@pytest.mark.parametrize(("b", "winner"), [("26 37 12", "b"), ("26 37 45", "a"), ("26 67 05", "a")])
def test_rounding_a_wins_a_tie(b, winner):
    analysis = changed(w.worked(), {"run.b.cover": set(links(b))})
    assert analysis.cheaper_cover == getattr(analysis.run, winner).cover


def test_a_link_that_only_z_has_is_in_a_group():
    stray = {"run.sparse.z": {(2, 3): 1}, "run.sparse.matching": []}
    groups = changed(w.worked(), stray).groups
    assert {h: sorted([*group.x, *group.z]) for h, group in groups.items()} == {
        1: links("23"),
        2: links("37 67"),
        3: links("15 16 26"),
    }
