"""`--instance` compares the nodes too, as edges cannot show an isolated one."""

import json

import pytest
from click.testing import CliRunner

import tapcert
from tapcert.cli import application
from tapcert.verifier import verify_document
from tests.verifier.documents import CERTIFICATES, triangle
from tests.verifier.version2.documents import certificate, on_ring

ISLAND = certificate([0, 1, 2], [[0, 1]], "all", [[1, 2]], 1)


@pytest.mark.parametrize(
    ("document", "nodes", "code"),
    [
        (ISLAND, [2, 1, 0], None),
        (ISLAND, [0, 1, 2, 3], "other-nodes"),
        (ISLAND, [0, 1, "2"], "other-nodes"),
        (ISLAND, None, "other-nodes"),
        (ISLAND, [2], "other-nodes"),
        (on_ring(), None, None),
        (on_ring(), 4, None),
        (on_ring(), [9], None),
        (on_ring(), [{"id": 0}], None),
        (on_ring(), [0, 1, 2, 3, 4], "other-nodes"),
        (triangle(), [0, 1, 2, 3], None),
        (triangle(), [0, 1, 2, 3, 4], None),
    ],
)
def test_the_nodes_of_an_instance_file_must_be_those_of_the_certificate(
    tmp_path, document, nodes, code
):
    file = tmp_path / "instance.json"
    file.write_text(json.dumps(document["instance"] | {"nodes": nodes}))
    assert verify_document(document, file).code == code


@pytest.mark.parametrize(("size", "code"), [(2, "other-nodes"), (3, None), (4, "other-nodes")])
def test_isolated_nodes_count_in_any_format(tmp_path, size, code):
    file, network = tmp_path / "island.cert.json", tmp_path / "network.gml"
    file.write_text(json.dumps(ISLAND))
    nodes = " ".join(f"node [ id {v} ]" for v in range(size))
    network.write_text(f"graph [ {nodes} edge [ source 0 target 1 ] ]")
    line = ["verify", str(file), "--instance", str(network), "--links", "all", "--json"]
    assert json.loads(CliRunner().invoke(application(), line).stdout)[0]["code"] == code
    assert tapcert.verify(file, tapcert.Instance([(0, 1)], "all", nodes=range(size))).code == code


def test_the_command_gives_the_connectivity_of_each_version():
    names = "rule-odd", "rule-cuts", "partial-connectivity"
    files = [str(CERTIFICATES / "valid" / f"{name}.cert.json") for name in names]
    run = CliRunner().invoke(application(), ["verify", *files, "--complete", "--json"])
    keys = "connectivity", "partial", "reached", "accepted"
    assert [[entry[key] for key in keys] for entry in json.loads(run.stdout)] == [
        [2, False, None, True],
        [3, False, None, True],
        [3, True, 1, False],
    ]
    assert run.exit_code == 1


@pytest.mark.parametrize(
    ("name", "demanded", "exit_code"),
    [("rule-odd", 2, 0), ("rule-odd", 3, 1), ("rule-cuts", 3, 0), ("rule-spanning", 2, 1)],
)
def test_a_script_can_demand_a_connectivity(name, demanded, exit_code):
    file = str(CERTIFICATES / "valid" / f"{name}.cert.json")
    run = CliRunner().invoke(application(), ["verify", file, "--connectivity", str(demanded)])
    assert (run.exit_code, "REJECTED by --connectivity" in run.stdout) == (exit_code, exit_code)


def test_the_key_nodes_adds_a_node_only_where_a_connectivity_is_asked_for(tmp_path):
    """A released manual said that other keys are ignored."""
    network, file = tmp_path / "network.json", tmp_path / "plan.cert.json"
    network.write_text('{"nodes": [0, 1, 2, 9], "edges": [[0, 1], [1, 2]], "links": "all"}')
    instance = tapcert.read(network)
    for connectivity, cost in (None, 1), (2, 2):
        result = tapcert.solve(instance, connectivity=connectivity)
        assert result.cost == cost
        assert "count only with --connectivity" in result.notes[0]
        result.save(file)
        assert tapcert.verify(file, network)
        assert tapcert.verify(file, instance)


def test_version_1_is_not_confirmed_by_a_graph_with_an_isolated_node(tmp_path):
    file = tmp_path / "plan.cert.json"
    tapcert.solve(tapcert.Instance([(0, 1)], "all")).save(file)
    with pytest.raises(tapcert.InputError, match="node 2 has no edge"):
        tapcert.verify(file, tapcert.Instance([(0, 1)], "all", nodes=range(3)))
