"""Three conjectures about the paper's LPs. Only the last is true."""

from fractions import Fraction

import tapcert


def odd_lp_is_exact(instance):
    values = tapcert.bounds(instance)
    assert values.odd_lp == values.optimum, f"the LP has {values.odd_lp}, not {values.optimum}"


def cut_gap_is_at_most_5_4(instance):
    values = tapcert.bounds(instance)
    return values.optimum <= Fraction(5, 4) * values.cut_lp


def cut_gap_is_at_most_2(instance):
    values = tapcert.bounds(instance)
    return values.optimum <= 2 * values.cut_lp
