"""`--links nearest:K`, and the coordinates that it needs."""

import json
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import InputError
from tapcert.inputs.candidates.nearest import nearest_links
from tapcert.inputs.nodes.places import Places
from tests.inputs.files import placed_path, read


@settings(max_examples=50)
@given(
    points=st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=2, max_size=9),
    count=st.integers(1, 10),
)
def test_each_node_gets_its_nearest_non_neighbours(points, count):
    nodes = range(len(points))
    tree = [(node // 3, node) for node in nodes[1:]]
    links = nearest_links(tree, count, Places(dict(enumerate(points))))
    pairs = {(min(u, v), max(u, v)) for u, v, _ in links}
    assert len(pairs) == len(links) <= count * len(points)
    assert pairs.isdisjoint([*tree, *zip(nodes, nodes, strict=True)])
    for u, v, cost in links:
        assert float(cost) == pytest.approx(math.dist(points[u], points[v]), abs=1e-5)
    for u in nodes:
        away = {(min(u, v), max(u, v)): math.dist(points[u], points[v]) for v in nodes if v != u}
        allowed = sorted(away[pair] for pair in away if pair not in tree)
        assert sorted(away[pair] for pair in away if pair in pairs)[:count] == allowed[:count]


def test_longitude_and_latitude_give_great_circle_kilometres_across_the_date_line():
    places = [(179.5, 0), (0, 80), (-179.5, 0), (170, 0)]
    text = placed_path(*({"Longitude": x, "Latitude": y} for x, y in places), {})
    notes = []
    links = read(text, "nearest:1", name="net.json", notes=notes).links
    assert (0, 2, Fraction("111.195")) in links
    assert "1 of 5 nodes have no coordinates" in notes[0]


@pytest.mark.parametrize(
    ("spell", "hints", "geographic"),
    [
        (lambda x, y: {"X": x, "Y": str(y)}, {}, False),
        (lambda x, y: {"lat": y, "lng": x}, {}, True),
        (lambda x, y: {"pos": [x, y]}, {}, False),
        (lambda x, y: {"pos": f"({x}, {y})"}, {}, False),
        (lambda x, y: {"pos": f"{x},{y}!"}, {}, False),
        (lambda x, y: {"pos": f"{x:.1f} {y:.1f}".replace(".", ",")}, {}, False),
        (lambda x, y: {"lon": str(x).replace(".", ","), "lat": y}, {}, True),
        (lambda x, y: {"lon": "", "lat": "", "x": x, "y": y}, {}, False),
        (lambda x, y: {"position": {"x": x, "y": y}}, {}, False),
        (lambda x, y: {"east": x, "north": y}, {"xy": ("east", "north")}, False),
        (lambda x, y: {"x": x, "y": y}, {"lonlat": ("x", "y")}, True),
        (lambda x, y: {"pos": [x, y]}, {"lonlat": ("pos",)}, True),
    ],
)
def test_coordinates_go_by_usual_or_given_names(spell, hints, geographic):
    instance = read(placed_path(spell(1, 2), spell(3.5, 4)), "all", name="net.json", **hints)
    assert (instance.coordinates, instance.geographic) == ({0: (1, 2), 1: (3.5, 4)}, geographic)


def test_our_own_json_carries_coordinates():
    places = [[0, 0, 0], [2, 0, 1], ["no node", 0, 0]]
    text = json.dumps({"edges": [[0, 1], [1, 2]], "coordinates": places, "geographic": True})
    assert read(text, "nearest:2", name="net.json").links == ((0, 2, Fraction("111.195")),)


@pytest.mark.parametrize(
    ("attributes", "links", "hints", "message"),
    [
        ({}, "nearest:2", {}, "no node has coordinates"),
        ({"x": 1, "y": 2}, "nearest:0", {}, "needs a whole K of 1 or more"),
        ({"x": 1, "y": 2}, "nearest", {}, "needs a whole K of 1 or more"),
        ({"x": 1, "y": 2}, "nearest:2", {"xy": ("a", "b")}, "lack the attributes 'a', 'b'"),
        ({"x": 1, "y": 2}, "nearest:2", {"cost": "km"}, "--links names no file"),
        ({"lon": 1, "lat": 95}, "nearest:2", {}, "not a longitude and latitude"),
    ],
)
def test_refusals(attributes, links, hints, message):
    with pytest.raises(InputError, match=message):
        read(placed_path(attributes, attributes), links, name="net.json", **hints)
