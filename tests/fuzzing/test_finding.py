"""A finding's message, as a person reads it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tapcert.invariants.comparison import at_most
from tests.fuzzing.helpers import finding_on, path_of


@pytest.mark.parametrize(
    ("invariant", "message", "text"),
    [
        ("ratio", "pays 909259/1000, over 4/3 times", "pays 909.259, over 4/3 times"),
        ("scaling", f"pays {10**300}, not {10**101}", "pays 1e300, not 1e101"),
        ("lemma", "x over 1/2: expected -3/2 >= 1/3", "x over 1/2: expected -1.5 >= 1/3"),
        ("offered", "the link ('1/2', 7) was not offered", "the link ('1/2', 7) was not offered"),
    ],
)
def test_numbers_are_printed_as_everywhere_and_names_are_kept(invariant, message, text):
    compared = replace(finding_on(path_of(3), invariant), comparison=at_most("x", Fraction(1), 0))
    assert replace(compared, message=message).text == text


def test_a_solvers_own_words_are_kept():
    crash = replace(finding_on(path_of(3), "crash"), message="ValueError: failed at 1/2")
    assert crash.text == "ValueError: failed at 1/2"
