"""Which keys hold the ends of a record in JSON, and when two records are one edge."""

import json

import networkx as nx
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

PATH = [(0, 1), (1, 2), (2, 3)]


def json_edges(document, **options):
    return edges(json.dumps(document), name="n.json", **options)


def records(pairs, **more):
    return [{"source": u, "target": v, **more} for u, v in pairs]


@pytest.mark.parametrize(
    "extra",
    [
        {"dst": "10.1.1.1", "from": 0, "to": 3},
        {"src": 3, "u": 0, "v": 2},
        {"Source": 3, "Target": 0},
        {"data": {"source": 3, "target": 0}},
    ],
)
def test_source_and_target_outrank_any_attribute(extra):
    entries = [{**extra, **record} for record in records(PATH)]
    assert json_edges({"nodes": [0, 1, 2, 3], "edges": entries}) == json_edges(entries) == PATH


def test_ends_names_the_keys_that_no_convention_does():
    entries = [{"pole": u, "mast": v} for u, v in PATH]
    with pytest.raises(InputError, match="among 'pole', 'mast'; name the two ends with --ends"):
        json_edges(entries)
    assert json_edges({"links": entries}, ends=("Pole", "mast")) == PATH
    links = json.dumps([{"pole": 0, "mast": 3, "cost": 0.5}])
    assert read("0,1\n1,3", links, links_ends=("pole", "mast")).links == ((0, 3, 0.5),)


def test_two_pairs_of_keys_that_each_form_a_network_need_a_word():
    entries = [{"from": 1, "to": (0, 2, 3)[u], "u": u, "v": v} for u, v in PATH]
    with pytest.raises(InputError, match="pass --ends from,to or --ends u,v"):
        json_edges(entries)
    assert json_edges(entries, ends=("u", "v")) == PATH
    dated = [{"from": u, "to": v, "start": f"200{u}-01-01", "end": "2001-01-01"} for u, v in PATH]
    assert json_edges(dated) == PATH


@pytest.mark.parametrize(
    "flags",
    [
        *({"directed": flag} for flag in (True, 1, "true")),
        {"graph": {"directed": True}},
        {"options": {"type": "directed"}},
        {"directed": False, "multigraph": False},
    ],
)
def test_one_reversed_pair_needs_a_word_where_the_file_rules_out_parallel_edges(flags):
    document = {**flags, "edges": records([(1, 0), *PATH, (3, 4), (4, 5), (5, 6)])}
    with pytest.raises(InputError, match="--two-way"):
        json_edges(document)
    assert len(json_edges(document, two_way="merge")) == 6


@pytest.mark.parametrize("flag", [False, 0, "false"])
def test_an_undirected_file_has_parallel_edges_unless_they_say_they_are_arcs(flag):
    assert len(json_edges({"directed": flag, "edges": records([(0, 1), (1, 0)])})) == 2
    with pytest.raises(InputError, match="--two-way"):
        json_edges({"directed": flag, "edges": records([(0, 1), (1, 0)], directed=True)})


@pytest.mark.parametrize(("multigraph", "key"), [(False, {}), (True, {"key": 0})])
def test_an_edge_that_networkx_would_read_once_needs_a_word(multigraph, key):
    document = {"multigraph": multigraph, "nodes": [], "edges": records([(0, 1), *PATH], **key)}
    assert nx.node_link_graph(document, edges="edges").number_of_edges() == 3
    with pytest.raises(InputError, match=r"entry 2: \(0, 1\) repeats entry 1.*--two-way merge"):
        json_edges(document)
    assert json_edges(document, two_way="merge") == PATH
    assert json_edges(document, two_way="keep") == [(0, 1), *PATH]
    assert len(read("0,1\n1,2\n2,3", json.dumps(document)).links) == 4


def test_plain_pairs_that_say_they_are_directed_need_a_word():
    pairs = [[0, 1], [1, 0]]
    assert json_edges({"edges": pairs}) == [(0, 1), (1, 0)]
    with pytest.raises(InputError, match="--two-way"):
        json_edges({"directed": True, "edges": pairs})
    assert json_edges({"directed": True, "edges": pairs}, two_way="merge") == [(0, 1)]


@pytest.mark.parametrize("size", [3, 5])
def test_a_matrix_is_no_list_of_edges(size):
    with pytest.raises(InputError, match="adjacency matrix"):
        json_edges(nx.to_numpy_array(nx.path_graph(size), dtype=int).tolist())


def test_a_number_that_is_also_written_as_a_float_is_refused():
    with pytest.raises(InputError, match=r"the nodes 1 and 1\.0 may be one"):
        json_edges([[0, 1], [1.0, 2], [2, 0]])


def test_attributes_in_an_object_of_their_own_give_labels_and_costs():
    nodes = [{"key": key, "attributes": {"label": key.upper(), "id": 0}} for key in "ab"]
    text = json.dumps({"nodes": nodes, "edges": records(["ab"], attributes={"weight": 4})})
    instance = read(text, text)
    assert (instance.labels, instance.links) == ({"a": "A", "b": "B"}, (("a", "b", 4),))


@pytest.mark.parametrize("convert", [nx.adjacency_data, nx.cytoscape_data])
def test_a_graphs_crs_is_read_from_a_list_of_pairs(convert):
    graph = nx.Graph(PATH, crs="epsg:4326")
    graph.add_nodes_from(graph, x=1, y=2)
    assert read(json.dumps(convert(graph)), "all").geographic


def test_edges_may_give_positions_only_where_no_id_is_a_number():
    document = {"nodes": [{"id": name} for name in "cab"], "links": records([(0, 1), (0, 2)])}
    assert json_edges(document) == [("c", "a"), ("c", "b")]
    for ids in ([1, 2, 3], ["2", "0", "1"]):
        with pytest.raises(InputError, match="undeclared node 0"):
            json_edges({**document, "nodes": [{"id": name} for name in ids]})


def test_in_gephis_mixed_graph_only_arcs_can_be_halves_of_one_edge():
    both, mixed = [(0, 1), (1, 0)], {"options": {"type": "mixed"}}
    assert len(json_edges({**mixed, "edges": records(both, undirected=True)})) == 2
    with pytest.raises(InputError, match="--two-way"):
        json_edges({**mixed, "edges": records(both)})


def test_a_record_with_its_own_ends_is_no_feature_of_a_map():
    assert json_edges(records(PATH, type="Feature", geometry=None)) == PATH
