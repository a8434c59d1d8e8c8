"""The paper's constants, recomputed with SciPy from their optimisation problems."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import differential_evolution

from tapcert.rewiring.ratios import (
    RATIO_WITHOUT_REWIRING,
    REFINED_RATIO,
    CostGroups,
    Ratio,
    weighted_ratio,
)
from tests import steady

SIMPLE_RATIO = Ratio(Fraction(-2), Fraction(12))  # 2 (sqrt 3 - 1)
RATIOS = st.sampled_from([SIMPLE_RATIO, REFINED_RATIO, RATIO_WITHOUT_REWIRING]) | st.builds(
    weighted_ratio, steady.fractions(1, 10**12, max_denominator=100)
)


def exactly(ratio):
    with localcontext(prec=200):
        offset, radicand = (Decimal(q.numerator) / q.denominator for q in vars(ratio).values())
        return Fraction(offset + radicand.sqrt())


def worst_case(guarantee):
    """Maximise over all alphas with ncr <= up, ncr <= cross and up + cross <= 1, and over phi."""

    def alphas(cube):
        cross, up = cube[0], cube[1] * (1 - cube[0])
        return cross, up, cube[2] * np.minimum(cross, up), cube[3]

    found = differential_evolution(
        lambda cube: -guarantee(*alphas(cube)),
        [(0, 1)] * 4,
        tol=1e-12,
        rng=0,
        vectorized=True,
        updating="deferred",
    )
    return -found.fun, alphas(found.x)


def test_the_simple_analysis_gives_two_root_three_less_two():
    def guarantee(cross, up, ncr, phi):
        return 1 + np.minimum(1 - cross - up, cross - (cross - ncr) ** 2 / (4 - 2 * up - 2 * ncr))

    value, (cross, up, _, _) = worst_case(guarantee)
    assert value == pytest.approx(float(exactly(SIMPLE_RATIO)), abs=1e-8)
    assert (cross, up) == pytest.approx((4 - 2 * math.sqrt(3), 0), abs=1e-5)


def test_the_refined_analysis_gives_root_34_over_4():
    def guarantee(cross, up, ncr, phi):
        critical = cross - ncr
        room = 2 - up - ncr - phi * critical
        share = np.where(phi <= 1 / 2, (1 - phi) ** 2 + phi**2, 1 / 2)
        return 1 + np.minimum(1 - cross - up, cross - share * critical**2 / room)

    value, (cross, _, _, phi) = worst_case(guarantee)
    assert value == pytest.approx(float(exactly(REFINED_RATIO)), abs=1e-8)
    assert (cross, phi) == pytest.approx((2 - value, (8 + math.sqrt(34)) / 30), abs=1e-3)


@pytest.mark.parametrize(("p", "delta"), [(1, 1), (1, 1.5), (2, 2), (6, 10)])
def test_the_weighted_ratio_is_the_worse_of_its_two_cases(p, delta):
    def few_non_critical(cross, *_):
        return 1 + np.minimum(1 - cross, cross * (1 - cross / (48 * (p * delta) ** 2)))

    def many_non_critical(cross, *_):
        return 1 + np.minimum(1 - cross * (1 + 1 / (2 * delta)), cross)

    def combined(cross, up, ncr, phi):
        saving = (cross - ncr) ** 2 / (12 * (p * delta) ** 2)
        return 1 + np.minimum(1 - cross - ncr / delta, cross - saving)

    stated = float(exactly(weighted_ratio(p * Fraction(delta))))
    assert worst_case(few_non_critical)[0] == pytest.approx(stated, abs=1e-9)
    assert max(worst_case(many_non_critical)[0], worst_case(combined)[0]) < stated < 1.5


@given(RATIOS, steady.integers(0, 10**30))
def test_floors_and_ceilings_are_exact(ratio, number):
    assert ratio.floor_times(number) == math.floor(exactly(ratio) * number)
    assert ratio.least_bound(number) == math.ceil(number / exactly(ratio))
    assert 0 <= ratio.rounded_up - exactly(ratio) < Fraction(1, 10_000)


@pytest.mark.parametrize(
    ("costs", "groups", "ratio"),
    [
        ([7, 7], [1, 1], REFINED_RATIO),
        ([2, 3], [1, 1], weighted_ratio(Fraction(3, 2))),
        ([4, 5, 6, 9], [1, 1, 2, 2], weighted_ratio(Fraction(9, 2))),
        ([0, 1, 2], [0, 1, 2], RATIO_WITHOUT_REWIRING),
    ],
    ids=["equal", "top group closed", "two groups", "a free link"],
)
def test_costs_fall_into_groups_and_set_the_ratio(costs, groups, ratio):
    grouping = CostGroups(costs)
    assert [grouping.of(cost) for cost in costs] == groups
    assert grouping.ratio == ratio
