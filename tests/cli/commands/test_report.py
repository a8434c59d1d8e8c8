"""`tapcert report`: what it writes, and its exit codes."""

import json
import shutil

import pytest

from tests.cli.running import run
from tests.reports.pages import Page, priced_path, save_failure
from tests.verifier.documents import CERTIFICATES


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("valid/weaker-claim.cert.json.gz", 0, "The certificate is valid"),
        ("invalid/cost.cert.json", 1, "Invalid certificate"),
    ],
)
def test_the_page_and_the_exit_code_follow_a_fresh_verdict(tmp_path, name, code, words):
    assert run("report", CERTIFICATES / name, "-o", tmp_path / "page.html").code == code
    assert words in Page.of((tmp_path / "page.html").read_text(encoding="utf-8")).text


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("invalid/not-json.cert.json", "not JSON"),
        ("invalid/version.cert.json", "version 3"),
        ("absent", "No such file"),
        ("valid", "holds no campaign.json"),
    ],
)
def test_what_cannot_be_shown_is_refused_and_nothing_is_written(tmp_path, name, cause):
    done = run("report", CERTIFICATES / name, "-o", tmp_path / "page.html")
    assert (done.code, list(tmp_path.iterdir())) == (2, [])
    assert cause in done.errors


def test_a_folder_of_failures_gets_its_page(tmp_path):
    save_failure(tmp_path)
    assert run("report", tmp_path, "-o", tmp_path / "page.html").code == 0
    assert "1 saved failure" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_no_input_is_overwritten(tmp_path):
    own = shutil.copy(CERTIFICATES / "valid" / "rule-odd.cert.json", tmp_path)
    for source, output in (own, own), (tmp_path, save_failure(tmp_path).path):
        assert "also an input" in run("report", source, "-o", output).errors


def reported(folder, document, own, code):
    """The page of a certificate that is checked against an instance file."""
    for name, value in ("plan.cert.json", document), ("own.json", own):
        (folder / name).write_text(json.dumps(value))
    files = folder / "plan.cert.json", "--instance", folder / "own.json"
    assert run("report", *files, "-o", folder / "page.html").code == code
    return Page.of((folder / "page.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("own_labels", "row"), [([], "a c 5"), ([["b", "Bay"], ["c", "Cove"]], "a Cove [c] 5")]
)
def test_with_own_files_only_their_labels_are_shown(tmp_path, own_labels, row):
    document = priced_path([2])
    own = {**document["instance"], "labels": own_labels}
    document["instance"]["labels"] = [["a", "Forged"]]
    page = reported(tmp_path, document, own, 0)
    assert (page.banner(), page.banner("files")) == ("optimal", "checked")
    assert page.parts["links"] == f"From To Cost {row}"
    assert "Forged" not in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_with_own_files_their_coordinates_place_the_nodes(tmp_path):
    document = priced_path([2])
    own = {**document["instance"], "coordinates": [["a", 0, 0], ["b", 1, 0], ["c", 2, 0]]}
    document["instance"]["coordinates"] = [["a", 2, 0], ["b", 1, 0], ["c", 0, 0]]
    page = reported(tmp_path, document, own, 0)
    assert page.drawings[0]["points"] == [[0, 0], [500, 0], [1000, 0]]
    assert "coordinates are the author's" not in page.text


@pytest.mark.parametrize(
    "forgery",
    [
        {"edges": [["a", "b"], ["c", "d"]]},
        {"links": [["a", "nowhere"]]},
        {"labels": [["a", "Cove"], ["c", "Arch"]]},
    ],
)
def test_a_certificate_of_another_network_shows_no_plan(tmp_path, forgery):
    document = priced_path([2])
    own = {**document["instance"], "labels": [["a", "Arch"], ["c", "Cove"]]}
    document["instance"].update(forgery)
    page = reported(tmp_path, document, own, 1)
    assert (page.banner(), page.banner("files")) == ("invalid", "mismatch")
    assert (page.drawings, "links" in page.parts) == ([], False)


def test_an_unsafe_plan_for_the_users_network_counts_as_checked(tmp_path):
    page = reported(tmp_path, priced_path([0]), priced_path([0])["instance"], 1)
    assert (page.banner(), page.banner("files")) == ("unsafe", "checked")


@pytest.mark.parametrize(
    ("plan", "code", "banner", "totals"),
    [
        ("a,b\nb,c\n", 0, "wide-gap", "7 EUR With these changes 5 EUR Saving 2 EUR"),
        ("a,b\n", 1, "unsafe", "3 EUR With these changes 5 EUR Extra cost 2 EUR"),
    ],
)
def test_certify_shows_the_better_plan_in_the_users_unit(
    tmp_path, monkeypatch, plan, code, banner, totals
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.csv").write_text("from,to\na,b\nb,c\n")
    (tmp_path / "offers.csv").write_text("from,to,cost (EUR)\na,b,3\nb,c,4\na,c,5\n")
    (tmp_path / "plan.csv").write_text(f"from,to\n{plan}")
    files = "net.csv", "--links", "offers.csv", "--plan", "plan.csv"
    assert run("certify", *files, "--report", "page.html").code == code
    page = Page.of((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert (page.banner(), page.banner("files")) == (banner, "checked")
    assert page.parts["totals"] == f"The plan above {totals}"
    assert "Unit of cost EUR Method" in page.parts["read"]
