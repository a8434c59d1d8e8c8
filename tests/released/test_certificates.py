"""Certificates that the release wrote are verified, drawn and exported."""

from fractions import Fraction
from pathlib import Path

import pytest

import tapcert
from tests.cli.running import run
from tests.outputs.vipr.checker import Checker
from tests.reports.pages import Page

FILES = Path(__file__).with_name("files")
# Each certificate's network, cost, lower bound and number of chosen links.
CERTIFICATES = {
    "priced-auto.cert.json": ("priced.json", "7/2", "7/2", 2),
    "priced-mip.cert.json": ("priced.json", "7/2", "7/2", 2),
    "priced-rewire.cert.json": ("priced.json", "7/2", "7/2", 2),
    "priced-two-approx.cert.json": ("priced.json", "7/2", "5/2", 2),
    "unit-rewire.cert.json": ("unit.json", "3", "3", 3),
    "unit-randomized.cert.json": ("unit.json", "3", "3", 3),
    "unit-reduce.cert.json": ("unit.json", "3", "3", 3),
    "triangle.cert.json": ("triangle.json", "21", "21", 2),
    "gzipped.cert.json.gz": ("priced.json", "7/2", "7/2", 2),
    "partial.cert.json": ("short.json", "4", "4", 1),
    "all.cert.json": ("all.json", "2", "2", 2),
    "labelled.cert.json": ("towns.gml", "45/2", "45/2", 1),
}


def html_of(name, folder):
    assert run("report", FILES / "certificates" / name, "-o", folder / "page.html").code == 0
    return (folder / "page.html").read_text()


def test_the_folder_verifies():
    done = run("verify", FILES / "certificates", "--json")
    verdicts = {Path(each["path"]).name: each["valid"] for each in done.json}
    assert (done.code, verdicts) == (0, dict.fromkeys(CERTIFICATES, True))


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_certificate_proves_its_claim_about_its_network(name):
    network, cost, bound, _ = CERTIFICATES[name]
    path = FILES / "certificates" / name
    verdict = tapcert.verify(path)
    assert (verdict.cost, verdict.lower_bound) == (Fraction(cost), Fraction(bound))
    links = ["--links", FILES / "inputs" / "towns-links.csv"] * (network == "towns.gml")
    assert run("verify", path, "--instance", FILES / "inputs" / network, *links).code == 0


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_certificate_is_exported_with_its_claim(name, tmp_path):
    _, cost, bound, _ = CERTIFICATES[name]
    proof = tmp_path / "proof.vipr"
    assert run("export", FILES / "certificates" / name, "--format", "vipr", "-o", proof).code == 0
    checked = Checker(proof.read_text())
    assert (checked.upper, checked.lower) == (Fraction(cost), Fraction(bound))


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_certificate_is_drawn_with_its_links(name, tmp_path):
    # A trace adds a picture for each of its steps, after that of the solution.
    first_picture = html_of(name, tmp_path).partition("</figure>")[0]
    assert Page.of(first_picture).strokes("chosen") == CERTIFICATES[name][-1]


def test_labels_reach_the_page(tmp_path):
    page = Page.of(html_of("labelled.cert.json", tmp_path))
    assert ("Northgate" in page.text, "Southgate" in page.text) == (True, True)
