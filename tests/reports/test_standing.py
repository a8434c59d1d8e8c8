"""A page opens with how much its certificate proves, and about whose network."""

import pytest

from tests.reports.pages import KINDS, half_covered, page_of, priced_path
from tests.verifier.documents import certificate

HEADINGS = {
    "optimal": "Proved optimal",
    "within-gap": "Within 10% of the optimum",
    "wide-gap": "Wide gap: up to 17970% above the optimum",
    "no-bound": "No useful bound",
    "partial": "Partial: 1 of 3 bridges unprotected",
    "nothing": "Protects nothing: 1 of 1 bridge unprotected",
    "unsafe": "Unsafe plan: 1 bridge exposed",
    "invalid": "Invalid certificate",
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_leads_the_title_and_the_page_with_its_own_words(kind):
    page = page_of(KINDS[kind])
    assert page.banner() == kind
    assert page.text.startswith(HEADINGS[kind])
    assert page.parts["verdict"].startswith(HEADINGS[kind])
    assert list(page.parts)[:2] == ["verdict", "files"]
    assert ("optimal" in page.text) == (kind == "optimal")


@pytest.mark.parametrize("kind", KINDS)
def test_an_unchecked_page_says_so_and_says_how_to_check(kind):
    page = page_of(KINDS[kind])
    assert page.banner("files") == "unchecked"
    assert page.parts["files"].startswith("Not checked against your files")
    assert "--instance" in page.parts["files"]


def test_a_gap_just_past_a_tenth_is_a_warning():
    assert page_of(priced_path([0, 1], bound="4.9999")).banner() == "wide-gap"


@pytest.mark.parametrize(
    ("solution", "bound", "words"),
    [
        ([2], 5, "no plan costs less"),
        ([1, 3], 5, "it may cost up to 17970% more than the optimum"),
        ([2], 0, "it has no useful bound"),
    ],
)
def test_a_partial_plan_is_partial_whatever_its_gap(solution, bound, words):
    page = page_of(half_covered(solution, bound=bound))
    assert page.banner() == "partial"
    assert page.parts["verdict"].endswith(f"For the other bridges, {words}.")


def test_a_plan_that_protects_nothing_boasts_no_gap():
    assert "0%" not in page_of(KINDS["nothing"]).text


def test_a_network_without_a_bridge_is_said_to_have_none():
    page = page_of(certificate([[0, 1], [1, 0]], [], []))
    assert "the network has no bridge" in page.parts["verdict"]
