"""The factors against their closed forms, and the cost groups at their limits."""

import math
from fractions import Fraction

import pytest

from tapcert.invariants.reference import factors
from tests.invariants import worked as w

BETAS = [Fraction(1), Fraction(33, 4), Fraction(10**8)]
FACTORS = [
    (factors.WITHOUT_REWIRING, Fraction(3, 2)),
    (factors.SIMPLE, w.SIMPLE),
    (factors.REFINED, w.REFINED),
    *((factors.weighted(beta), w.weighted_ratio(beta)) for beta in BETAS),
]


@pytest.mark.parametrize(("factor", "value"), FACTORS)
def test_a_factor_is_its_closed_form(factor, value):
    for bound in *range(9), Fraction(3, 4), Fraction(22, 7), 10**30:
        assert factor.floor_times(bound) == math.floor(value * bound)
    assert factor.rounded_up() == Fraction(math.ceil(value * 10**4), 10**4)
    for k in 1, 17, 305, 50_082, 10**6:
        assert factors.of_reduction(factor, k) == w.reduction_factor(value, k)


@pytest.mark.parametrize(
    ("costs", "groups", "count", "least_gain", "factor"),
    [
        ([], [], 1, 1, w.REFINED),
        ([5, 5], [1, 1], 1, 5, w.REFINED),
        ([0], [0], 1, Fraction(1, 3), 1.5),
        ([0, 5], [0, 1], 1, Fraction(5, 3), 1.5),
        ([4, 6], [1, 1], 1, Fraction(4, 3), w.weighted_ratio(Fraction(6, 4))),
        ([4, 5, 6, 9], [1, 1, 2, 2], 2, Fraction(4, 3), w.weighted_ratio(2 * Fraction(9, 4))),
        ([4, 8, 9, 10], [1, 2, 3, 3], 3, Fraction(4, 3), w.weighted_ratio(3 * Fraction(10, 4))),
    ],
)
def test_only_the_last_group_holds_its_upper_limit(costs, groups, count, least_gain, factor):
    found = factors.Costs(costs)
    assert ([*map(found.of, costs)], found.count, found.least_gain) == (groups, count, least_gain)
    assert found.factor.floor_times(10**9) == math.floor(factor * 10**9)
