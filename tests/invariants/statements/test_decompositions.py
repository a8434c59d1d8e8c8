"""The statements of Lemmas 17 and 27. Those with a square root are compared in squares."""

from fractions import Fraction

from tapcert.invariants.statements import decompositions
from tapcert.invariants.statements.decompositions import DECOMPOSITIONS
from tests.invariants.forging import TINY, Forgeries, assert_sides, changed, comparisons, plus
from tests.invariants.worked import JUST_LIGHT, decomposed

K, DELTA = 25, Fraction(14, 3)
# Cost times x, of each link. 02 crosses the split, and the next two are below it.
L02, L34, L23, L67, L05, L78 = 3, 14, Fraction(5, 2), 13, Fraction(7, 3), 4
BELOW, ABOVE = L34 + L23, L67 + L05 + L78
VALUE, TOTAL, C_M = BELOW + L02 + ABOVE, (BELOW + L02) + (L02 + ABOVE), 3 + 5 + 7


def test_the_sides_with_a_split_and_two_cores():
    at_the_rim = L34, L02, L02 + L23, ABOVE, L02 + L78, L02 + L05 + L78, L02 + L05 + L67
    assert_sides(
        DECOMPOSITIONS,
        decomposed(),
        ("a split edge's", K * L02**2, "<=", BELOW**2),
        *(("away from r_i", 0, "<=", near) for near in at_the_rim),
        ("away from r_i", L78, "<=", L02 + L05),
        *(("x on a principal", mass, "<=", K * DELTA / 2) for mass in (0, 1)),
        ("the width", 1, "<=", K * DELTA),
        ("links inside", BELOW + ABOVE, "<=", VALUE),
        ("own links", BELOW, "<=", VALUE),
        ("2 split", TOTAL, "<=", BELOW + ABOVE + 2 * L02),
        ("split edges'", K * L02**2, "<=", VALUE**2),
        ("beyond c(x)", K * (TOTAL - VALUE) ** 2, "<=", VALUE**2),
        ("c(M), squared", K * C_M**2, "<=", (8 * VALUE) ** 2),
        ("by halves", C_M, "<=", C_M),
    )
    assert all(each.holds for each in comparisons(DECOMPOSITIONS, decomposed()))


def test_the_thresholds_are_the_whole_values_of_k():
    assert decomposed().thresholds() == ([4**2, 6**2], [])
    assert changed(decomposed(), JUST_LIGHT).thresholds() == ([4**2], [(18 // 3) ** 2])


def misrooted(problem, piece):
    return problem.restricted(piece.rest).rooted_at(1)


UNSPLIT = {"pieces.1.edges": list(range(1, 9)), "pieces": lambda pieces: pieces[1:]}

FORGERIES = Forgeries()
forge = FORGERIES.of(DECOMPOSITIONS, decomposed)
forge("partition", "the pieces' edges", {"pieces.1.edges": plus([2])})
forge("partition", "the pieces' edges; in no piece", {"pieces.0.edges": [2, 3]})
forge("partition", "components", {"pieces.0.edges": plus([8]), "pieces.1.edges": [1, 5, 6, 7]})
for end in "top", "root":
    forge("partition", "outside", {f"pieces.0.{end}": 0})
forge("light-splits", "", JUST_LIGHT)
forge("light-splits", "a split edge's", JUST_LIGHT | {"k": 37})
forge("light-splits", "light in their piece", JUST_LIGHT | UNSPLIT)
forge("light-splits", "", JUST_LIGHT | UNSPLIT | {"k": 37})
forge("piece-root", "away from r_i", {"pieces.1.root": 7})
forge("heavy-core", "", {"k": 36, "pieces.1.core": []})
forge("heavy-core", "H_i", {"k": 37, "pieces.1.core": []})
forge("heavy-core", "H_i", {"pieces.0.core": [2]})
forge("heavy-core", "H_i", {"pieces.0.root": 4})
forge("pieces-are-wide", "x on a principal", {"tree.groups.delta": Fraction(2, K) - TINY})
forge("pieces-are-wide", "x on a; the width", {"tree.groups.delta": Fraction(1, K) - TINY})
forge("pieces-are-wide", "wrong principal", {(decompositions, "wide_part"): misrooted})
forge("small-overlap", "links inside; beyond", {"pieces": lambda p: p[:1] + p})
forge("small-overlap", "links inside; own; edges'; beyond", {"pieces": lambda p: p[:1] * 2 + p})
forge("small-overlap", "2 split", {"pieces.0.top": 0})
forge("small-overlap", "split edges'; beyond", {"k": VALUE**2 // L02**2 + 1})
forge("heavy-cover", "uncovered", {"heavy_cover": [0, 2]})
forge("heavy-cover", "squared", {"k": (8 * VALUE) ** 2 // C_M**2 + 1})
forge("heavy-cover", "by halves", {"heavy_cover": plus([5])})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
