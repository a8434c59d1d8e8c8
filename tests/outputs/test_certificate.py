"""Whatever is saved, the verifier can read back."""

import json

import pytest

from tapcert import Instance, LimitError, solve, verify
from tapcert.outputs import certificate


@pytest.mark.parametrize(
    "name", ["7" * 4000, "7" * 4001, "\x01" + "12" * 1999, "\\" + "9" * 9000], ids=len
)
def test_a_name_with_many_digits_survives(tmp_path, name):
    solve(Instance([(0, name)], [(0, name)])).save(path := tmp_path / "a.cert.json")
    assert verify(path).cost == 1
    assert json.loads(path.read_text())["instance"]["edges"] == [[0, name]]


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_VALUES"])
def test_a_file_too_large_to_verify_is_not_written(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(certificate, limit, 10)
    with pytest.raises(LimitError, match="past the verifier's limit"):
        solve(Instance([(0, 1)], [(0, 1)])).save(tmp_path / "a.cert.json")
    assert not list(tmp_path.iterdir())
