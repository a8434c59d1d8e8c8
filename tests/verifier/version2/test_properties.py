"""However a valid certificate of version 2 is altered, the verifier accepts no false claim."""

from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert.verifier import verify_document
from tapcert.verifier.judging import parse_any_version
from tapcert.verifier.version2 import views
from tests import steady
from tests.verifier.drawing import altered
from tests.verifier.version2 import documents
from tests.verifier.version2.drawing import (
    RULES,
    drawn_certificate,
    drawn_rows,
    drawn_tree,
    drawn_truth,
)
from tests.verifier.version2.reference import CutsScope, Truth, accepts

ALTERATIONS = 25
CLAIM_CODES = {"valid", "weak-cut", "weakest-cut", "group-overlap", "link-left-out", "cost"}
RULE_CODES = {
    "cuts": {"combine-short", "tree-depth", "tree-repeat", "cut-range", "row-order", "link-scope"},
    "tree": {"tree-cut", "combine-short", "leaves-short", "bridge-scope"},
    "spanning": {"spanning-short"},
    "ends": {"ends-short", "ends-overlap", "solution-loop"},
}


def judged(document):
    """The verifier agrees with the second one, and what it accepts is true by brute force."""
    verdict = verify_document(document)
    assert verdict.code != "exhausted", document
    if verdict.exit_code < 2:
        assert verdict.valid == accepts(document), (verdict, document)
    if verdict:
        truth = Truth(document["instance"], verdict.connectivity)
        assert truth.holds(document["solution"], document["claim"], verdict.reached), document
    return verdict


def judge_alterations(random, rule):
    document = drawn_certificate(random, rule)
    assert judged(document), document
    forgeries = [altered(random, document) for _ in range(ALTERATIONS)]
    for forged in forgeries[::3]:  # Or else a plan that lost a link would fail for its cost alone.
        if forged["solution"] == document["solution"] != []:
            link = forged["solution"].pop(random.randrange(len(forged["solution"])))
            truth = Truth(document["instance"], 1)
            rest = set(truth.indices(document["solution"])) - set(truth.indices([link]))
            forged["claim"]["cost"] = str(truth.cost(rest))
    return Counter(judged(forged).code or "valid" for forged in forgeries if forged != document)


@pytest.mark.parametrize("rule", RULES)
def test_the_alterations_reach_every_check_and_none_gets_a_false_claim_accepted(rule):
    outcomes = sum((judge_alterations(Random(seed), rule) for seed in range(80)), Counter())
    assert CLAIM_CODES | RULE_CODES[rule] <= set(outcomes)


@settings(max_examples=40)
@given(steady.randoms(), st.sampled_from(RULES))
def test_no_alteration_gets_a_false_claim_accepted_and_a_second_verifier_agrees(random, rule):
    judge_alterations(random, rule)


def test_a_rounded_row_is_that_of_the_page_and_holds_for_every_plan():
    for random in map(Random, range(200)):
        truth = drawn_truth(random, every_pair=random.random() < 0.2)
        trees = [drawn_tree(random, truth.nodes) for _ in range(2)]
        rows = drawn_rows(random, truth, sum(map(len, trees)))
        links, proof = (
            "all" if truth.every_pair else truth.links,
            documents.cuts(0, trees, [], rows),
        )
        document = documents.certificate(truth.nodes, truth.edges, links, [], truth.k, proof)
        parsed = parse_any_version(document)
        derived = views.cuts_goal(parsed.instance, truth.k, parsed.proof).rows
        expected, plans = CutsScope(truth, trees, rows, 0).rows.values(), list(truth.plans())
        for row, (left, right) in zip(derived, expected, strict=True):
            own = dict.fromkeys(left, 0) | dict(zip(row.links, row.coefficients, strict=True))
            assert (own, row.right_side) == (left, right)
            assert all(sum(own[link] for link in plan) >= right for plan in plans)
