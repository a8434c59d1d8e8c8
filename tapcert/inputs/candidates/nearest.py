"""Candidate links from each node to its nearest others."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from tapcert.inputs.candidates.distances import in_space, measured_links
from tapcert.inputs.nodes.places import Places
from tapcert.model.instance import Edge, Link
from tapcert.model.limits import MAX_LINKS, at_most
from tapcert.model.tree import Floats, Ints, ints


def nearest_links(edges: Sequence[Edge], count: int, places: Places) -> list[Link]:
    """Join each placed node to its `count` nearest non-neighbours, at the cost of the distance."""
    number = {node: index for index, node in enumerate(places.points)}
    count = min(count, len(number))
    at_most(MAX_LINKS, len(number) * count, "links (nodes times K)")
    points = in_space(places)
    placed = [edge for edge in edges if edge[0] in number and edge[1] in number]
    ends = ints([number[end] for edge in placed for end in edge])
    return measured_links(places, points, *_nearest_pairs(points, ends[0::2], ends[1::2], count))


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
