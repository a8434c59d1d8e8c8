"""`tapcert report`: what it writes, and its exit codes."""

import shutil

import pytest

from tests.cli.running import run
from tests.reports.pages import Page, save_failure
from tests.verifier.documents import CERTIFICATES


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("valid/weaker-claim.cert.json.gz", 0, "weaker-claim ✓ Valid Cost 2"),
        ("invalid/cost.cert.json", 1, "cost ✗ Invalid"),
    ],
)
def test_the_page_and_the_exit_code_follow_a_fresh_verdict(tmp_path, name, code, words):
    assert run("report", CERTIFICATES / name, "-o", tmp_path / "page.html").code == code
    assert words in Page.of((tmp_path / "page.html").read_text(encoding="utf-8")).text


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("invalid/not-json.cert.json", "not JSON"),
        ("invalid/version.cert.json", "version 2"),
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
