"""Forged proofs of claims that brute force shows to be false, and rows written out in full."""

from fractions import Fraction
from random import Random

import pytest

from tapcert.verifier import verify_document
from tapcert.verifier.network import Network
from tapcert.verifier.proof.scope import Scope
from tapcert.verifier.syntax.grammar import parse_instance
from tests.verifier.documents import STAR, TRIANGLE, branch, certificate, combine, fix, lemma, odd
from tests.verifier.reference import Truth

# Link 0 costs 5 and link 1 costs 1. Each forgery calls the dear one optimal.
EDGE, DEAR_AND_CHEAP = [[0, 1]], [[0, 1, 5], [0, 1, 1]]
PAY = combine(5, [(0, 1)])
CITE = combine(5, rows=[(0, 1)])
DEAR_FORGERIES = {
    "no steps": ([], [], "case-open"),
    "a negative reduced cost left unpaid": ([PAY], [], "combine-short"),
    "the case without a link used for the case with it": (
        [branch(1), PAY, PAY],
        [],
        "combine-short",
    ),
    "a cheap link fixed to zero": ([fix(PAY, zero=[1]), PAY], [], "fix-short"),
    "a dear link fixed to one": ([fix(combine(1, [(0, 1)]), one=[0]), combine()], [], "fix-short"),
    "a fix that ends the proof": ([fix(combine(), zero=[0])], [], "case-open"),
    "a lemma proved in one case only": (
        [CITE],
        [lemma([0], [0, 1], [1, 0], 1, [branch(1), combine(1, [(0, 1)])])],
        "case-open",
    ),
    "a false lemma": (
        [CITE],
        [lemma([0], [0, 1], [1, 0], 1, [combine(1, [(0, 1)])])],
        "combine-short",
    ),
    "two lemmas that cite each other": (
        [CITE],
        [lemma([0], [0, 1], [1, 0], 1, [combine(1, rows=[(other, 1)])]) for other in (1, 0)],
        "row-order",
    ),
    "a lemma that uses a bridge it does not list": (
        [CITE],
        [lemma([], [0], [1], 1, [combine(1, [(0, 1)])])],
        "bridge-scope",
    ),
    "a lemma that uses an odd row on a bridge it does not list": (
        [combine(5, rows=[(1, 1)])],
        [odd(0), lemma([], [0], [1], 1, [combine(1, rows=[(0, 1)])])],
        "bridge-scope",
    ),
    "a lemma that cuts a link out of an earlier one": (
        [combine(5, rows=[(1, 1)])],
        [
            lemma([0], [0, 1], [1, 1], 1, [combine(1, [(0, 1)])]),
            lemma([], [0], [1], 1, [combine(1, rows=[(0, 1)])]),
        ],
        "link-scope",
    ),
    "a negative unit": ([combine(-5, [(0, 1)])], [], "negative"),
    "a row counted from the end": ([combine(5, rows=[(-1, 1)])], [odd(0)], "negative"),
}


def assert_rejected(document, code):
    assert not Truth(document["instance"]).holds(document["solution"], document["claim"])
    assert verify_document(document).code == code


@pytest.mark.parametrize("forgery", DEAR_FORGERIES)
def test_the_dear_link_is_never_proved_optimal(forgery):
    steps, rows, code = DEAR_FORGERIES[forgery]
    assert_rejected(certificate(EDGE, DEAR_AND_CHEAP, [0], 5, steps, rows), code)


@pytest.mark.parametrize("extra", [[0, 4], [1, 1]], ids=["uncoverable", "no bridge"])
@pytest.mark.parametrize("row", [odd(3), lemma([3], [], [], 1, [combine(1, [(3, 1)])])])
def test_rows_name_coverable_bridges_only(extra, row):
    uncoverable = [extra] if 4 in extra else []
    steps = [combine(3, rows=[(0, 1)])]
    forged = certificate([*STAR, extra], TRIANGLE, [0, 1, 2], 3, steps, [row], uncoverable)
    assert_rejected(forged, "bridge-scope")


def test_a_fixing_ends_with_the_case_it_was_made_in():
    """Without link 2, link 0 is needed. That must not be assumed once link 2 is taken."""
    links = [[0, 1, 5], [0, 1, 5], [0, 1, 1]]
    steps = [branch(2), branch(0), PAY, combine(), combine()]
    assert_rejected(certificate(EDGE, links, [0], 5, steps), "combine-short")


@pytest.mark.parametrize("cost", ["1/10", "7", "3e-30", "1e30"])
def test_a_bound_rounds_up_to_the_next_multiple_of_the_costs_divisor_and_no_further(cost):
    grain = Fraction(cost)
    links, halves = [[*link, cost] for link in TRIANGLE], [(0, 1), (1, 1), (2, 1)]
    assert verify_document(
        certificate(STAR, links, [0, 1], 2 * grain, [combine(grain / 2, halves)])
    )
    beyond = 2 * grain + grain / 1000
    forged = certificate(STAR, links, [0, 1, 2], beyond, [combine(grain / 2, halves)])
    assert_rejected(forged, "combine-short")


def test_a_bound_on_a_multiple_is_not_rounded_to_the_next():
    forged = certificate(EDGE, [[0, 1], [0, 1]], [0, 1], 2, [combine(1, [(0, 1)])])
    assert_rejected(forged, "combine-short")


def test_a_link_is_not_fixed_when_its_other_side_falls_one_short():
    steps = [fix(combine(), zero=[1]), combine(2, [(0, 1)])]
    assert_rejected(certificate(EDGE, [[0, 1, 2], [0, 1, 1]], [0], 2, steps), "fix-short")


@pytest.mark.parametrize("row", [odd(0), lemma([0], [0, 1], [1, 1], 1, [combine(1, [(0, 1)])])])
@pytest.mark.parametrize("multiple", [1, 2])
def test_a_cited_row_is_worth_no_more_than_it_says(row, multiple):
    steps = [combine(1, rows=[(0, multiple)])]
    assert_rejected(certificate(EDGE, [[0, 1], [0, 1, 3]], [1], 2, steps, [row]), "combine-short")


def test_free_links_prove_nothing_above_zero():
    forged = certificate(EDGE, [[0, 1, 0], [1, 1, "1/7"]], [0, 1], "1/7", [PAY])
    assert_rejected(forged, "combine-short")


@pytest.mark.parametrize(
    ("edges", "solution"),
    [
        ([[0, 1], [1, 2]], [[0, 1], [1, 2]]),
        ([*STAR, [0, 4]], [[1, 2], [3, 4], [1, 3]]),
        ([*STAR, [1, 2]], [[0, 3], [1, 3]]),
        ([[0, 1], [0, 1]], [[0, 1]]),
    ],
)
def test_half_the_leaves_counts_the_leaves_of_the_bridge_tree(edges, solution):
    assert_rejected(certificate(edges, "all", solution, len(solution)), "leaves-short")
    assert verify_document(certificate(edges, "all", solution, len(solution) - 1))


@pytest.mark.parametrize(("reach", "span"), [(1, 2), (3, 4), (150, 150)], ids=str)
def test_both_ways_to_list_an_odd_rows_links_agree_with_its_definition(reach, span):
    """Short links on a deep tree are found by search, and the others by listing one side."""
    random = Random(reach)
    edges = [[random.randint(max(0, v - reach), v - 1), v] for v in range(1, 150)]
    links = edges + [[v, min(149, v + random.randint(0, span))] for v in range(150)]
    instance = {"edges": edges, "links": links}
    network, truth = Network(parse_instance(instance), None), Truth(instance)
    scope = Scope.whole(network)
    link_at = network.useful
    for size in [1, 3, 5] * 20:
        bridges = random.sample(range(149), size)
        met = [link for bridge in bridges for link in truth.covering[bridge]]
        found = scope._odd_links(scope.edges(bridges))
        assert sorted(link_at[i] for i in found) == sorted({i for i in met if met.count(i) % 2})


@pytest.mark.parametrize("row", [odd(0), lemma([0], [0, 1], [1, 1], 1, [combine(1, [(0, 1)])])])
def test_a_cited_row_is_worth_all_that_it_says(row):
    steps = [combine(1, rows=[(0, 7)])]
    assert verify_document(certificate(EDGE, [[0, 1, 7], [0, 1, 8]], [0], 7, steps, [row]))
