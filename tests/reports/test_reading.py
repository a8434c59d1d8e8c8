"""A page says what was read, and marks what only the certificate's author says."""

from dataclasses import replace

import pytest

from tapcert import Instance
from tapcert.model.provenance import Provenance
from tapcert.reports.certificate_page import certificate_page
from tapcert.verifier import verify_document
from tests.reports.pages import Page, page_of, priced_path
from tests.verifier.documents import certificate

READ = {"format": "CSV", "columns": {"ends": ["A", "B"]}, "sources": ["q.csv"], "unit": "km"}


def test_the_counts_are_the_instances_whatever_the_author_says():
    edges = [[0, 1], [1, 0], [0, 1], [1, 2], [2, 3]]
    lies = dict.fromkeys(["nodes", "edges", "parallel_edges", "bridges", "candidates"], 77)
    page = page_of({**certificate(edges, "all", [[0, 3]]), "about": {"read": READ | lies}})
    assert "4 nodes, 5 edges (2 parallel), 2 bridges Candidates 6 links" in page.parts["read"]
    assert "Cost 1 link of" in page.text
    assert "77" not in page.text


def test_the_authors_account_is_shown_and_marked():
    page = page_of(priced_path([2], read=READ, notes=["skipped a total", "merged arcs"]))
    for words in "source q.csv", "Format CSV", "Columns ends: A, B", "Unit of cost km":
        assert f"{words} author's word" in page.parts["read"]
    assert page.parts["notes"] == "2 notes skipped a total author's word merged arcs author's word"


def test_every_cost_has_its_unit():
    page = page_of(priced_path([0, 1], read=READ))
    assert "Cost 5.5 km of 2 chosen links; the unit is the author's word" in page.text
    assert "Lower bound 5 km" in page.text
    assert page.parts["links"] == "From To Cost a b 2 km b c 3.5 km"
    assert [link[4] for link in page.drawings[0]["links"]] == ["cost 2 km", "cost 3.5 km"]


def test_a_unit_cannot_pass_for_digits_of_the_cost():
    assert "Cost 5 (000 EUR) of" in page_of(priced_path([2], read={"unit": "000 EUR"})).text


def test_the_users_own_reading_replaces_the_authors():
    document = priced_path([2], read=READ, notes=["mine", "theirs"])
    provenance = Provenance("GML", unit="EUR", notes=("mine", "mine alone"))
    own = Instance(**document["instance"], provenance=provenance)
    verdict = replace(verify_document(document), instance_checked=True)
    page = Page.of(certificate_page("plan", document, verdict, own))
    assert "Format GML Unit of cost EUR The counts" in page.parts["read"]
    assert page.parts["notes"] == "3 notes mine mine alone theirs author's word"
    assert "km" not in page.text


@pytest.mark.parametrize("junk", [None, 7, 1.5, True, "", " ", [[]], [7], {"a": 7}, {"a": [7]}])
def test_an_account_of_any_other_shape_is_left_out(junk):
    for read in junk, dict.fromkeys(READ, junk):
        page = page_of(priced_path([2], read=read, notes=junk, method=junk))
        assert "4 links Format not stated Unit of cost not stated The counts" in page.parts["read"]
        assert "notes" not in page.parts
