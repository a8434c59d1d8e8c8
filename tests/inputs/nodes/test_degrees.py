"""Degrees against metres."""

from fractions import Fraction

import pytest

from tapcert import InputError
from tapcert.inputs.nodes.reference_systems import reference_system
from tests.inputs.files import placed_path, read

# Along a meridian, a hundredth of a degree is 1.112 km.
NORTHWARD = [(10.25, 60.0), (10.5, 60.005), (10.25, 60.01)]
METRES = [(500_000, 6_000_000), (500_100, 6_000_000), (500_300, 6_000_400)]


def graphml(points, crs=None, axes=("x", "y")):
    keys = "".join(f'<key id="{x}" attr.name="{x}"/>' for x in (*axes, "crs"))
    cells = ("".join(map('<data key="{}">{}</data>'.format, axes, point)) for point in points)
    nodes = "".join(f'<node id="{i}">{own}</node>' for i, own in enumerate(cells))
    edges = "".join(f'<edge source="{i}" target="{i + 1}"/>' for i in range(len(points) - 1))
    stated = f'<data key="crs">{crs}</data>' if crs else ""
    return (
        f'<graphml>{keys}<graph edgedefault="undirected">{nodes}{edges}{stated}</graph></graphml>'
    )


def measured(points, crs=None, axes=("x", "y"), **hints):
    instance = read(graphml(points, crs, axes), "nearest:1", name="net.graphml", **hints)
    return instance.links[0].cost, instance.provenance.unit


@pytest.mark.parametrize(
    "crs",
    [
        "epsg:4326",
        "+init=EPSG:4258",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "http://www.opengis.net/def/crs/EPSG/0/4326",
        "+proj=longlat +datum=WGS84",
        'GEOGCS["WGS 84",UNIT["degree",0.0174]]',
        "WGS 84",
    ],
)
def test_a_geographic_system_makes_x_and_y_degrees(crs):
    assert measured(NORTHWARD, crs) == (Fraction("1.112"), "km")


@pytest.mark.parametrize("key", ["SRID", "epsg"])
def test_the_graph_may_give_its_system_under_another_name(key):
    text = graphml(NORTHWARD, 4326).replace('"crs"', f'"{key}"')
    assert read(text, "nearest:1").links[0].cost == Fraction("1.112")


@pytest.mark.parametrize(
    ("crs", "unit"),
    [
        ("EPSG:32632", "m"),
        ("EPSG:4647", "m"),
        ("+proj=utm +zone=10 +ellps=WGS84 +units=m", "m"),
        ('PROJCS["x",GEOGCS["y",UNIT["degree",0.01]],UNIT["US survey foot",0.3]]', "ft"),
        ("EPSG:3857", "coordinate units"),
        ("a grid of our own", "coordinate units"),
        ("epsg:4326", "coordinate units"),
    ],
)
def test_a_projection_gives_its_unit_where_it_is_known(crs, unit):
    assert measured(METRES, crs) == (500, unit)


def test_mercator_comes_with_a_warning():
    assert reference_system("EPSG:900913").stretches
    measured(METRES, "EPSG:3857", notes=(notes := []))
    assert "stretches distances" in notes[-1]


@pytest.mark.parametrize(
    "points",
    [
        NORTHWARD,
        [(13.4, 52.5), (11.6, 48.1), (7.0, 50.9)],
        [(-9.14, 38.72), (24.94, 60.17), (12.5, 41.9)],
        [(-74.0, 40.7), (151.2, -33.9), (2.35, 48.86)],
        [(3.38, 6.52), (3.35, 6.6), (3.42, 6.45)],
        [*NORTHWARD, (0, 0)],
    ],
    ids=["town", "country", "continent", "world", "near the equator", "with a placeholder"],
)
def test_x_and_y_that_could_be_degrees_need_a_word(points):
    with pytest.raises(InputError, match=r"could be degrees or planar.*--lonlat x,y.*--xy x,y"):
        measured(points)
    assert measured(points, lonlat=("x", "y"))[1] == "km"
    assert measured(points, xy=("x", "y"))[1] == "coordinate units"


@pytest.mark.parametrize(
    ("points", "cost"),
    [
        ([(0.61, 0.52), (0.7, 0.6), (0.64, 0.56)], Fraction("0.05")),
        ([(-0.3, -0.4), (1, 0.2), (0.3, 0.4)], 1),
        ([(10, 60), (11, 61), (13, 64)], 5),
        ([(5.5, 4.5), (2.5, 9.1), (8.5, 8.5)], 5),
        ([(12.25, 8.5), (90.1, 30.7), (42.25, 48.5)], 50),
        (METRES, 500),
    ],
    ids=["unit square", "spring layout", "grid", "small drawing", "from the origin", "too large"],
)
def test_plainly_planar_points_need_none(points, cost):
    assert measured(points) == (cost, "coordinate units")


def test_doubt_that_changes_no_link_or_cost_refuses_nothing():
    for points in (NORTHWARD, [(10, 95)] * 3):
        for axes in (("x", "y"), ("lon", "lat")):
            assert read(graphml(points, axes=axes), "0,2,5", name="n.graphml").links[0].cost == 5
    assert measured(NORTHWARD, cost="none") == (1, "links")


def test_swapped_axes_are_refused_with_the_right_order():
    pacific = [(y, x - 130) for x, y in NORTHWARD]
    for crs, axes in ((None, "xy"), ("epsg:4326", "xy"), (None, ("lon", "lat"))):
        with pytest.raises(InputError, match=f"--lonlat {axes[1]},{axes[0]}"):
            measured(pacific, crs, tuple(axes))
    assert measured(pacific, lonlat=("y", "x")) == (Fraction("1.112"), "km")
    text = placed_path(*({"pos": point} for point in pacific))
    assert read(text, "nearest:1", name="n.json", lonlat=("pos",)).links[0].cost == Fraction(
        "1.112"
    )


@pytest.mark.parametrize(
    ("spell", "unit"),
    [
        (lambda x, y: {"Longitude (deg)": x, "Latitude (deg)": y}, "km"),
        (lambda x, y: {"stop_lon": x, "stop_lat": y}, "km"),
        (lambda x, y: {"geometry": f"SRID=4326;POINT({x} {y})"}, "km"),
        (lambda x, y: {"x": x, "y": y, "wkt_srid_4326": f"POINT Z ({x} {y} 3)"}, "km"),
        (lambda x, y: {"x_coord": x, "y_coord": y, "crs": "EPSG:4326"}, "km"),
        (lambda x, y: {"X (m)": x, "Y (m)": y}, "m"),
        (lambda x, y: {"POINT_X": x * 1000, "POINT_Y": y * 1000}, "coordinate units"),
        (lambda x, y: {"xcoord": x * 1000, "ycoord": y * 1000}, "coordinate units"),
        (lambda x, y: {"easting": x, "northing": y}, "coordinate units"),
    ],
)
def test_the_nodes_may_carry_the_evidence(spell, unit):
    instance = read(placed_path(*(spell(*x) for x in NORTHWARD)), "nearest:1", name="net.json")
    assert (instance.provenance.unit, len(instance.coordinates)) == (unit, 3)
    assert instance.geographic == (unit == "km")


def test_other_numbers_that_end_in_x_and_y_are_no_coordinates():
    text = placed_path(*[{"size_x": 1, "size_y": 2}] * 2)
    assert read(text, "all", name="net.json").coordinates == {}
