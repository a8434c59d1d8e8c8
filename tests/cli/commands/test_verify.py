"""`tapcert verify`: its output, its exit codes, and what it loads."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from tapcert.cli import application
from tapcert.errors import InputError
from tests.verifier.documents import CERTIFICATES

VALID = CERTIFICATES / "valid" / "rule-odd.cert.json"
FALSE = CERTIFICATES / "invalid" / "cost.cert.json"
MALFORMED = CERTIFICATES / "invalid" / "not-json.cert.json"


def run(*arguments):
    return CliRunner().invoke(
        application(), ["verify", *map(str, arguments)], catch_exceptions=False
    )


@pytest.mark.parametrize(
    ("paths", "exit_code"),
    [([VALID], 0), ([VALID, FALSE], 1), ([MALFORMED, VALID], 2), (["x" * 5000], 2)],
    ids=["valid", "false", "malformed", "no such name"],
)
def test_json_has_one_entry_per_file_and_the_worst_sets_the_exit_code(paths, exit_code):
    result = run(*paths, "--json")
    entries = json.loads(result.stdout)
    assert result.exit_code == exit_code
    assert [(e["path"], e["valid"]) for e in entries] == [(str(p), p == VALID) for p in paths]
    assert all(entry["reason"] for entry in entries)


def test_a_person_gets_one_inert_line_per_file(tmp_path):
    shutil.copy(VALID, tmp_path / "a\x1b[2J\n.cert.json")
    shutil.copy(FALSE, tmp_path / "b.cert.json")
    first, second, total = run(tmp_path).stdout.splitlines()
    assert first.isprintable()
    assert first.endswith(
        ": valid: PROVED OPTIMAL; cost 2, lower bound 2; not checked against your own files"
    )
    assert second.endswith("b.cert.json: INVALID: the claimed cost is 1, the true 2")
    assert total == "1 of 2 valid"


def test_a_folder_without_certificates_is_no_success(tmp_path):
    result = run(VALID, tmp_path)
    assert result.exit_code == 2
    assert "no *.cert.json" in result.stdout


@pytest.mark.parametrize(("last_cost", "exit_code"), [(1, 0), (2, 1)])
def test_the_instance_may_be_a_network_with_a_file_of_links(tmp_path, last_cost, exit_code):
    network, links = tmp_path / "network.json", tmp_path / "links.csv"
    network.write_text('{"edges": [[0, 1], [0, 2], [0, 3]], "links": []}')
    links.write_text(f"from,to,cost\n1,2,1\n1,3,1\n2,3,{last_cost}\n")
    assert run(VALID, "--instance", network, "--links", links).exit_code == exit_code


@pytest.mark.parametrize(
    "arguments", [["--help"], ["verify", VALID, "--instance", "instance.json"]]
)
def test_no_numerical_library_is_loaded(tmp_path, arguments):
    (tmp_path / "instance.json").write_text(json.dumps(json.loads(VALID.read_text())["instance"]))
    command = [sys.executable, "-X", "importtime", "-m", "tapcert", *arguments]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "tapcert.verifier" in loaded
    assert ("tapcert.cli.options.solver" in loaded) == (arguments == ["--help"])
    assert loaded.isdisjoint(
        {"numpy", "scipy", "networkx", "highspy", "mip", "hypothesis", "jinja2"}
    )


def refusal(*arguments):
    with pytest.raises(InputError) as raised:
        run(*arguments)
    return str(raised.value)


def test_an_empty_path_is_not_the_working_directory(monkeypatch):
    monkeypatch.chdir(VALID.parent)
    assert "empty" in refusal("")


def test_the_instance_is_read_with_the_options_of_solve(tmp_path):
    network, links = tmp_path / "network.json", tmp_path / "links.csv"
    network.write_text('{"edges": [[0, 1], [0, 2], [0, 3]], "links": []}')
    links.write_text("from,to,cost,crews\n1,2,5,1\n1,3,5,1\n2,3,5,1\n")
    arguments = VALID, "--instance", network, "--links", links
    assert run(*arguments).exit_code == 1
    assert run(*arguments, "--cost", "crews").exit_code == 0
    assert refusal(VALID, "--two-way", "keep") == "--two-way needs --instance"


def test_a_certificate_is_not_about_a_network_with_one_more_node(tmp_path):
    network, arguments = tmp_path / "network.gml", ["--links", tmp_path / "links.txt"]
    arguments[1].write_text("1 2\n1 3\n2 3\n")
    star = " ".join(f"node [ id {v} ] edge [ source 0 target {v} ]" for v in (1, 2, 3))
    network.write_text(f"graph [ node [ id 0 ] {star} ]")
    assert run(VALID, "--instance", network, *arguments).exit_code == 0
    network.write_text(f"graph [ node [ id 0 ] {star} node [ id 4 ] ]")
    assert "node 4 has no edge" in refusal(VALID, "--instance", network, *arguments)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device that is always full")
def test_a_full_disk_under_the_output_is_a_message_and_no_verdict():
    valid = Path(__file__).parents[3] / "certificates" / "valid" / "rule-odd.cert.json"
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "tapcert", "verify", valid]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "tapcert: [Errno 28] No space left on device\n")
