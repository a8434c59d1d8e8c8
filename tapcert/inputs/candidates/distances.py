"""Prices links by the distance between their ends."""

import math
from fractions import Fraction

import numpy as np

from tapcert.errors import InputError, shown
from tapcert.inputs.nodes.places import Places
from tapcert.model.instance import Link
from tapcert.model.tree import Floats, Ints

EARTH_RADIUS_KM = 6371.0088

_METRE_IN_KM = Fraction(1, 1000)
_PLANAR_DIGITS = 6
_FARTHEST = 1e100  # Squared distances must stay finite.


def in_space(places: Places) -> Floats:
    """On the unit sphere, chords rank pairs as great circles do."""
    widest, highest = (360, 90) if places.geographic else (_FARTHEST, _FARTHEST)
    for node, (x, y) in places.points.items():
        if abs(x) > widest or abs(y) > highest:
            kind = 'a longitude and latitude; for planar coordinates drop "geographic"'
            raise InputError(
                f"node {shown(node)} lies at ({x}, {y}), which is "
                + (f"not {kind}" if places.geographic else "too far out")
            )
    points = np.array(list(places.points.values())).reshape(-1, 2)
    if not places.geographic:
        return points
    longitude, latitude = np.radians(points).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def measured_links(places: Places, points: Floats, first: Ints, second: Ints) -> list[Link]:
    """The ends are positions among `points`, which `in_space` made of the places.

    Geographic distances are great circles, in km to the metre. Planar ones keep six digits
    of the median link.
    """
    nodes = list(places.points)
    distances = np.linalg.norm(points[first] - points[second], axis=1)
    if places.geographic:
        distances = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(distances / 2, 1))
    unit = _METRE_IN_KM if places.geographic else _planar_unit(distances)
    steps = np.rint(distances / float(unit)).tolist()
    return [
        Link(nodes[u], nodes[v], int(step) * unit)
        for u, v, step in zip(first.tolist(), second.tolist(), steps, strict=True)
    ]


def _planar_unit(distances: Floats) -> Fraction:
    positive = distances[distances > 0]
    magnitude = math.floor(math.log10(np.median(positive))) if positive.size else 0
    return Fraction(10) ** (magnitude + 1 - _PLANAR_DIGITS)
