"""A certificate's page says what the verifier found, and draws the network it is about."""

import json

import pytest

from tapcert.api.verifying import read_certificate
from tapcert.reports import certificate_page
from tapcert.verifier import verify_file
from tests.reports.pages import HOSTILE, Page, hostile_certificate, html_of
from tests.verifier.documents import CERTIFICATES, STAR, TRIANGLE, certificate, combine, triangle

FALSE = [
    file for file in sorted(CERTIFICATES.glob("invalid/*")) if verify_file(file).exit_code == 1
]


def page_of(name):
    return Page.of(html_of(read_certificate(CERTIFICATES / f"{name}.cert.json")[0]))


def test_an_optimal_certificate_shows_its_figures_and_links():
    page = Page.of(html_of(triangle()))
    assert "Valid, proved optimal Cost 2 of 2 chosen links Lower bound 2" in page.text
    assert "Gap 0% no cheaper cover exists Bridges protected 3 of 3" in page.text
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
        assert "✓ Valid" in Page.of(html_of(read_certificate(file)[0])).text


def test_a_false_certificate_shows_the_reason_and_none_of_its_figures():
    assert len(FALSE) > 30
    for file in FALSE:
        document, verdict = read_certificate(file)
        text = Page.of(html_of(document)).text
        assert "✗ Invalid" in text
        assert verdict.reason in text
        assert not any(words in text for words in ("Valid", "Lower bound", "LP point"))


@pytest.mark.parametrize(
    ("name", "bridge"),
    [("valid/partial", '"1" \N{EN DASH} far'), ("invalid/uncovered", "0 \N{EN DASH} 3")],
)
def test_unprotected_bridges_are_marked_and_listed(name, bridge):
    page = page_of(name)
    assert page.strokes("exposed") == 1
    assert f"1 unprotected bridge {bridge}" in page.text
    assert ("partial" in page.text) == name.startswith("valid")


def test_without_coordinates_a_cycle_is_one_vertex_and_with_them_it_is_drawn():
    document = certificate([*STAR, [1, 2]], TRIANGLE, [1])
    as_tree = Page.of(html_of(document))
    assert sorted(as_tree.drawings[0]["names"]) == ["0 + 2 more", "3"]
    document["instance"]["coordinates"] = [[0, 0, 0], [1, 2, 0], [2, 0, 1]]
    on_map = Page.of(html_of(document))
    assert (on_map.strokes("edge"), on_map.strokes("bridge")) == (3, 1)
    assert "for lack of coordinates: 1 node." in on_map.text


@pytest.mark.parametrize("extra", [None, 7, "text", [[0]], [[0, None, []], [9, 1, 1]], {"0": 1}])
def test_unchecked_fields_may_hold_anything(extra):
    document = {**triangle(), "about": extra}
    document["instance"].update(dict.fromkeys(["root", "labels", "coordinates"], extra))
    assert Page.of(html_of(document)).strokes("chosen") == 2


def test_a_network_without_edges_has_a_page():
    assert "0 of 0" in Page.of(html_of(certificate([], [], []))).text


def test_costs_beyond_any_float_are_shown():
    document = certificate([[0, 1]], [[0, 1, "1e399"]], [0], "1e-399", [combine(1, [(0, 1)])])
    assert "Cost 1000000000" in Page.of(html_of(document)).text


def test_names_are_text_wherever_they_stand():
    plain, page = Page.of(html_of(triangle())), Page.of(html_of(hostile_certificate(), HOSTILE[2]))
    assert {tag for tag, _ in page.tags} == {tag for tag, _ in plain.tags}
    assert sum(tag == "script" for tag, _ in page.tags) == 2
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
    page = page_of("valid/trace-fractional")
    assert not page.drawings
    assert "over 3 nodes, so it is not drawn" in page.text
    assert "The first 1 of 2." in page.text


def test_a_rewire_run_is_shown_from_the_point_to_the_cover():
    page = page_of("valid/trace-fractional")
    point, a, local, sparse, rewiring, b = (drawing["links"] for drawing in page.drawings[1:])
    assert [link[-1] for link in point] == ["1/2"] * 4
    assert [len(links) for links in (a, local, sparse, rewiring, b)] == [2, 3, 4, 3, 2]
    counts = [
        page.strokes(style) for style in ("critical", "dropped", "matched", "removed", "rewired")
    ]
    assert counts == [4, 2, 2, 1, 2]
    assert "3. Local solutions cost 4" in page.text
    assert "It ties with rounding A, and saves 2" in page.text
