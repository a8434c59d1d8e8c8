"""`tapcert.verify`, and the search through folders."""

import json
import shutil
from concurrent.futures import process

import pytest

import tapcert
from tapcert.api import verifying
from tests.verifier.documents import CERTIFICATES, triangle

VALID = CERTIFICATES / "valid" / "rule-odd.cert.json"
FALSE = CERTIFICATES / "invalid" / "cost.cert.json"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Enough for two workers, were there two cores."""
    monkeypatch.setattr(verifying, "_cores", lambda: 2)
    monkeypatch.setattr(verifying, "_BYTES_PER_WORKER", 1)
    (tmp_path / "inner").mkdir()
    shutil.copy(VALID, tmp_path / "a.cert.json")
    shutil.copy(FALSE, tmp_path / "inner" / "b.cert.json")
    shutil.copy(CERTIFICATES / "valid" / "weaker-claim.cert.json.gz", tmp_path / "z.cert.json.gz")
    (tmp_path / "notes.json").write_text("no certificate")
    return tmp_path


def outcomes(folder):
    return [(path.name, verdict.code) for path, verdict in verifying.verify_paths([folder])]


FOUND = [("a.cert.json", None), ("b.cert.json", "cost"), ("z.cert.json.gz", None)]


def test_the_verdict_is_truthy_only_when_valid():
    assert tapcert.verify(str(VALID)).cost == 2
    assert not tapcert.verify(FALSE)
    assert not tapcert.verify(CERTIFICATES / "valid")


def test_a_folder_is_shared_between_processes_and_reported_in_order(folder, monkeypatch):
    monkeypatch.setattr(verifying, "verify_file", lambda *_: pytest.fail("ran in this process"))
    assert outcomes(folder) == FOUND


def test_a_folder_is_still_checked_where_no_process_can_start(folder, monkeypatch):
    def refuse(*_):
        raise OSError

    monkeypatch.setattr(process, "ProcessPoolExecutor", refuse)
    assert outcomes(folder) == FOUND


def test_an_instance_file_is_read_as_solve_reads_it(tmp_path):
    file = tmp_path / "instance.json"
    file.write_text(json.dumps(triangle()["instance"]), encoding="utf-16")
    assert tapcert.verify(VALID, file)
    assert (
        tapcert.verify(CERTIFICATES / "valid" / "rule-lemma.cert.json", file).code == "other-edges"
    )
    file.write_text('{"edges": [[0, 1]')
    with pytest.raises(tapcert.InputError, match=r"instance\.json"):
        tapcert.verify(VALID, file)
