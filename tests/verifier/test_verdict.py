"""A true certificate may claim little, and its verdict says first how much."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given

from tapcert.verifier import verify_document
from tapcert.verifier.text import number_text, percent_text
from tapcert.verifier.verdict import Demands, described, exit_code
from tests import steady
from tests.verifier.documents import certificate, combine

PATH = [[0, 1], [1, 2]]


def one_bridge(cost, bound, proved=100):
    document = certificate(
        [[0, 1]], [[0, 1, cost], [0, 1, proved]], [0], proved, [combine(proved, [(0, 1)])]
    )
    document["claim"]["lower_bound"] = str(bound)
    return document


PARTIAL = certificate(PATH, [[0, 1]], [0], 1, [combine(1, [(0, 1)])], uncoverable=PATH[1:])
NOTHING = certificate(PATH, [], [], uncoverable=PATH)


@pytest.mark.parametrize(
    ("document", "kind", "start"),
    [
        (
            one_bridge(100, 100),
            "optimal",
            "valid: PROVED OPTIMAL; cost 100, lower bound 100; not checked",
        ),
        (one_bridge(103, 99), "within-gap", "valid: WITHIN 4.041% OF THE OPTIMUM, not proved"),
        (one_bridge(100, 0), "no-bound", "valid: NO USEFUL BOUND, not proved optimal"),
        (one_bridge(100, -5), "no-bound", "valid: NO USEFUL BOUND"),
        (
            PARTIAL,
            "partial",
            "valid: PARTIAL, 1 of 2 bridges left unprotected; for the others, proved",
        ),
        (NOTHING, "partial", "valid: PARTIAL, 2 of 2 bridges left unprotected; cost 0"),
        (one_bridge(100, 101), "invalid", "INVALID: the proof is of 100, not of 101"),
        ({}, "refused", "REFUSED: "),
    ],
)
def test_each_kind_reads_differently_from_its_first_word(document, kind, start):
    verdict = verify_document(document)
    assert verdict.kind == kind
    assert described(verdict).startswith(start)


@pytest.mark.parametrize(
    ("document", "gap", "complete", "code"),
    [
        (one_bridge(103, 100), "0.03", True, 0),
        (one_bridge(103, 100), "0.0299999999999999999999", False, 1),
        (one_bridge(100, 100), "0", True, 0),
        (one_bridge(100, 0), "1e100", False, 1),
        (one_bridge(100, -100), "0", False, 1),
        (one_bridge(100, 0), None, True, 0),
        (one_bridge(0, 0, proved=0), "0", True, 0),
        (PARTIAL, "0", False, 0),
        (PARTIAL, None, True, 1),
        (NOTHING, None, False, 0),
        (NOTHING, "0", True, 1),
        ({}, "0", True, 2),
    ],
)
def test_demands_are_exact(document, gap, complete, code):
    verdict, demands = (
        verify_document(document),
        {"gap": gap and Fraction(gap), "complete": complete},
    )
    assert exit_code(verdict, Demands(**demands)) == code
    assert described(verdict, Demands(**demands)).startswith("valid: ") == (code == 0)


@pytest.mark.parametrize(
    ("flags", "code"), [(["--gap", "0"], 0), (["--complete"], 1), (["--gap", "-1"], 2)]
)
def test_the_verifier_alone_takes_demands_too(tmp_path, flags, code):
    (tmp_path / "file").write_text(json.dumps(PARTIAL))
    command = [sys.executable, "-m", "tapcert.verifier", tmp_path / "file", *flags]
    assert subprocess.run(command, capture_output=True, check=False).returncode == code


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ("909259/1000", "909.259"),
        ("-1/3", "-1/3"),
        ("0", "0"),
        ("1500", "1500"),
        ("1e17", "100000000000000000"),
        ("1e300", "1e300"),
        ("1e101", "1e101"),
        ("25e-400", "2.5e-399"),
        (10**200 + 1, "1" + "0" * 199 + "1"),
    ],
)
def test_numbers_are_printed_whole(number, text):
    assert number_text(Fraction(number)) == text


@pytest.mark.parametrize(
    ("gap", "text"),
    [("1/3", "33.334%"), ("1e-30", "0.001%"), ("1234e17", "1.24e22%"), (10**6000, "1.00e6002%")],
    ids=["third", "tiny", "large", "past Python's digits"],
)
def test_a_gap_is_rounded_up(gap, text):
    assert percent_text(Fraction(gap)) == text


@given(steady.fractions(), steady.integers(-400, 400))
def test_a_printed_number_reads_back_exactly(fraction, exponent):
    number = fraction * Fraction(10) ** exponent
    assert Fraction(number_text(number)) == number
