"""Candidate links from each node to its nearest others."""

import math
from collections import defaultdict
from fractions import Fraction

import numpy as np
from scipy.spatial import KDTree

from tapcert.errors import InputError, shown
from tapcert.model.instance import Instance, Link
from tapcert.model.limits import MAX_LINKS, at_most
from tapcert.model.tree import Floats, Ints, ints

EARTH_RADIUS_KM = 6371.0088

_METRE_IN_KM = Fraction(1, 1000)
_PLANAR_DIGITS = 6
_FARTHEST = 1e100  # Squared distances must stay finite.


def nearest_links(instance: Instance, count: int) -> list[Link]:
    """Join each placed node to its `count` nearest non-neighbours, at the cost of the distance.

    Geographic distances are great circles, in km to the metre. Planar ones keep six digits
    of the median link.
    """
    nodes = list(instance.coordinates)
    count = min(count, len(nodes))
    at_most(MAX_LINKS, len(nodes) * count, "links (nodes times K)")
    points = _in_space(instance)
    number = {node: index for index, node in enumerate(nodes)}
    placed = [edge for edge in instance.edges if edge[0] in number and edge[1] in number]
    ends = ints([number[end] for edge in placed for end in edge])
    first, second = _nearest_pairs(points, ends[0::2], ends[1::2], count)
    distances = np.linalg.norm(points[first] - points[second], axis=1)
    if instance.geographic:
        distances = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(distances / 2, 1))
    unit = _METRE_IN_KM if instance.geographic else _planar_unit(distances)
    steps = np.rint(distances / float(unit)).tolist()
    return [
        Link(nodes[u], nodes[v], int(step) * unit)
        for u, v, step in zip(first.tolist(), second.tolist(), steps, strict=True)
    ]


def _in_space(instance: Instance) -> Floats:
    """On the unit sphere, chords rank pairs as great circles do."""
    widest, highest = (360, 90) if instance.geographic else (_FARTHEST, _FARTHEST)
    for node, (x, y) in instance.coordinates.items():
        if abs(x) > widest or abs(y) > highest:
            kind = "a longitude and latitude; for planar coordinates use --xy"
            raise InputError(
                f"node {shown(node)} lies at ({x}, {y}), which is "
                + (f"not {kind}" if instance.geographic else "too far out")
            )
    points = np.array(list(instance.coordinates.values()))
    if not instance.geographic:
        return points
    longitude, latitude = np.radians(points).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _nearest_pairs(points: Floats, u: Ints, v: Ints, count: int) -> tuple[Ints, Ints]:
    size = len(points)
    everyone = np.arange(size)
    barred = np.unique(np.concatenate([u * size + v, v * size + u, everyone * size + everyone]))
    # Each node asks for enough more to skip itself and its neighbours.
    wanted = np.minimum(size, count + np.bincount(barred // size))
    askers = defaultdict(list)
    for node, many in enumerate(wanted.tolist()):
        askers[many].append(node)
    tree = KDTree(points)
    pairs = []
    for many, group in askers.items():
        near = tree.query(points[group], k=many)[1].reshape(len(group), many)
        own = ints(group)[:, None]
        codes = own * size + near
        free = barred[np.searchsorted(barred, codes)] != codes
        chosen = free & (np.cumsum(free, axis=1) <= count)
        pairs.append((np.minimum(own, near) * size + np.maximum(own, near))[chosen])
    first, second = np.divmod(np.unique(np.concatenate(pairs)), size)
    return first, second


def _planar_unit(distances: Floats) -> Fraction:
    positive = distances[distances > 0]
    magnitude = math.floor(math.log10(np.median(positive))) if positive.size else 0
    return Fraction(10) ** (magnitude + 1 - _PLANAR_DIGITS)
