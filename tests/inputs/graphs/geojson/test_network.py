"""Where the lines of a map meet, and when the map leaves that open."""

import json
import re

import networkx as nx
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read
from tests.inputs.graphs.geojson.maps import MIDDLE, A, B, C, D, feature, geojson, line, point

UTM = "urn:ogc:def:crs:EPSG::25832"


def bridges(*features, crs=None, **options):
    graph = nx.MultiGraph(edges(geojson(*features, crs=crs), **options))
    assert nx.is_connected(graph)
    return len(list(nx.bridges(graph)))


def advised_snap(*features, crs=None):
    with pytest.raises(InputError, match="or --snap 0") as refusal:
        bridges(*features, crs=crs)
    return float(re.search(r"pass --snap (\S+)", str(refusal.value))[1])


def test_nodes_are_named_by_their_coordinates_however_these_are_spelled():
    text = geojson(line((-0.0, 50.0), (0.1, 50, 12)), line((0.1, 50.0), (0.1, 51))).replace(
        "[0.1, 50.0]", "[0.10000000000000001, 5e1]"
    )
    instance = read(text, "all", name="n.geojson")
    assert instance.nodes == ("POINT(0 50)", "POINT(0.1 50)", "POINT(0.1 51)")
    assert (instance.coordinates["POINT(0.1 51)"], instance.geographic) == ((0.1, 51), True)


def test_points_name_and_label_the_nodes():
    sites = point(A, id="P1", name="Weir"), point(B, Name="Lock"), point((9, 9), name="Depot")
    instance = read(geojson(*sites, line(A, B), line(B, C)), "all", notes=(notes := []))
    assert instance.nodes == ("P1", "POINT(8.01 50)", "POINT(8.01 50.01)")
    assert instance.labels == {"P1": "Weir", "POINT(8.01 50)": "Lock"}
    assert "skipped 'Depot'" in notes[0]


@pytest.mark.parametrize(
    ("crs", "east", "geographic"),
    [(None, 8, True), ("OGC:1.3:CRS84", 8, True), (UTM, 8, False), (None, 500_000, False)],
)
def test_coordinates_are_degrees_unless_the_file_shows_otherwise(crs, east, geographic):
    text = geojson(line((east, 0), (east, 1)), line((east, 1), (east, 2)), crs=crs)
    instance = read(text, "nearest:1")
    assert instance.geographic == geographic
    assert float(instance.links[0].cost) == (222.39 if geographic else 2)


def test_each_part_of_a_multilinestring_is_an_edge_unless_the_feature_names_its_ends():
    parts = [[B, C], [A, B]]
    assert bridges(feature("MultiLineString", parts, None)) == 2
    assert edges(geojson(feature("MultiLineString", parts, {"u": 1, "v": 2.0}))) == [(1, 2)]


@pytest.mark.parametrize("side", [line(A, MIDDLE, B), line(A, B)], ids=["vertex", "segment"])
def test_a_line_that_ends_on_another_needs_a_word(side):
    lines = side, line(B, C), line(C, MIDDLE)
    with pytest.raises(InputError, match=r"at POINT\(8.005 50\).*--junctions vertices"):
        bridges(*lines)
    assert (bridges(*lines, junctions="ends"), bridges(*lines, junctions="vertices")) == (3, 1)


def test_a_shared_vertex_needs_a_word_only_where_it_changes_the_bridges():
    centre = (8.005, 50.005)
    crossing = line(A, centre, C), line(B, centre, D), line(A, B)
    with pytest.raises(InputError, match="--junctions"):
        bridges(*crossing)
    assert bridges(*crossing, junctions="vertices") == 2
    assert bridges(*crossing, line(C, D), notes=(notes := [])) == 0
    assert "--junctions vertices" in notes[0]
    assert bridges(line(A, C), line(B, D), line(A, B), junctions="vertices") == 3


def test_a_point_along_a_line_needs_a_word():
    features = line(A, MIDDLE, B), point(MIDDLE, name="Halt")
    with pytest.raises(InputError, match="--junctions"):
        bridges(*features)
    assert bridges(*features, junctions="vertices") == 2


@pytest.mark.parametrize("gap", [1e-9, 1e-7, 5e-5])
def test_ends_that_nearly_meet_need_a_word(gap):
    ring = line(A, B), line(B, C), line(C, (8, 50 + gap))
    snap = advised_snap(*ring)
    assert 111_000 * gap < snap < 2 * 112_000 * gap
    assert (bridges(*ring, snap=snap), bridges(*ring, snap=0)) == (0, 3)


def test_snap_is_in_the_unit_of_a_projected_map():
    ring = line((0, 0), (900, 0)), line((900, 0), (0, 900)), line((0, 900), (0, 2.5))
    assert advised_snap(*ring, crs=UTM) == 3
    assert (bridges(*ring, crs=UTM, snap=3), bridges(*ring, crs=UTM, snap=2)) == (0, 3)


@pytest.mark.parametrize("miss", [1e-6, -1e-6], ids=["short", "long"])
def test_a_line_that_nearly_ends_on_another_needs_both_words(miss):
    lines = line(A, B), line(B, C), line(C, (8.005, 50 + miss))
    assert bridges(*lines, snap=advised_snap(*lines), junctions="vertices") == 1


def test_rounding_and_short_lines_are_no_gaps():
    assert bridges(line((0.3, 0), B), line(B, C), line(C, (0.1 + 0.2, 0))) == 0
    assert bridges(line((179, 0), (180, 0)), line((-180, 0), (-179, 0))) == 2
    near, nearer = (8.01, 50.00001), (8.01, 50.00002)
    chain = line(A, B), line(B, near), line(near, nearer), line(nearer, C), line(C, D)
    assert bridges(*chain) == 5


def test_altitude_needs_a_word_only_where_the_map_is_whole_without_the_junction():
    path = line((*A, 0), (*B, 0)), line((*B, 9), (*C, 0))
    assert bridges(*path, notes=(notes := [])) == 2
    assert "altitude is ignored" in notes[0]
    with pytest.raises(InputError, match=r"different altitudes.*--snap 0"):
        bridges(*path, line(C, A))
    assert bridges(*path, line(C, A), snap=0) == 0


@pytest.mark.parametrize("named", [False, True])
def test_one_route_both_ways_needs_a_word_and_two_routes_are_parallel(named):
    there, back = ("ab", "ba") if named else (None, None)
    with pytest.raises(InputError, match=r"--two-way .* the map draws one route both ways"):
        bridges(line(A, C, B, ends=there), line(B, C, A, ends=back))
    assert bridges(line(A, C, B, ends=there), line(B, C, A, ends=back), two_way="merge") == 1
    assert bridges(line(A, C, B, ends=there), line(B, D, A, ends=back)) == 0
    assert bridges(line(A, B, ends=there), line(A, B, ends=there)) == 0


def test_straight_lines_drawn_both_ways_count_as_in_a_table():
    path = line(A, B), line(B, C), line(C, D)
    assert bridges(*path, line(B, A), notes=(notes := [])) == 2
    assert "counts as two edges" in notes[0]
    with pytest.raises(InputError, match=r"4 of the 5 edges have a reverse\)"):
        bridges(*path, line(B, A), line(C, B))
    with pytest.raises(InputError, match="'oneway' speaks of direction"):
        bridges(*path, line(B, A, oneway=True))


def test_a_long_line_that_passes_a_dead_end_leaves_no_gap():
    trunk = line((8, 50), (9, 50)), line((9, 50), (9, 51))
    assert bridges(*trunk, line((9, 51), (8.5, 50.003))) == 3
    assert advised_snap(*trunk, line((9, 51), (8.5, 50.0001))) == 20


def test_lines_drawn_both_ways_hide_no_doubtful_junction():
    paths = (A, MIDDLE, B), (B, C), (C, MIDDLE)
    lines = [line(*path[::way]) for path in paths for way in (1, -1)]
    with pytest.raises(InputError, match="--junctions"):
        bridges(*lines, two_way="merge")
    assert bridges(*lines, two_way="merge", junctions="vertices") == 1


def test_names_settle_gaps_and_junctions_and_may_run_against_the_drawing():
    lines = line(B, MIDDLE, A, ends="ab"), line(B, C, ends="bc"), line(C, (8, 50.0001), ends="ca")
    assert bridges(*lines) == 0
    instance = read(geojson(*lines[:2], point(C, name="Quay")), "all")
    assert (instance.coordinates, instance.labels) == ({"a": A, "b": B, "c": C}, {"c": "Quay"})


def test_points_place_the_nodes_of_lines_without_geometry():
    text = geojson(point(A, id=1), point(B, id=2), point(C, id=3), line(ends="12"), line(ends="23"))
    assert read(text, "all").coordinates == {1: A, 2: B, 3: C}


def test_usual_names_that_the_map_contradicts_need_a_word():
    years = line(A, B, ends=(1990, 2030)), line(B, C, ends=(1990, 2030))
    with pytest.raises(InputError, match=r"pass --ends from,to .* or --junctions ends"):
        bridges(*years)
    assert (bridges(*years, ends=("from", "to")), bridges(*years, junctions="ends")) == (0, 2)
    assert edges(geojson(line(A, B, p="x", q="y")), ends=("P", "q")) == [("x", "y")]


def test_a_polygon_is_skipped_unless_it_could_be_a_ring_of_the_network():
    area = feature("Polygon", [[B, C, D, B]], {})
    assert bridges(line(A, B), area, notes=(notes := [])) == 1
    assert "polygons are no edges" in notes[0]
    with pytest.raises(InputError, match="feature 3 is a polygon on whose outline lines end"):
        bridges(line(A, B), line(A, D), area)


@pytest.mark.parametrize(
    ("features", "message"),
    [
        ([point(A)], "has no LineString"),
        ([line(A, B), line()], "feature 2 has no geometry"),
        ([line(A)], "feature 1: a line needs two positions"),
        ([line(A, ("8", "50"))], "feature 1: the position .* is not two finite numbers"),
        ([line(A, (float("nan"), 1))], "not two finite numbers"),
        ([line(A, (10**400, 1))], "not two finite numbers"),
        ([feature("CircularString", [A, B], {})], "cannot read a geometry of type"),
    ],
)
def test_a_malformed_map_is_refused(features, message):
    with pytest.raises(InputError, match=message):
        edges(geojson(*features))


def served(**keys):
    return json.dumps(json.loads(geojson(line(A, B), line(B, C))) | keys)


def test_a_map_servers_web_links_are_no_candidates():
    text = served(links=[{"href": "items", "rel": "self"}], numberMatched=2, totalFeatures="many")
    assert len(edges(text)) == 2


@pytest.mark.parametrize(
    "keys",
    [
        {"numberMatched": 3},
        {"totalFeatures": 3},
        {"exceededTransferLimit": True},
        {"properties": {"exceededTransferLimit": True}},
    ],
)
def test_one_page_of_a_layer_is_refused(keys):
    with pytest.raises(InputError, match="only a part of the layer, 2 features"):
        edges(served(**keys))


def test_names_that_every_line_has_outrank_tags_that_only_some_have():
    assert edges(geojson(line(A, B, ends="xy", u=1, v=2), line(B, C, u=2, v=3))) == [(1, 2), (2, 3)]


def test_one_name_for_two_far_places_needs_a_word_though_the_map_has_gaps():
    near_b, near_c = (8.01, 50.0001), (8.0099, 50.01)
    path = line(A, B, ends=("tee", "b")), line(near_b, C, ends="bc")
    with pytest.raises(InputError, match=r"'tee' lies at both .*--ends from,to"):
        bridges(*path, line(near_c, D, ends=("c", "tee")))
    # Here nothing but the name reaches the second line.
    assert bridges(path[0], line(C, D, ends="bd")) == 2


def test_lines_that_stop_apart_in_a_yard_need_a_word():
    def area(west, south, east, north):
        corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
        return feature("Polygon", [corners], {})

    ring = line(A, B), line(B, C), line(C, (8, 50.0004))
    yard, district = area(7.9995, 49.9995, 8.0005, 50.0005), area(7, 49, 9, 51)
    assert bridges(*ring, district) == bridges(*ring, yard, snap=0) == 3
    assert bridges(*ring, yard, snap=advised_snap(*ring, yard)) == 0


def test_merging_says_that_it_keeps_a_divided_road():
    street, divided = (line(A, B), line(B, A)), (line(B, C), line(C, D, B))
    assert bridges(*street, *divided, two_way="merge", notes=(notes := [])) == 1
    assert "different routes stay two edges" in notes[0]
