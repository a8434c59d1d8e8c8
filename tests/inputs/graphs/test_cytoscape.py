"""Cytoscape JSON from the desktop program, from Cytoscape.js and from NetworkX."""

import json
from fractions import Fraction

import networkx as nx
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

NODES = [{"data": {"id": node}} for node in "ab"]
EDGES = [{"data": {"id": name, "source": "a", "target": "b"}} for name in ("e1", "e2")]


@pytest.mark.parametrize(
    "document",
    [
        {"elements": {"nodes": NODES, "edges": EDGES}},
        {"elements": EDGES + NODES},
        {"nodes": NODES, "edges": EDGES},
        NODES + EDGES,
        [{"group": "nodes", "data": {"id": "a", "source": "x", "target": "y"}}, NODES[1], *EDGES],
    ],
)
def test_every_layout_keeps_parallel_edges(document):
    assert edges(json.dumps(document), name="n.cyjs") == [("a", "b")] * 2


def test_the_desktop_programs_numbers_are_neither_costs_nor_names():
    nodes = [
        {
            "data": {"id": "62", "name": "Weir", "SUID": 62, "value": 63},
            "position": {"x": 1, "y": 2},
        },
        {"data": {"id": "63", "name": "Lock", "SUID": 63, "value": 62, "parent": "64"}},
        {"data": {"id": "64"}},
    ]
    edge = {"data": {"id": "70", "source": 62, "target": "63", "SUID": 70, "selected": False}}
    text = json.dumps({"data": {}, "elements": {"nodes": nodes, "edges": [edge]}})
    instance = read(text, text)
    assert (instance.nodes, instance.links) == (("62", "63"), (("62", "63", 1),))
    assert (instance.labels["62"], instance.coordinates) == ("Weir", {"62": (1, 2)})


def test_networkxs_edges_name_a_nodes_value_and_not_its_id():
    graph = nx.Graph([("a", "b", {"cost": 0.1}), ("b", "c", {"cost": 2})])
    nx.set_node_attributes(graph, {"a": "b", "b": "c", "c": "a"}, "id")
    text = json.dumps(nx.cytoscape_data(graph))
    instance = read(text, text)
    assert instance.labels == {"a": "a", "b": "b", "c": "c"}
    assert instance.links == (("a", "b", Fraction(1, 10)), ("b", "c", 2))


@pytest.mark.parametrize(
    ("elements", "message"),
    [
        ([NODES[0], *EDGES], "undeclared node 'b'"),
        ([*NODES, NODES[0], *EDGES], "'a' is declared twice"),
        ([{"data": {"id": 1}}, {"data": {"id": "1"}}], "1 is declared twice"),
        ([*NODES, {"data": {"source": "a"}}], "has no id"),
        ({"edges": [{"data": {"source": "a"}}]}, "has no source and target"),
        ([*NODES, EDGES[0], {"data": {"source": "b", "target": "a"}}], "--two-way"),
    ],
)
def test_a_doubtful_file_is_refused(elements, message):
    with pytest.raises(InputError, match=message):
        edges(json.dumps({"elements": elements}), name="n.cyjs")


def test_an_edge_that_cytoscape_would_read_once_needs_a_word():
    text = json.dumps([*NODES, EDGES[0], EDGES[0]])
    with pytest.raises(InputError, match="repeats entry 1 with the same id; pass --two-way"):
        edges(text)
    assert [len(edges(text, two_way=word)) for word in ("merge", "keep")] == [1, 2]
