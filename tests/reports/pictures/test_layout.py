"""Layouts keep the geography, and keep the vertices of a tree apart."""

from random import Random

import numpy as np
import pytest
from scipy.spatial import KDTree

from tapcert import Instance
from tapcert.reports.pictures.layout import SIDE, map_layout
from tapcert.reports.pictures.scene import network_scene

PATH = [(0, 1), (1, 2)]


def on_map(*places, geographic=False):
    layout = map_layout(
        Instance(PATH, [], coordinates=dict(enumerate(places)), geographic=geographic)
    )
    return layout and layout.points


def test_north_is_up_and_the_axes_share_one_scale():
    assert on_map((0, 0), (2, 0), (0, 1)) == [(0, 500), (1000, 500), (0, 0)]


def test_a_degree_of_longitude_shrinks_toward_the_poles():
    assert on_map((0, 59), (2, 60), (0, 61), geographic=True) == [(0, 1000), (500, 500), (0, 0)]


@pytest.mark.parametrize("longitudes", [(179, -180, -179), (-1, 0, 1)])
def test_no_meridian_tears_a_network_in_two(longitudes):
    points = on_map(*((longitude, 0) for longitude in longitudes), geographic=True)
    assert [x for x, _ in points] == [0, 500, 1000]


def test_the_largest_floats_do_not_overflow():
    assert on_map((-1.7e308, 0), (0, 0), (1.7e308, 0)) == [(0, 0), (500, 0), (1000, 0)]


def test_too_few_places_make_no_map():
    assert on_map((1, 1)) is None
    assert on_map((1, 1), (1, 1), (1, 1)) is None


@pytest.mark.parametrize("size", [2, 12, 60, 400])
@pytest.mark.parametrize("shape", ["star", "path", "random"])
def test_the_vertices_of_a_tree_stay_apart_and_in_the_square(shape, size):
    random = Random(size)
    parent = {"star": lambda v: 0, "path": lambda v: v - 1, "random": random.randrange}[shape]
    instance = Instance([(parent(v), v) for v in range(1, size)], [])
    points = np.array(network_scene(instance, [(0, size - 1)]).layout.points)
    assert (points.min(), points.max()) == (0, SIDE)
    assert np.median(KDTree(points).query(points, 2)[0][:, 1]) > SIDE / size / 2
    assert len(np.unique(points, axis=0)) == size
