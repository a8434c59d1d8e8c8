"""Results as CSV and GraphML: exact, readable by others, and with names that stay text."""

import csv
import io
from fractions import Fraction

import networkx as nx
import pytest

from tapcert import Instance
from tapcert.outputs.plans import augmented_graphml, links_as_csv
from tests.inputs.files import read


def cells(instance, delimiter=","):
    text = links_as_csv(instance, instance.links).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))


@pytest.mark.parametrize("cost", [0, 10**17 + 1, 10**30, Fraction(1, 10**9), Fraction(1, 3)])
def test_costs_come_back_exactly_from_both_formats(cost):
    instance = Instance([(-1, "é")], [(-1, "é", cost)])
    assert read("-1,é", links_as_csv(instance, instance.links)).links == instance.links
    graph = nx.parse_graphml(augmented_graphml(instance, instance.links))
    assert Fraction(str(graph["-1"]["é"]["link-0"]["cost"])) == cost


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-a", "'-a"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("a;=1+1;", "a;'=1+1;"),
        ("\t=1", "\\t=1"),
        ("\x1b[2J\n", "\\x1b[2J\\n"),
        ("\ud800\u202e", "\\ud800\\u202e"),
        ('St-Denis, "é"\xa0\u200c', 'St-Denis, "é"\xa0\u200c'),
    ],
)
def test_a_name_or_label_stays_text_in_a_spreadsheet(name, cell):
    instance = Instance([(0, name)], [(0, name)], labels={0: name})
    header = ["source", "target", "cost", "source_label", "target_label"]
    assert [row[:5] for row in cells(instance)] == [header, ["0", cell, "1", cell, ""]]


def test_only_names_that_would_change_get_a_key():
    plain = Instance([(1, "St. Mary's"), (1, "12")], [("12", "St. Mary's")])
    assert cells(plain) == [["source", "target", "cost"], ["12", "St. Mary's", "1"]]
    assert cells(Instance([(1, "007")], [(1, "007")])) == [
        ["source", "target", "cost", "source_key", "target_key"],
        ["1", "007", "1", "", "text:007"],
    ]


def test_graphml_holds_every_edge_and_marks_the_links():
    markup = '<b x="y">&amp;\x00'
    instance = Instance(
        [(1, "1"), (1, "1"), ("1", markup)],
        [("1", markup, 2.5)],
        labels={1: markup},
        coordinates={1: (8.5, 47.0)},
        geographic=True,
    )
    data = augmented_graphml(instance, instance.links)
    graph = nx.parse_graphml(data)
    assert dict(graph.nodes(data=True)) == {
        "1": {"label": '<b x="y">&amp;\\x00', "Longitude": 8.5, "Latitude": 47.0},
        "1_": {"label": "1"},
        '<b x="y">&amp;\\x00': {"label": '<b x="y">&amp;\\x00'},
    }
    assert [own for *_, own in graph.edges(data=True)] == [{"added": False}] * 3 + [
        {"added": True, "cost": 2.5}
    ]
    assert len(read(data, "all", name="out.graphml").edges) == 4
