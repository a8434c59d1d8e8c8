"""However a valid certificate is altered, the verifier never accepts a false claim."""

import copy
import json
from collections import Counter
from random import Random

from hypothesis import given, note, settings
from hypothesis import strategies as st

from tapcert.verifier import verify_document, verify_file
from tests import steady
from tests.verifier.documents import CERTIFICATES
from tests.verifier.drawing import altered, optimal_certificate, places, rules_used
from tests.verifier.reference import Truth, proves

ALTERATIONS = 25
RULES = {"combine", "odd", "branch", "fix", "lemma", "leaves"}
SMALL = [
    json.loads(file.read_text())
    for file in sorted(CERTIFICATES.glob("valid/*.json"))
    if file.stat().st_size < 5000
]
JSON_VALUES = st.recursive(
    st.none()
    | st.booleans()
    | steady.integers()
    | steady.floats()
    | steady.text(max_size=4)
    | st.sampled_from(["all", "odd", "fix", "1/0", "1e400", "{0}", 0, 1, 2]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(steady.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=5,
)


def judge_alterations(random):
    """Return the rules of the drawn proof, and how its alterations fared."""
    document, outcomes = optimal_certificate(random), Counter()
    assert verify_document(document), (verify_document(document), document)
    for _ in range(ALTERATIONS):
        forged = altered(random, document)
        verdict = verify_document(forged)
        if verdict.exit_code == 2:
            assert verdict.code != "exhausted", forged
            continue
        truth = Truth(forged["instance"])
        if verdict:
            assert truth.holds(forged["solution"], forged["claim"]), forged
        if not truth.every_pair and (
            verdict or verdict.reason.startswith(("row", "step", "the steps"))
        ):
            assert proves(truth, forged["proof"]) == verdict.valid, (verdict, forged)
        outcomes[verdict.code or "valid"] += forged != document
    return rules_used(document), outcomes


@settings(max_examples=120)
@given(steady.randoms())
def test_no_alteration_gets_a_false_claim_accepted_and_a_second_verifier_agrees(random):
    judge_alterations(random)


def test_the_draws_use_every_rule_and_the_alterations_reach_every_check():
    rules, outcomes = Counter(), Counter()
    for seed in range(80):
        used, fared = judge_alterations(Random(seed))
        rules.update(used)
        outcomes.update(fared)
    assert min(rules[rule] for rule in RULES) >= 5, rules
    reached = {"valid", "combine-short", "fix-short", "leaves-short", "case-open", "bridge-scope"}
    reached |= {"lemma-incomplete", "lemma-weights", "row-order", "uncovered", "cost", "bound"}
    assert reached <= set(outcomes)


@settings(max_examples=300)
@given(st.sampled_from(SMALL), JSON_VALUES, steady.randoms())
def test_any_value_in_any_place_gets_a_printable_verdict(document, value, random):
    forged = copy.deepcopy(document)
    container, key = random.choice(list(places(forged)))
    container[key] = value
    note(forged)
    verdict = verify_document(forged)
    assert verdict.code != "exhausted"
    assert verdict.reason.isprintable()
    assert verdict.valid == (verdict.exit_code == 0)


@given(steady.binary(max_size=40), steady.integers(0, 400), st.sampled_from([b"", b"\x1f\x8b\x08"]))
def test_stray_bytes_get_a_verdict(tmp_path_factory, stray, at, start):
    whole = (CERTIFICATES / "valid" / "rule-odd.cert.json").read_bytes().rstrip()
    file = tmp_path_factory.getbasetemp() / "stray.cert.json"
    file.write_bytes(start + whole[: at % len(whole)] + stray + b"[")
    assert verify_file(file).exit_code == 2
