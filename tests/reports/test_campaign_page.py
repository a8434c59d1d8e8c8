"""The page of a campaign, or of a folder of failures."""

import base64
from fractions import Fraction

import pytest

from tapcert import InputError, Instance
from tapcert.fuzzing.campaign.summary import Summary, save_summary
from tapcert.reports.campaign_page import campaign_page
from tapcert.reports.pictures.plots import ratio_histogram
from tests.reports.pages import HOSTILE, STAR_EDGES, STAR_LINKS, Page, save_campaign, save_failure
from tests.verifier.documents import certificate, triangle


def page_of(folder):
    return Page.of(campaign_page("folder", folder))


def test_a_campaign_shows_its_ratios_and_cases(tmp_path):
    save_campaign(tmp_path)
    page = page_of(tmp_path)
    assert page.banner() == "passed"
    assert page.parts["verdict"].startswith("No failure in 4 draws")
    assert "Worst ratio 501 where at most 2 was demanded" in page.text
    assert "deep 1 25% wide 0 never" in page.text
    assert "room: 1" in page.text
    assert [attrs["src"][:10] for tag, attrs in page.tags if tag == "img"] == ["data:image"]


def test_failures_that_were_deleted_do_not_make_a_campaign_clean(tmp_path):
    save_campaign(tmp_path, failures=["gone"])
    page = page_of(tmp_path)
    assert page.banner() == "failed"
    assert "1 failure, no longer in this folder" in page.parts["verdict"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ended": "it was interrupted"}, "cut short after 4 draws"),
        ({"ended": "an error stopped it", "planned": 9}, "cut short after 4 of 9 draws"),
        ({"ended": "the time limit was reached", "planned": 5}, "cut short after 4 of 5 draws"),
        ({"ended": "it was interrupted", "ratios": ()}, "no draw was judged"),
        ({"ratios": ()}, "no draw was judged"),
    ],
)
def test_a_campaign_that_did_not_finish_is_no_pass(tmp_path, changes, words):
    save_campaign(tmp_path, **changes)
    page = page_of(tmp_path)
    assert page.banner() == "incomplete"
    assert page.parts["verdict"].startswith(f"Incomplete: {words}")
    assert "No failure" not in page.text


def test_checks_that_no_draw_reached_are_named(tmp_path):
    summary = Summary(None, None, seed=1, examples=3, unreached=["matching", "ratio"])
    save_summary(tmp_path, summary)
    page = page_of(tmp_path)
    assert "Every check that a draw reached held" in page.parts["verdict"]
    assert page.parts["unreached"] == "No draw reached 2 checks: matching, ratio."


def test_skipped_comparisons_are_counted(tmp_path):
    save_summary(tmp_path, Summary(None, None, 1, examples=3, skipped={"oracle": 2, "ratio": 1}))
    assert page_of(tmp_path).parts["skipped"].endswith(": oracle on 2 draws, ratio on 1 draw.")


def test_failures_come_before_the_statistics_even_of_a_later_clean_campaign(tmp_path):
    save_failure(tmp_path)
    save_campaign(tmp_path)
    page = page_of(tmp_path)
    assert page.banner() == "failed"
    assert page.text.index("the solver pays 1002") < page.text.index("Draws 4")
    assert "found no failure itself. The run ended" in page.parts["verdict"]
    assert "from another run" in page.parts["failure-1"]


def test_a_ratio_is_never_shown_smaller_than_it_is(tmp_path):
    save_campaign(tmp_path, ratios=[Fraction(4, 3)])
    assert "1.3334 where at most 2 was demanded; rounded up from 4/3" in page_of(tmp_path).text


def test_a_failure_is_drawn_beside_its_verified_cheaper_cover(tmp_path):
    failure = save_failure(tmp_path)
    page = page_of(tmp_path)
    assert [page.strokes(style) for style in ("returned", "chosen", "offered")] == [3, 2, 1]
    assert "The solver's answer Cost 1002" in page.text
    assert "The optimum" not in page.text  # Its certificate proves only the bound 0.
    assert "The best cover found A cover of cost 2, verified" in page.text
    assert failure.replay in page.text
    assert page.drawings[0]["points"] == page.drawings[1]["points"]


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        ([[3, 4], [4, 3]], "The solver's answer Cost 1000, and not a cover"),
        ([[1, 3], [2, 4], [1, 2]], "The solver's answer Not a list of offered links"),
        ([[1, 3], [2, 4], [1, 99]], "The solver's answer Not a list of offered links"),
        (None, "The instance No answer was saved"),
    ],
)
def test_a_failure_without_a_certificate_stands_beside_the_optimum(tmp_path, returned, words):
    save_failure(tmp_path, returned=returned, certificate=None)
    page = page_of(tmp_path)
    assert words in page.text
    assert "The optimum A cover of cost 2, verified" in page.text
    assert page.strokes("chosen") == 2


def test_an_instance_without_a_cover_has_no_optimum(tmp_path):
    links, left = STAR_LINKS[:1], [[0, 2], [0, 4]]
    for proof in None, certificate(STAR_EDGES, links, [0], uncoverable=left):
        save_failure(tmp_path, instance=Instance(STAR_EDGES, links), certificate=proof)
    assert "A cover of" not in page_of(tmp_path).text


@pytest.mark.parametrize("proof", [certificate(STAR_EDGES, STAR_LINKS, [0]), triangle(), {"a": 1}])
def test_a_false_or_foreign_certificate_is_not_drawn(tmp_path, proof):
    save_failure(tmp_path, certificate=proof)
    page = page_of(tmp_path)
    assert page.strokes("chosen") == 0
    assert "does not verify for this instance" in page.text


@pytest.mark.parametrize(
    ("returned", "counts"),
    [
        ([[3, 1]], [1, 0, 2]),
        ([[1, 2], [3, 4]], [1, 1, 0]),
        ([[1, [2]], [1, 99], [True, 3], 5, [1]], [0, 0, 4]),
        ("text", [0, 0, 0]),
        (None, [0, 0, 0]),
    ],
)
def test_any_answer_is_drawn_as_far_as_it_names_links(tmp_path, returned, counts):
    save_failure(tmp_path, returned=returned, certificate=None)
    page = page_of(tmp_path)
    assert [page.strokes(style) for style in ("returned", "invented", "exposed")] == counts


def test_a_solvers_words_are_text(tmp_path):
    instance = Instance([HOSTILE[:2], HOSTILE[2:]], [HOSTILE[:2]])
    words = dict.fromkeys(["invariant", "message", "returned"], HOSTILE[1])
    save_failure(tmp_path, instance=instance, certificate=None, **words)
    save_campaign(tmp_path, solver=HOSTILE[2])
    page = page_of(tmp_path)
    assert sum(tag == "script" for tag, _ in page.tags) == 1 + len(page.drawings)
    assert HOSTILE[1] in page.text
    assert HOSTILE[2] in page.text


def test_a_folder_with_nothing_to_show_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"holds no campaign\.json"):
        campaign_page("folder", tmp_path)


def test_the_histogram_takes_any_ratio_and_is_the_same_every_time():
    counts = {Fraction(0): 1, Fraction(1): 10**18, Fraction(10**399): 2}
    image = ratio_histogram(counts, None)
    assert image == ratio_histogram(counts, None)
    assert b"</svg>" in base64.b64decode(image.partition(",")[2])
