"""A certificate's page says what the verifier found, and draws the network it is about."""

import json

import pytest

from tapcert.api.verifying import read_certificate
from tapcert.reports import certificate_page
from tapcert.verifier import verify_file
from tests.reports.pages import (
    HOSTILE,
    Page,
    half_covered,
    hostile_certificate,
    html_of,
    priced_path,
)
from tests.verifier.documents import CERTIFICATES, STAR, TRIANGLE, certificate, combine, triangle

DASH = "\N{EN DASH}"
FALSE = [
    file for file in sorted(CERTIFICATES.glob("invalid/*")) if verify_file(file).exit_code == 1
]


def page_named(name):
    return Page.of(html_of(read_certificate(CERTIFICATES / f"{name}.cert.json")[0]))


def test_an_optimal_certificate_shows_its_figures_and_links():
    page = Page.of(html_of(triangle()))
    assert "Bridges protected 3 of 3 among 4 nodes Cost 2 of 2 chosen links" in page.text
    assert "Lower bound 2 no safe plan costs less Gap 0% no cheaper plan exists" in page.text
    assert "unprotected" not in page.text
    assert "From To Cost 1 2 1 1 3 1" in page.text
    assert [page.strokes(style) for style in ("bridge", "chosen", "exposed")] == [3, 2, 0]


@pytest.mark.parametrize(
    ("bound", "gap"),
    [("3/2", "33.334%"), ("1.9999999", "0.001%"), (0, "unbounded"), (-1, "unbounded")],
)
def test_a_gap_is_never_shown_smaller_than_it_is(bound, gap):
    document = triangle()
    document["claim"]["lower_bound"] = bound
    text = Page.of(html_of(document)).text
    assert f"Gap {gap}" in text
    assert "optimal" not in text


def test_every_valid_certificate_has_a_page():
    for file in CERTIFICATES.glob("valid/*"):
        assert "The certificate is valid" in Page.of(html_of(read_certificate(file)[0])).text


def test_a_false_certificate_shows_the_reason_and_none_of_its_figures():
    assert len(FALSE) > 30
    for file in FALSE:
        document, verdict = read_certificate(file)
        text = Page.of(html_of(document)).text
        assert "Do not rely on this" in text
        assert (
            "Unsafe plan" if verdict.code in ("uncovered", "weak-cut") else verdict.reason
        ) in text
        assert not any(words in text for words in ("is valid", "Lower bound", "LP point"))


@pytest.mark.parametrize(
    ("name", "bridge"),
    [("valid/partial", '"1" \N{EN DASH} far'), ("invalid/uncovered", "0 \N{EN DASH} 3")],
)
def test_unprotected_bridges_are_marked_and_listed(name, bridge):
    page = page_named(name)
    assert page.strokes("exposed") == 1
    assert page.parts["unprotected"].startswith("1 unprotected bridge")
    assert page.parts["uncoverable" if name == "valid/partial" else "exposed"] == bridge
    assert list(page.parts).index("unprotected") < list(page.parts).index("network")


def test_what_the_plan_misses_is_listed_apart_from_what_no_candidate_covers():
    page = Page.of(html_of(half_covered([0])))
    assert page.parts["verdict"].startswith("Unsafe plan: 1 bridge exposed")
    assert (page.parts["exposed"], page.parts["uncoverable"]) == (f"b {DASH} c", f"c {DASH} d")
    assert page.strokes("exposed") == 2
    assert "Bridges protected 1 of 3" in page.text


def test_the_cost_of_an_unsafe_plan_is_not_taken_from_its_claim():
    document = priced_path([0])
    document["claim"]["cost"] = "77"
    text = Page.of(html_of(document)).text
    assert "Cost 2 of 1 chosen link" in text
    assert "77" not in text


def test_an_id_stands_beside_its_label_in_every_list_and_tooltip():
    document = priced_path([0], cheaper_solution=[2])
    document["instance"]["labels"] = [["a", "b"], ["b", "a" * 500], ["c", "c"]]
    page, long = Page.of(html_of(document)), "a" * 60 + "… [b]"
    assert page.parts["links"] == f"From To Cost b [a] {long} 2"
    assert page.parts["exposed"] == f"{long} {DASH} c"
    assert page.parts["changes"].endswith("add b [a] c 5")
    drawing = page.drawings[0]
    assert set(drawing["names"]) == {"b [a]", long, "c"}
    assert drawing["links"][0][2] == f"b [a] {DASH} {long}"
    assert {bridge[2] for bridge in drawing["bridges"]} == {
        f"b [a] {DASH} {long}",
        f"{long} {DASH} c",
    }
    assert "the labels are the author's word" in page.text


def test_without_coordinates_a_cycle_is_one_vertex_and_with_them_it_is_drawn():
    document = certificate([*STAR, [1, 2]], TRIANGLE, [1])
    as_tree = Page.of(html_of(document))
    assert sorted(as_tree.drawings[0]["names"]) == ["0 + 2 more", "3"]
    document["instance"]["coordinates"] = [[0, 0, 0], [1, 2, 0], [2, 0, 1]]
    on_map = Page.of(html_of(document))
    assert (on_map.strokes("edge"), on_map.strokes("bridge")) == (3, 1)
    assert "word. Drawn beside a neighbour, for lack of coordinates: 1 node." in on_map.text


@pytest.mark.parametrize("extra", [None, 7, "text", [[0]], [[0, None, []], [9, 1, 1]], {"0": 1}])
def test_unchecked_fields_may_hold_anything(extra):
    document = {**triangle(), "about": extra}
    document["instance"].update(dict.fromkeys(["root", "labels", "coordinates"], extra))
    assert Page.of(html_of(document)).strokes("chosen") == 2


def test_a_network_without_edges_has_a_page():
    assert "0 of 0" in Page.of(html_of(certificate([], [], []))).text


def test_costs_beyond_any_float_are_shown():
    document = certificate([[0, 1]], [[0, 1, "1e399"]], [0], "1e-399", [combine(1, [(0, 1)])])
    assert (
        "Cost 1e399 of 1 chosen link; no unit is stated Lower bound 1e-399"
        in Page.of(html_of(document)).text
    )


def test_names_are_text_wherever_they_stand():
    plain = Page.of(html_of(priced_path([0], method="m", notes=["n"], cheaper_solution=[2])))
    page = Page.of(html_of(hostile_certificate(), HOSTILE[2]))
    assert {tag for tag, _ in page.tags} == {tag for tag, _ in plain.tags}
    assert sum(tag == "script" for tag, _ in page.tags) == 3
    assert all(name in page.text for name in HOSTILE[:3])
    assert r"\u202e\x1b[2J\ud800" in page.text
    assert page.text.isprintable()


def test_a_page_fetches_nothing_and_is_the_same_every_time():
    document = json.loads((CERTIFICATES / "valid" / "method-rewire.cert.json").read_text())
    html = html_of(document)
    assert html == html_of(document)
    assert "://" not in html
    assert "default-src 'none'" in html


def test_past_the_limits_the_page_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(certificate_page, "MAX_DRAWN_NODES", 3)
    monkeypatch.setattr(certificate_page, "MAX_LISTED", 1)
    page = page_named("valid/trace-fractional")
    assert not page.drawings
    assert "over 3 nodes, so it is not drawn" in page.text
    assert "The first 1 of 2." in page.text


def test_a_network_too_large_to_draw_still_lists_its_exposed_bridges_and_changes(monkeypatch):
    monkeypatch.setattr(certificate_page, "MAX_DRAWN_NODES", 2)
    page = Page.of(html_of(priced_path([0], cheaper_solution=[2])))
    assert (page.drawings, page.parts["exposed"]) == ([], f"b {DASH} c")
    assert page.parts["changes"].endswith("add a c 5")


def test_a_rewire_run_is_shown_from_the_point_to_the_cover():
    page = page_named("valid/trace-fractional")
    point, a, local, sparse, rewiring, b = (drawing["links"] for drawing in page.drawings[1:])
    assert [link[-1] for link in point] == ["0.5"] * 4
    assert [len(links) for links in (a, local, sparse, rewiring, b)] == [2, 3, 4, 3, 2]
    counts = [
        page.strokes(style) for style in ("critical", "dropped", "matched", "removed", "rewired")
    ]
    assert counts == [4, 2, 2, 1, 2]
    assert "3. Local solutions cost 4" in page.text
    assert "It ties with rounding A, and saves 2" in page.text


def test_links_dearer_than_the_traces_roundings_are_not_shown_as_its_result():
    document = json.loads((CERTIFICATES / "valid" / "trace-fractional.cert.json").read_text())
    assert "not the result of this run" not in html_of(document)
    document["solution"], document["claim"]["cost"] = [0, 1, 2], "3"
    assert "not the result of this run" in html_of(document)
