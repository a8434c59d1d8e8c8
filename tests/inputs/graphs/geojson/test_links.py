"""A map of links finds the network's nodes, and a map of points places them."""

from fractions import Fraction

import pytest

from tapcert import InputError
from tapcert.inputs.reading import read_instance
from tests.inputs.files import placed_path, read, saved
from tests.inputs.graphs.geojson.maps import MIDDLE, A, B, C, D, feature, geojson, line, point

NAMED = geojson(line(A, B, ends="ab"), line(B, C, ends="bc"))
PLAIN = geojson(line(A, B), line(B, C))


@pytest.mark.parametrize(
    ("network", "junctions", "ends"),
    [
        (PLAIN, None, ("POINT(8 50)", "POINT(8.01 50.01)")),
        (NAMED, None, ("a", "c")),
        (NAMED, "vertices", ("POINT(8 50)", "POINT(8.01 50.01)")),
        (placed_path(*({"lon": x, "lat": y} for x, y in (A, B, C))), "vertices", (0, 2)),
    ],
)
def test_a_feature_is_one_link_between_the_nodes_at_its_ends(network, ends, junctions):
    parts = feature("MultiLineString", [[A, D], [D, C]], {"cost": 10**17 + 1})
    links = geojson(line(A, B, D, C, cost=0.1), parts, point(D))
    instance = read(network, links, junctions=junctions)
    assert instance.links == ((*ends, Fraction(1, 10)), (*ends, 10**17 + 1))


def test_a_table_names_the_nodes_of_a_map():
    assert read(PLAIN, "from,to,cost\nPOINT(8 50),POINT(8.01 50.01),3").links == (
        ("POINT(8 50)", "POINT(8.01 50.01)", 3),
    )


def test_an_end_beside_a_node_needs_snap():
    links = geojson(line(A, (8.01, 50.01001)))
    with pytest.raises(InputError, match=r"the nearest is 'c', 1.11 m away.* --snap 2"):
        read(NAMED, links)
    assert read(NAMED, links, snap=2).links == (("a", "c", 1),)


def test_names_serve_unless_the_link_is_drawn_between_other_nodes():
    assert read("a,b\nb,c", geojson(line(D, MIDDLE, ends="ac"))).links == (("a", "c", 1),)
    assert read(NAMED, geojson(line(A, C, ends=(1990, 2030)))).links == (("a", "c", 1),)
    with pytest.raises(InputError, match="names 'a', 'c', but is drawn between 'a', 'b'"):
        read(NAMED, links := geojson(line(A, B, ends="ac")))
    assert read(NAMED, links, links_ends=("from", "to")).links == (("a", "c", 1),)


def test_an_end_where_two_nodes_lie_and_a_branching_link_are_refused():
    stacked = placed_path(*({"lon": x, "lat": y} for x, y in (A, A, C)))
    with pytest.raises(InputError, match="where the nodes 0, 1 lie"):
        read(stacked, geojson(line(A, C)))
    with pytest.raises(InputError, match="feature 1 is not one line with two ends"):
        read(NAMED, geojson(feature("MultiLineString", [[A, B], [C, D]], {})))


def test_points_serve_as_the_table_of_nodes(tmp_path):
    sites = geojson(point(A, id="a", name="Weir"), point(B, id="b"))
    network, nodes = saved(tmp_path, net_csv="a,b", nodes_geojson=sites)
    instance = read_instance(network, "all", nodes=nodes)
    assert (instance.labels, instance.coordinates) == ({"a": "Weir"}, {"a": A, "b": B})


def test_a_network_without_coordinates_needs_points_that_name_the_ends():
    sites = point(A, name="a"), point(C, id="c", name="Quay")
    assert read("a,b\nb,c", geojson(line(A, C), *sites)).links == (("a", "c", 1),)
    for others in ([], [*sites, point(A, name="b")]):
        with pytest.raises(InputError, match="has no coordinates; give them with --nodes"):
            read("a,b\nb,c", geojson(line(A, C), *others))
