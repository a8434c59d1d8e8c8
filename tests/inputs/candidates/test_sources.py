"""Repeated `--links`, `parallel`, and nodes without coordinates."""

import json
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tapcert
from tapcert import InfeasibleError, Instance, LimitError
from tapcert.inputs.candidates.parallel import find_bridges
from tapcert.inputs.candidates.unplaced import advice
from tests.inputs.files import placed_path, saved, shared

CORNER = [{"x": 0, "y": 0}, {"x": 300, "y": 0}, {"x": 300, "y": 400}]


@pytest.fixture
def network(tmp_path):
    return saved(tmp_path, net_json=placed_path(*CORNER))


def test_every_source_counts_in_order(network, tmp_path):
    quotes = saved(tmp_path, quotes_csv="from,to,Price (EUR)\n2,0,7\n")
    instance = tapcert.read(network, [quotes, "parallel", "nearest:1", "all"])
    every_pair = [(0, 1, 1), (0, 2, 1), (1, 2, 1)]
    assert list(instance.links) == [(2, 0, 7), (0, 1, 300), (1, 2, 400), (0, 2, 500), *every_pair]
    assert instance.provenance.sources == (str(quotes), "parallel", "nearest:1", "all")
    assert instance.provenance.unit is None
    assert f"units may differ: {quotes} is in EUR, parallel is in coord" in instance.notes[-1]


def test_like_units_need_no_note_and_cost_none_reaches_every_source(network, tmp_path):
    quotes = saved(tmp_path, quotes_csv="from,to,cost\n2,0,7\n")
    assert not any("differ" in x for x in tapcert.read(network, ["parallel", "nearest:1"]).notes)
    instance = tapcert.read(network, [quotes, "parallel"], cost="none")
    assert ([x.cost for x in instance.links], instance.provenance.unit) == ([1, 1, 1], "links")


def test_a_named_cost_speaks_of_the_files_among_the_sources(network, tmp_path):
    quotes = saved(tmp_path, quotes_csv="from,to,old,new\n2,0,7,8\n")
    instance = tapcert.read(network, ["nearest:1", quotes], cost="new")
    assert instance.links == ((0, 2, 500), (2, 0, 8))


def test_all_beside_others_is_listed_only_up_to_the_limit(tmp_path):
    edges = json.dumps({"edges": [[node, node + 1] for node in range(4000)]})
    network, quotes = saved(tmp_path, net_json=edges, quotes_csv="0,9,5")
    assert tapcert.read(network, ["all", "all"]).links == "all"
    with pytest.raises(LimitError, match="all pairs of 4,001 nodes"):
        tapcert.read(network, [quotes, "all"])


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=10))
def test_bridges_are_the_edges_whose_loss_parts_their_ends(edges):
    def is_bridge(position):
        rest = nx.MultiGraph(edges[:position] + edges[position + 1 :])
        rest.add_nodes_from(edges[position])
        return not nx.has_path(rest, *edges[position])

    expected = [edge for position, edge in enumerate(edges) if is_bridge(position)]
    assert find_bridges(Instance(edges, [], nodes=[8])) == expected


def test_a_file_named_parallel_is_still_a_file(network, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("parallel").mkdir()
    assert len(tapcert.read(network, "parallel").links) == 2
    Path("parallel").rmdir()
    saved(tmp_path, parallel="0,2,7")
    instance = tapcert.read(network, "parallel")
    assert (instance.links, instance.provenance.sources) == (((0, 2, 7),), ("./parallel",))
    assert "read as a file" in instance.notes[0]


def test_links_listed_both_ways_change_no_optimum(network, tmp_path):
    arcs = nx.DiGraph([(0, 2, {"cost": 9}), (2, 0, {"cost": 7})])
    nx.write_graphml(arcs, path := tmp_path / "links.graphml")
    instance = tapcert.read(network, path)
    assert tapcert.solve(instance).cost == 7
    assert "listed both ways" in instance.notes[0]


@pytest.mark.parametrize("source", ["nearest:2", "parallel"])
def test_nodes_without_coordinates_are_named_with_the_ways_on(source, tmp_path):
    instance = tapcert.read(saved(tmp_path, n_json=placed_path(*CORNER, {"label": "Far"})), source)
    assert any(note.endswith("no coordinates: 'Far' [3]") for note in instance.notes)
    with pytest.raises(InfeasibleError) as caught:
        tapcert.solve(instance)
    words = advice(instance, caught.value.uncoverable)
    assert f"has no coordinates, and so no link from {source}: 'Far' [3]." in words
    assert all(flag in words for flag in ("--nodes", "--links", "--partial"))


def test_no_advice_where_coordinates_are_not_the_cause(network, tmp_path):
    assert advice(tapcert.read(network, "nearest:1"), [(0, 1)]) == ""
    listed = tapcert.read(*saved(tmp_path, n_csv="0,1\n1,2", l_csv="0,1,5"))
    assert advice(listed, [(1, 2)]) == advice(Instance([(1, 2)], []), [(1, 2)]) == ""


@pytest.mark.parametrize(("links", "km"), [(["nearest:3"], 909), (["nearest:3", "parallel"], 652)])
def test_a_second_cable_shortens_the_plan_for_garr(links, km):
    instance = tapcert.read(shared("files") / "Garr201201.gml", links)
    assert round(tapcert.solve(instance, partial=True).cost) == km
