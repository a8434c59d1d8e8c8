"""A saved failure opens as it was written, and a damaged one is refused by name."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from tapcert import InputError, Instance
from tapcert.fuzzing.campaign.summary import load_summary
from tapcert.fuzzing.failures.failure_file import read_failure
from tapcert.fuzzing.failures.folder import Origin, load_failures, save_finding
from tapcert.verifier import verify_document
from tests.fuzzing.helpers import NETWORKX, VERSION_1, finding_on

RATIO_FAILURE = VERSION_1 / "803c8c78.failure.json"


def test_version_1_still_opens():
    crash, ratio = load_failures(VERSION_1)
    assert (crash.invariant, crash.solver, crash.comparison) == ("crash", NETWORKX, None)
    assert (ratio.id, ratio.invariant, ratio.ratio, ratio.seed) == ("803c8c78", "ratio", 2, 1)
    assert not ratio.comparison.holds
    assert verify_document(ratio.certificate).cost * 2 == ratio.comparison.right
    summary = load_summary(VERSION_1)
    assert (summary.examples, summary.failures) == (200, [crash.id, ratio.id])


def test_awkward_names_and_costs_survive(tmp_path):
    instance = Instance([(1, "1"), ("1", "é\n")], [(1, "é\n", Fraction(1, 3))], root="1")
    saved = save_finding(tmp_path, finding_on(instance), Origin(), lambda saved: True)
    assert load_failures(tmp_path) == [saved]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"format": "tapcert"}, "format"),
        ({"version": 2}, "version 2"),
        ({"instance": {"edges": [[0, 1]], "links": [[0, 9]]}}, "unknown node 9"),
        ({"instance": {"edges": [[0, 1]], "links": "all"}}, "listed"),
        ({"ratio": "1e999999999"}, "digits"),
        ({"ratio": "0"}, "at least 1"),
        ({"timeout": float("nan")}, "timeout"),
        ({"seed": "1"}, "seed.*expected an integer"),
        ({"comparison": {"what": "", "left": "1", "relation": "<", "right": "1"}}, "relation"),
    ],
)
def test_a_damaged_failure_is_refused_by_name(tmp_path, change, named):
    path = tmp_path / RATIO_FAILURE.name
    path.write_text(json.dumps(json.loads(RATIO_FAILURE.read_text()) | change))
    with pytest.raises(InputError, match=f"{path.name}.*{named}"):
        load_failures(tmp_path)


@pytest.mark.parametrize("content", [b"", b'{"format": "tapc', b"\xff\xfe\xfd", b"[" * 10**5])
def test_a_file_that_is_not_json_is_refused(tmp_path, content):
    (tmp_path / RATIO_FAILURE.name).write_bytes(content)
    with pytest.raises(InputError, match="is not a saved failure"):
        load_failures(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_failure_that_an_editor_saved_again_is_the_same(tmp_path, encoding):
    path = tmp_path / RATIO_FAILURE.name
    path.write_text(RATIO_FAILURE.read_text(), encoding, newline="\r\n")
    assert read_failure(path) == replace(read_failure(RATIO_FAILURE), path=path)
