"""`tapcert bounds`."""

import json
from fractions import Fraction

import networkx as nx
import pytest

from tests.cli.running import run
from tests.inputs.files import shared

STAR = [[0, 1], [0, 2], [0, 3]]


@pytest.fixture
def bounds(tmp_path):
    def of(edges, links, *options):
        path = tmp_path / "network.json"
        path.write_text(json.dumps({"edges": edges, "links": links}))
        return run("bounds", path, *options)

    return of


def test_the_values_are_exact_and_in_the_users_unit(bounds):
    done = bounds(STAR, [[1, 2, 0.1], [1, 3, 0.1], [2, 3, 0.1]], "--json")
    assert done.json == {"cut_lp": "3/20", "odd_lp": "1/5", "wide_lp": "1/5", "optimum": "1/5"}


def test_a_person_gets_what_was_read_and_then_four_lines(bounds):
    read, values = bounds(STAR, "all").output.split("\n\n")
    assert "4 nodes, 3 edges (0 parallel), 3 bridges" in read
    assert [line.split()[-1] for line in values.splitlines()] == ["1.5", "2", "2", "2"]


def test_a_wide_lp_out_of_reach_is_null_with_its_reason(bounds):
    edges = list(nx.balanced_tree(2, 7).edges)
    done = bounds(edges, edges, "--json")
    assert (done.code, done.json["wide_lp"], done.json["optimum"]) == (0, None, "254")
    assert "width 64" in done.json["wide_lp_reason"]


def test_an_uncoverable_bridge_needs_partial(bounds):
    assert bounds(STAR, [[1, 2]]).code == 3
    assert bounds(STAR, [[1, 2]], "--partial", "--json").json["cut_lp"] == "1"


def test_the_reference_cases_have_their_values():
    for path in shared("cases").glob("*.json"):
        found = run("bounds", path, "--json").json
        for name, value in json.loads(path.read_text())["expect"].items():
            assert Fraction(found[name]) == Fraction(value), (path.name, name)
