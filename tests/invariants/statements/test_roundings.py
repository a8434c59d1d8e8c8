"""The statements about every run of the two roundings."""

from fractions import Fraction

from tapcert.invariants.statements.roundings import ROUNDINGS
from tests.invariants import worked as w
from tests.invariants.forging import (
    TINY,
    Forgeries,
    assert_sides,
    assert_some_sides,
    comparisons,
    plus,
)
from tests.invariants.worked import links


def test_the_sides_at_the_worked_point():
    gains, local = (9 + 10 - 10, 7 + 8 - 7), 17 + 10 + 7 + 8
    assert_sides(
        ROUNDINGS,
        w.worked(),
        ("least load", 1, ">=", 1),
        ("surplus", 0, ">=", 0),
        ("c(A), c(y)", w.C_A, "<=", w.C + (4 + 4 - 4) * w.R),
        ("2 in - up", w.C_A, "<=", 2 * w.C_IN - w.C_UP + w.C_CROSS),
        *(("rewiring's gain", gain, ">=", Fraction(w.LEAST, 3)) for gain in gains),
        ("less the gains", w.C_B, "<=", local - sum(gains)),
        ("the plan's", w.C_B, "<=", local - sum(gains)),
    )
    assert all(each.holds for each in comparisons(ROUNDINGS, w.worked()))


def test_with_equal_costs_a_rewiring_saves_a_whole_link():
    assert_some_sides(ROUNDINGS, w.worked(cost=3), ("rewiring's gain", 3, ">=", 3))


def cover(name, text):
    return {f"run.{name}.cover": set(links(text))}


FORGERIES = Forgeries()
forge = FORGERIES.of(ROUNDINGS, w.worked)
for link, words in ((2, 3), "not up-links"), ((6, 7), "y(L_cross)"), ((1, 2), "y(L_up)"):
    forge("split-point", f"{words}; loads", {"run.a.y": plus(TINY, at=link)})
    forge("split-point", f"{words}; loads; least load", {"run.a.y": plus(-TINY, at=link)})
forge(
    "split-point",
    "y(L_cross); y(L_up); surplus",
    {"run.a.y": dict.fromkeys(links("12 13 23"), w.HALF)},
    on=lambda: w.rounded([0] * 3, links("12 13 23"), "12 03"),
)
forge("lossless-rounding", "c(y); the optimum", cover("a", "26 37 05 12"))
forge("lossless-rounding", "outside", cover("a", "23 67 05 01"))
forge("lossless-rounding", "the optimum", cover("a", "12 37 16 05"))
forge("lossless-rounding", "the optimum", cover("a", "12 13 67 05"))
forge("guarantee-of-a", "c(A)", cover("a", "26 37 05 12"))
forge("roundings-cover", "that A", cover("a", "26 37 47 16"))
forge("roundings-cover", "that B", cover("b", "13 15 67"))
forge("roundings-cover", "the result", {"run.links": lambda kept: kept[1:]})
forge("rewiring-saves", "no lambda", {"run.point.lambdas.6": {}})
forge("rewiring-saves", "twice; less the gains", {"run.b.rewired": links("15 67 67")})
forge("rewiring-saves", "are active; out of B", {"run.b.rewired": links("15 67 23")})
forge("rewiring-saves", "rewiring's gain", {"point.tree.groups.least_gain": 8 + TINY})
forge("rewiring-saves", "less the gains; out of B", cover("b", "12 13 15 67 23"))
forge("rewiring-saves", "out of B", cover("b", "13 15 67"))
forge("maximum-rewiring", "the plan's", cover("b", "12 13 15 47"))
forge("maximum-rewiring", "off the critical", {"run.b.rewired": links("15 67 47")})
forge("maximum-rewiring", "best matching", {"run.b.rewired": links("15")})
for text in "26 37 12", "26 67 05":
    forge("cheaper-rounding", "cost kept; the result", {"run.cover": set(links(text))})
forge("cheaper-rounding", "the result", {"run.links": lambda kept: kept[1:]})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
