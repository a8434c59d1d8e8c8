"""A page shows the plan that `certify` offers only if the verifier accepts it afresh."""

import pytest

from tests.reports.pages import half_covered, page_of, priced_path
from tests.verifier.documents import STAR, certificate

DROP = "\N{MINUS SIGN} drop"


def changes_of(page):
    return page.parts["changes"].removeprefix("Change From To Cost ")


def strokes_of(page):
    return [page.strokes(style) for style in ("keep", "drop", "add")]


def test_a_cheaper_plan_is_listed_and_drawn_with_its_saving():
    page = page_of(priced_path([1, 3], cheaper_solution=[0, 1], read={"unit": "km"}))
    assert page.parts["verdict"].endswith("A cheaper plan saves 898 km.")
    assert changes_of(page) == f"{DROP} a b 900 km + add a b 2 km"
    assert page.parts["totals"] == "The plan above 903.5 km With these changes 5.5 km Saving 898 km"
    assert "It is within 10% of the optimum" in page.text
    assert strokes_of(page) == [1, 1, 1]


def test_a_safe_plan_may_cost_more_than_an_unsafe_one():
    page = page_of(priced_path([0], cheaper_solution=[0, 1]))
    assert page.parts["verdict"].endswith("A safe plan costs 5.5.")
    assert changes_of(page) == "+ add b c 3.5"
    assert page.parts["totals"].endswith("Extra cost 3.5")


def test_a_partial_plan_is_not_called_safe():
    page = page_of(half_covered([0], cheaper_solution=[2]))
    assert "costs less. It still leaves 1 bridge unprotected" in page.text
    assert "A safe plan" not in page.text


def test_of_two_like_candidates_one_is_kept_and_one_dropped():
    document = certificate([[0, 1]], [[0, 1], [1, 0]], [0, 1])
    assert strokes_of(page_of({**document, "about": {"cheaper_solution": [1]}})) == [1, 1, 0]


def test_where_every_pair_is_a_link_the_order_of_its_ends_is_no_change():
    document = certificate(STAR, "all", [[0, 1], [0, 2], [0, 3]])
    page = page_of({**document, "about": {"cheaper_solution": [[1, 0], [2, 3]]}})
    assert changes_of(page) == f"{DROP} 0 2 1 link {DROP} 0 3 1 link + add 2 3 1 link"


@pytest.mark.parametrize(
    "offer", [[0], [], [2, 99], [2, 2], [-2], [0, 1], [1, 3], [True], [["a", "c"]], "2", None, {}]
)
def test_an_offer_that_is_unsafe_no_cheaper_or_malformed_is_not_shown(offer):
    page = page_of(priced_path([0, 1], cheaper_solution=offer))
    assert (page.banner(), len(page.drawings)) == ("within-gap", 1)
    assert "saves" not in page.text
    assert "does not verify as a better one" in page.text


@pytest.mark.parametrize("solution", [[0], [1, 3]])
def test_no_offer_is_shown_beside_a_false_proof(solution):
    assert "better" not in page_of(priced_path(solution, bound=6, cheaper_solution=[2])).parts
