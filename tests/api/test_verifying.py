"""`tapcert.verify`, and the search through folders."""

import json
import os
import shutil
from concurrent.futures import process
from pathlib import Path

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


def test_a_linked_folder_is_searched_and_a_loop_of_links_ends(folder, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    shutil.copy(FALSE, elsewhere / "zz.cert.json")
    (folder / "zz").symlink_to(elsewhere)
    (elsewhere / "back").symlink_to(folder)
    assert outcomes(folder) == [*FOUND, ("zz.cert.json", "cost")]


def test_a_pipe_found_in_a_folder_is_refused_unread(folder):
    os.mkfifo(folder / "zz.cert.json")
    assert outcomes(folder) == [*FOUND, ("zz.cert.json", "unreadable")]


@pytest.fixture(params=["pipe", "file"])
def descriptor(request, tmp_path):
    """Hands over bytes as a shell does, under a name that only this process can open."""
    opened = []

    def holding(data):
        if request.param == "pipe":
            reader, writer = os.pipe()
            os.write(writer, data)
            os.close(writer)
        else:
            (tmp_path / "held").write_bytes(data)
            reader = os.open(tmp_path / "held", os.O_RDONLY)
        opened.append(reader)
        return Path(f"/dev/fd/{reader}")

    yield holding
    os.close(*opened)


def test_a_certificate_may_come_through_a_descriptor(folder, descriptor):
    results = verifying.verify_paths([folder / "inner", descriptor(VALID.read_bytes())])
    assert [verdict.code for _, verdict in results] == ["cost", None]


def test_an_instance_from_a_descriptor_serves_every_certificate(folder, descriptor):
    instance = descriptor(json.dumps(triangle()["instance"]).encode())
    results = verifying.verify_paths([VALID, folder / "a.cert.json"], instance)
    assert [verdict.code for _, verdict in results] == [None, None]
