"""`--nodes`."""

from fractions import Fraction

import pandas as pd
import pytest

import tapcert
from tapcert import InputError
from tests.inputs.files import gml, placed_path, saved, shared

CABLES = "from,to\nA,B\nB,C\n"


@pytest.fixture
def read(tmp_path):
    def read(network, nodes, links="all", **options):
        paths = saved(tmp_path, net_txt=network, nodes_csv=nodes)
        return tapcert.read(paths[0], links, nodes=paths[1], **options)

    return read


def test_a_table_gives_labels_and_coordinates(read):
    nodes = "id;Name;Lat;Lon\nC;Quay;60,01;10,5\nA;Mill;60;10,5\nB;Ford;61;11\n"
    instance = read(CABLES, nodes, "nearest:1", root="Quay")
    assert instance.labels == {"A": "Mill", "B": "Ford", "C": "Quay"}
    assert (instance.links, instance.root) == ((("A", "C", Fraction("1.112")),), "C")
    assert instance.provenance.columns["coordinates"] == ("Lon", "Lat")


@pytest.mark.parametrize(
    "nodes",
    [
        "id;Breitengrad;Längengrad\nA;52,5;\N{MINUS SIGN}3,25",
        "id;Breite;Länge\nA;52,5;-3,25",
        "id,lat,lon\nA,52.5° N,3.25 W",
        "id;lat;lon\nA;52°30'0\"N;W 3° 15'",
        'id,Lat/Long\nA,"52.5, -3.25"',
        'id,lon_lat\nA,"-3.25, 52.5"',
        "osmid,y,x,street_count\nA,52.5,-3.25,3",
        "id,lat,lon\nA,52.5,-3.25\nA,52.5,-3.25",
        '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"id": "A"},'
        ' "geometry": {"type": "Point", "coordinates": [-3.25, 52.5]}}]}',
    ],
)
def test_degrees_as_people_and_programs_write_them(read, nodes):
    instance = read(CABLES, nodes)
    assert (instance.coordinates, instance.geographic) == ({"A": (-3.25, 52.5)}, True)


def test_a_coordinate_that_is_no_number_is_named(read):
    instance = read(CABLES, "id,lon,lat\nA,7,50\nB,(6.5),51\nC,8,52")
    assert set(instance.coordinates) == {"A", "C"}
    assert "line 3: '(6.5)' under 'lon' is no number" in instance.notes[0]


def test_pandapower_keeps_a_point_in_a_cell(read):
    nodes = 'id,geo\nA,"{""coordinates"": [700.5, 20.0], ""type"": ""Point""}"'
    assert read(CABLES, nodes).coordinates == {"A": (700.5, 20)}


@pytest.mark.parametrize("numbers", ["", "OBJECTID", "fid"])
def test_row_numbers_do_not_outrank_the_ids_beside_them(read, numbers):
    nodes = f"{numbers},Mast,x,y\n1,3,300,0\n2,1,100,0\n3,2,200,0"
    with pytest.raises(InputError, match=r"which of .*'Mast' holds the ids"):
        read("1,2\n2,3", nodes)
    assert read("1,2\n2,3\n3,4", f"{nodes}\n0,4,400,0".replace("\n3,", "\n9,")).coordinates == {
        node: (100 * node, 0) for node in (1, 2, 3, 4)
    }


def test_other_numbers_of_a_node_are_neither_its_id_nor_its_place(read):
    nodes = "node_id,rank,Länge,Breite,x,y\n1,3,5,6,100,0\n2,1,5,7,200,0\n9,2,5,8,900,0"
    assert read("1,2\n2,3", nodes).coordinates == {1: (100, 0), 2: (200, 0)}


def test_one_workbook_may_hold_both_tables(tmp_path):
    path = tmp_path / "grid.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"id": [1, 2], "lon": [7, 8], "lat": [50, 51]}).to_excel(book, sheet_name="N")
        pd.DataFrame({"from": [1], "to": [2]}).to_excel(book, sheet_name="E")
    assert tapcert.read(path, "all", nodes=path).coordinates == {1: (7, 50), 2: (8, 51)}


def test_the_table_adds_no_node_and_removes_none_and_says_so(read):
    instance = read(CABLES, "name,x,y\nA,0,0\nB,1,0\nc,1,1\nIsle,5,5\n")
    assert (instance.nodes, set(instance.coordinates)) == (("A", "B", "C"), {"A", "B"})
    unused, missing = instance.notes
    assert "no edge touches 2 of its 4 nodes" in unused
    assert unused.endswith("not protected: 'c', 'Isle'")
    assert missing.endswith("which stay in the network: 'C'; did you mean 'c'?")


def test_a_table_of_other_nodes_is_refused(read):
    with pytest.raises(InputError, match=r"nodes\.csv: none of its nodes, such as 7"):
        read(CABLES, "id,x,y\n7,0,0\n8,1,1\n")


def test_edges_may_use_the_names_of_a_table_that_also_has_numbers(read):
    instance = read(CABLES, "id,name,x,y\n1,C,3,4\n2,B,9,9\n3,A,0,0\n", "nearest:1")
    assert instance.links == (("A", "C", 5),)


def test_ids_that_clash_with_labels_need_a_word_unless_one_reading_fits_better(read):
    def xs(labels, ids, **options):
        nodes = "id,x,y\n" + "".join(f"{name},{name},0\n" for name in ids)
        places = read(gml(labels), nodes, **options).coordinates
        return [places[node][0] for node in range(3)]

    with pytest.raises(InputError, match="--match id or --match label"):
        xs([2, 0, 1], [0, 1, 2])
    assert xs([2, 0, 1], [0, 1, 2], match="id") == [0, 1, 2]
    assert xs([2, 0, 1], [0, 1, 2], match="label") == [2, 0, 1]
    assert xs([3, 1, 2], [1, 2, 3]) == [3, 1, 2]


def test_new_labels_do_not_send_a_file_of_links_to_the_ids(read, tmp_path):
    links = saved(tmp_path, links_csv="1,2,5")
    with pytest.raises(InputError, match="--match"):
        read(gml([1, 2, 3]), "id,name\n1,Mill\n2,Ford\n3,Quay\n", links)


def test_only_degrees_from_two_files_are_mixed(read):
    network = placed_path(*({"lon": x, "lat": 50} for x in (7, 8, 9)))
    assert read(network, "id,lon,lat\n0,6,50\n").coordinates == {0: (6, 50), 1: (8, 50), 2: (9, 50)}
    assert read(network, "id,x,y\n0,600,500\n").coordinates == {0: (600, 500)}
    assert len(read(network, "id,name\n0,Mill\n").coordinates) == 3


def test_named_coordinates_may_be_in_either_file(read):
    assert read(CABLES, "id,e,n\nA,7,50\n", lonlat="e,n").coordinates == {"A": (7, 50)}
    network = placed_path({"e": 7, "n": 50}, {})
    assert read(network, "id,name\n0,Mill\n", lonlat="e,n").coordinates == {0: (7, 50)}
    with pytest.raises(InputError, match=r"nodes\.csv: the nodes lack the attributes 'e', 'n'"):
        read(CABLES, "id,x,y\nA,7,50\n", lonlat="e,n")


@pytest.mark.parametrize(
    ("network", "nodes", "two_way", "geographic"),
    [
        ("gmns-lima-link.csv", "gmns-lima-node.csv", "merge", False),
        ("scigrid-lines.csv", "scigrid-buses.csv", None, True),
        ("osmnx-edges.csv", "osmnx-oakland.graphml", "merge", True),
        ("osmnx-oakland.graphml", None, "merge", True),
        ("osmnx-edges.csv", None, "merge", True),
    ],
)
def test_published_files_have_their_coordinates(network, nodes, two_way, geographic):
    folder = shared("files")
    instance = tapcert.read(
        folder / network, "nearest:2", nodes=nodes and folder / nodes, two_way=two_way
    )
    assert (set(instance.coordinates), instance.geographic) == (set(instance.nodes), geographic)
