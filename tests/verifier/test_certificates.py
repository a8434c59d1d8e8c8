"""The files under certificates/ pin both versions of the format, and every reason for rejection."""

import ast
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tapcert.verifier
from tapcert.verifier import verify_file
from tests.verifier.documents import CERTIFICATES

SOURCE = Path(tapcert.verifier.__file__).parent
VALID = sorted(CERTIFICATES.glob("valid/*"))
INVALID = sorted(CERTIFICATES.glob("invalid/*"))
# These blame the instance file or the machine, so no certificate shows them on its own.
WITHOUT_A_FILE = {"other-edges", "other-links", "other-labels", "exhausted"}
WITHOUT_A_FILE |= {"other-nodes"}
PLACE_OF_CODE = {"__init__": 0, "owners": 1, "of_disjoint": 2}
PLACE_OF_CODE |= {"CheckError": 0, "FormatError": 0, "require": 1, "at_most": 2, "Verdict": 2}


def name(file):
    return file.name.partition(".")[0]


def syntax_nodes():
    return [node for file in SOURCE.rglob("*.py") for node in ast.walk(ast.parse(file.read_text()))]


def has_default_code(node):
    return isinstance(node, ast.FunctionDef) and "code" in [a.arg for a in node.args.args[-1:]]


def codes_in_source():
    calls = [node for node in syntax_nodes() if isinstance(node, ast.Call)]
    arguments = [
        call.args[place:][:1]
        for call in calls
        if (place := PLACE_OF_CODE.get(ast.unparse(call.func).rpartition(".")[2])) is not None
    ]
    arguments += [node.args.defaults for node in syntax_nodes() if has_default_code(node)]
    return {code.value for found in arguments for code in found if isinstance(code, ast.Constant)}


@pytest.mark.parametrize("file", VALID, ids=name)
def test_a_valid_certificate_is_accepted(file):
    verdict = verify_file(file)
    assert verdict, verdict.reason
    assert verdict.lower_bound <= verdict.cost


@pytest.mark.parametrize("file", INVALID, ids=name)
def test_an_invalid_certificate_is_rejected_for_its_own_reason(file):
    verdict = verify_file(file)
    assert (verdict.valid, verdict.code) == (False, name(file))
    assert (verdict.cost, verdict.lower_bound) == (None, None)


def test_every_reason_has_one_file():
    assert sorted(codes_in_source() - WITHOUT_A_FILE) == sorted(map(name, INVALID))


def test_every_reason_is_in_the_manual():
    pages = CERTIFICATES.parent.glob("docs/certificate-format*.md")
    manual = "".join(page.read_text() for page in pages)
    assert codes_in_source() <= set(re.findall(r"`([a-z-]+)`", manual))


def test_the_verifier_imports_the_standard_library_and_itself_alone():
    nodes = syntax_nodes()
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [n.module for n in nodes if isinstance(n, ast.ImportFrom) and n.level == 0]
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names


@pytest.mark.parametrize(
    ("file", "exit_code", "word"),
    [
        ("valid/rule-lemma", 0, "valid"),
        ("valid/rule-cuts", 0, "valid"),
        ("invalid/cost", 1, "INVALID"),
        ("absent", 2, "REFUSED"),
    ],
)
def test_a_copy_runs_without_any_installed_package(tmp_path, file, exit_code, word):
    shutil.copytree(SOURCE, tmp_path / "verifier")
    command = [sys.executable, "-E", "-S", "-m", "verifier", CERTIFICATES / f"{file}.cert.json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (exit_code, "")
    assert f": {word}: " in run.stdout
