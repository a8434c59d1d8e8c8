"""The matching lemmas."""

from fractions import Fraction

from tapcert.invariants.statements.matchings import MATCHINGS, Matched
from tests.invariants.forging import (
    EITHER_WAY,
    TINY,
    Forgeries,
    assert_sides,
    assert_some_sides,
    changed,
    plus,
)
from tests.invariants.worked import links
from tests.problems import subsets


def twentieths(text, *values):
    return {link: Fraction(value, 20) for link, value in zip(links(text), values, strict=True)}


# z makes a path of the even cycle, and keeps the triangle.
X = twentieths("12 34 24 13 56 57 67", 6, 10, 4, 2, 6, 4, 5)
Z = twentieths("12 34 24 56 57 67", 8, 12, 2, 6, 4, 5)


def matched():
    return Matched(X, Z, links("12 34 56"))


def test_the_sides_on_a_cycle_and_a_triangle():
    pairs = Fraction(8 * 10 + 12 * 14 + 10 * 11, 20**2)
    classes = ((part, Z.keys() - part) for part in subsets(Z))
    best = max(sum(sum(map(Z.get, e)) ** 2 / len(e) for e in both if e) for both in classes)
    meeting = twentieths("12 34 24 56 57 67", 8, 12, 12, 6, 6, 6)
    assert_sides(
        MATCHINGS,
        matched(),
        ("|supp(z)|", 6, "<=", 7),
        ("their rank", 3, "<=", 3),
        ("x(E)^2", pairs, ">=", sum(X.values()) ** 2 / 7),
        *(("heaviest", meeting[edge], ">=", Z[edge]) for edge in Z),
        ("sum of z^2", pairs, ">=", sum(z**2 for z in Z.values())),
        ("two classes", pairs, ">=", best),
    )


def test_an_edge_outside_z_or_the_matching_weighs_nothing():
    case = changed(matched(), {"matching": links("13")})
    assert_some_sides(MATCHINGS, case, *(("heaviest", 0, ">=", z) for z in Z.values()))


FORGERIES = Forgeries()
forge = FORGERIES.of(MATCHINGS, matched)
for d in EITHER_WAY:
    forge("degrees-kept", "degrees", {"z": plus(d, at=(1, 2))})
for value in 0, -TINY:
    forge("degrees-kept", "not positive", dict.fromkeys("xz", plus(value, at=(1, 4))))
forge("degrees-kept", "x lacks", {"x": Z, "z": X})
forge("sparse-support", "their rank", {"z": X})
forge("sparse-support", "|supp(z)|; their rank", {"z": X | {(1, 4): TINY}})
forge("matching-lemma", "twice", {"matching": links("12 34 56 67")})
forge("matching-lemma", "twice", {"matching": links("34 34 34")})
forge("matching-lemma", "outside", {"matching": links("13 24 56")})
forge("matching-lemma", "x(E)^2", {"matching": links("34")})
forge("greedy-matching", "heaviest", {"matching": links("12 34 67")})
forge("improved-matching-lemma", "sum of z^2; two classes", {"matching": links("12 34")})
forge("improved-matching-lemma", "sum of z^2", {"matching": links("34 56")})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
