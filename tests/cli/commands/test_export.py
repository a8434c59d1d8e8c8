"""`tapcert export` writes nothing that it has not verified."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from tapcert import InputError
from tapcert.cli import application
from tests.outputs.vipr.checker import Checker
from tests.verifier.documents import CERTIFICATES

VALID = CERTIFICATES / "valid" / "rule-lemma.cert.json"


def run(certificate, output, form="vipr"):
    arguments = ["export", str(certificate), "--format", form, "-o", str(output)]
    return CliRunner().invoke(application(), arguments, catch_exceptions=False)


def test_a_valid_certificate_is_exported(tmp_path):
    assert run(VALID, tmp_path / "out.vipr").exit_code == 0
    assert Checker((tmp_path / "out.vipr").read_text()).lower == 4


@pytest.mark.skipif(not Path("/dev/stdout").exists(), reason="standard output has no name")
def test_a_pipe_gets_the_export_and_nothing_else(tmp_path):
    run(VALID, tmp_path / "out.vipr")
    command = [sys.executable, "-m", "tapcert", "export", VALID, "-o", "/dev/stdout"]
    piped = subprocess.run(command, capture_output=True, text=True, check=True)
    assert piped.stdout == (tmp_path / "out.vipr").read_text()


@pytest.mark.parametrize(("name", "exit_code"), [("combine-short", 1), ("unknown-rule", 2)])
def test_any_other_leaves_the_output_as_it_was(tmp_path, name, exit_code):
    (output := tmp_path / "out.vipr").write_text("earlier")
    result = run(CERTIFICATES / "invalid" / f"{name}.cert.json", output)
    assert (result.exit_code, output.read_text()) == (exit_code, "earlier")
    assert name in result.stderr


def test_the_certificate_is_never_overwritten(tmp_path):
    own = shutil.copy(VALID, tmp_path)
    with pytest.raises(InputError, match="also an input"):
        run(own, own)


def test_an_unknown_format_is_bad_usage(tmp_path):
    assert run(VALID, tmp_path / "out", "lp").exit_code == 2
