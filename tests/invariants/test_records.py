"""Replays the records in `certificates/records/`, against the table in the manual."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from tapcert import bounds, read, solve
from tapcert.invariants.audit import audit
from tests.cli.running import run

ROOT = Path(__file__).parents[2]
RECORDS = ROOT / "certificates" / "records"
ROW = re.compile(
    r"^\| `(?P<name>[\w-]+)` \| (?P<costs>unit|any) \| \[(?P<value>[\d/]+)\]"
    r"\(\.\./certificates/records/(?P<file>[\w-]+)\.json\) \| (?P<decimal>[\d.]+) "
    r"\| (?P<nodes>\d+) \|",
    re.MULTILINE,
)
ROWS = [row.groupdict() for row in ROW.finditer((ROOT / "docs" / "worst-case.md").read_text())]


def test_the_manual_lists_every_record():
    listed = {row["file"] + suffix for row in ROWS for suffix in (".json", ".cert.json")}
    assert listed
    assert listed == {path.name for path in RECORDS.iterdir()}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_a_record_has_its_value_and_breaks_no_invariant(row):
    path, name = RECORDS / f"{row['file']}.json", row["name"]
    [verdict] = run("verify", path.with_suffix(".cert.json"), "--instance", path, "--json").json
    assert (verdict["optimal"], verdict["instance_checked"]) == (True, True)
    instance, optimum = read(path), Fraction(verdict["cost"])
    if name.endswith("-gap"):
        value = optimum / getattr(bounds(instance), name.replace("-gap", "_lp"))
    else:
        value = solve(instance, method=name).cost / optimum
    assert (value, len(instance.nodes)) == (Fraction(row["value"]), int(row["nodes"]))
    assert 0 <= value - Fraction(row["decimal"]) < Fraction(1, 10**4)
    assert ({link.cost for link in instance.links} == {1}) == (row["costs"] == "unit")
    assert not audit(instance).violations
