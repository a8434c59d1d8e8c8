"""GML's integers, its own keys, and its directions."""

import networkx as nx
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

BOTH_WAYS = "edge [ source 1 target 2 {0} ] edge [ source 2 target 1 {0} ]"


def gml_edges(body, **options):
    return edges(f"graph [ {body} ]", name="n.gml", **options)


@pytest.mark.parametrize("nodes", ["", "node [ id 001 ] node [ id +2 ] node [ id -03 ]"])
def test_an_integer_is_one_node_however_it_is_spelled(nodes):
    body = f"{nodes} edge [ source 1 target 02 ] edge [ source 2 target -3 ]"
    assert gml_edges(body) == [(1, 2), (2, -3)]


def test_a_file_that_agrees_with_itself_keeps_its_spelling():
    assert gml_edges("node [ id 007 ] node [ id 8 ] edge [ source 007 target 8 ]") == [("007", 8)]
    with pytest.raises(InputError, match="undeclared node 7"):
        gml_edges('node [ id "007" ] node [ id 8 ] edge [ source 7 target 8 ]')


@pytest.mark.parametrize("flag", ["1", '"1"', "+1", "01", "1.0", "true", '"True"'])
def test_opposite_arcs_need_a_word_however_direction_is_spelled(flag):
    for body in (f"Directed {flag} {BOTH_WAYS.format('')}", BOTH_WAYS.format(f"directed {flag}")):
        with pytest.raises(InputError, match="--two-way"):
            gml_edges(body)


@pytest.mark.parametrize("flag", ["directed 0", "multigraph 1", ""])
def test_gml_is_undirected_unless_it_says_otherwise(flag):
    notes = []
    assert len(gml_edges(f"{flag} {BOTH_WAYS.format('')}", notes=notes)) == 2
    assert sum("--two-way merge" in note for note in notes) == 1


def test_gmls_own_keys_outrank_attributes_in_another_letter_case():
    graph = nx.Graph([("a", "b", {"Source": "survey", "TARGET": 0})], crs="EPSG:4326")
    graph.add_nodes_from(graph, ID=9, Label="pump", x=1, y=2)
    instance = read("\n".join(nx.generate_gml(graph)), "all", name="n.gml")
    assert (instance.edges, instance.labels) == (((0, 1),), {0: "a", 1: "b"})
    assert instance.geographic
    assert gml_edges("Node [ ID 1 ] Node [ ID 2 ] Edge [ Source 1 Target 2 ]") == [(1, 2)]


def test_yeds_groups_and_labels():
    text = """graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 LabelGraphics [ text "Weir" ] ]
        node [ id 2 graphics [ x 3 y 4 ] ] edge [ source 1 target 2 ] ]"""
    instance = read(text, "all", name="n.gml")
    assert (instance.nodes, instance.labels) == ((1, 2), {1: "Weir"})


def test_a_number_on_a_link_in_yed_is_not_taken_for_a_mere_name():
    links = 'graph [ edge [ source 1 target 2 label "7" LabelGraphics [ text "7" ] ] ]'
    with pytest.raises(InputError, match="'EdgeLabel'; name it with --cost"):
        read("1,2", links)
    assert read("1,2", links, cost="EdgeLabel").links == ((1, 2, 7),)


@pytest.mark.parametrize("name", ["Old Town", "Isle of Ely", "Pump #2", "Bay [east]", "x"])
def test_gephi_writes_ids_without_quotes(name):
    lists = [f"node\n[\n  id {name}\n]", "node\n[\n  id 7\n]"]
    lists.append(f"edge\n[\n  id 0\n  source {name}\n  target 7\n  value 1.0\n]")
    assert edges('graph\n[\n  Creator "Gephi"\n' + "\n".join(lists) + "\n]") == [(name, 7)]


def test_an_edge_added_by_hand_to_gephis_file_may_stand_on_one_line():
    assert edges('graph\n[\nCreator "Gephi"\nedge [\nsource 1 target 2\n]\n]') == [(1, 2)]
