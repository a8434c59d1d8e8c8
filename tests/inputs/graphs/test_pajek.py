"""Pajek, also where NetworkX's reader would lose an edge or add one."""

from fractions import Fraction

import networkx as nx
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

STAR = [(1, 2), (1, 3)]


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Edges\n1 2\n1 3\n",
        '% note\n*Network a b\n*vertices 3\n1 "x"\n2 "x"\n3 "x"\n*Arcs\n*Edges\n1 2 1\n\n1 3 1',
        "*Vertices 3\n2 b\n*Arcs\n1 2\n*Edges\n1 3",
        '*Vertices 3\n*Edges :1 "road"\n1 2\n*Edges :2 "rail"\n1 3 1 [1-5]',
        "*Vertices 3\n*Edges\n1: 1 2\n2: 1 3",
        "*Vertices 3\n*Edgeslist\n1 2 3\n2\n",
        "*Vertices 3\n*Arcslist\n1 2 -3\n",
        "*Vertices 3\n*Matrix\n0 1 2.5\n1 0 0\n2.5 0.0 0",
        "*Vertices 3\n*Matrix\n0 1 1\n0 0 0\n0 0 0",
        "*Vertices 3 1\n*Matrix\n1 1",
        '*Vertices 3\n1 a\n2 "b c"\n3 d\n*Edges\na "b c"\na d',
        "*Network n\n*Vertices 3\n*Edges\n1 2\n1 3\n*Partition p\n*Vertices 3\n1\n1\n2",
    ],
)
def test_each_kind_of_section_gives_its_edges(text):
    assert edges(text, name="n.txt") == STAR


def test_edges_are_parallel_and_arcs_beside_them_may_be_one():
    text = "*Vertices 3\n*Edges\n1 2\n2 1\n*Arcs\n2 3\n"
    assert len(edges(text)) == 3
    for doubtful in (text + "3 2", "*Vertices 3\n*Edgeslist\n1 2\n2 3 1\n3 2\n*Edges\n1 2"):
        with pytest.raises(InputError, match="--two-way"):
            edges(doubtful)
        assert sorted(map(sorted, edges(doubtful, two_way="merge"))) == [[1, 2], [1, 2], [2, 3]]


def test_edges_that_all_run_both_ways_are_parallel_with_a_note():
    assert len(edges("*Vertices 3\n*Edges\n1 2\n2 1\n2 3\n3 2", notes=(notes := []))) == 4
    assert "pass --two-way merge if it is one" in notes[0]


def test_labels_places_and_exact_costs():
    text = (
        '*Vertices 2\n1 "Mill &#34;A&#34;" 0.1 0.2 0.5 box ic Red\n2 "5" ic Blue\n'
        '*Edges\n1 2 0.10000000000000000001 w 3 c Red\n1 2 l "old line"\n'
    )
    instance = read(text, text, name="n.net", links_name="l.net")
    assert (instance.labels, instance.coordinates) == ({1: 'Mill "A"', 2: "5"}, {1: (0.1, 0.2)})
    assert [link.cost for link in instance.links] == [Fraction(10**19 + 1, 10**20), 1]


def test_networkxs_placeholder_is_no_place_and_its_ids_may_start_at_0():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 0, "b": 1, "c": 7}, "id")
    instance = read("\n".join(nx.generate_pajek(graph)), "all")
    assert (instance.edges, instance.coordinates) == (((0, 1), (1, 7)), {})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n*Edges\n2 3", r"line 1: expected Pajek's \*Vertices"),
        ("*Vertices 2\n*Edges\n1 3", "line 3: undeclared node '3'"),
        ("*Vertices 2\n1 a\n2 a\n*Edges\na 2", "line 5: undeclared node 'a'"),
        ("*Vertices 2\n1 a\n1 b", "line 3: node id 1 is declared twice"),
        ("*Vertices 2\n5 a", "promises the numbers 1 to 2"),
        ("*Vertices 4\n*Edges\n1 2 3 4", r"line 3: .* belong under \*Edgeslist"),
        ("*Vertices 2\n*Edges\n1", "line 3: expected two vertices"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "needs 2 rows of 2 numbers, but has 3"),
        ("*Vertices 2\n*Events\nAE 1 2", r"line 2: cannot read '\*events'"),
        ("*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 2", "line 5: a second network"),
    ],
)
def test_a_malformed_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        edges(text, name="n.net")
