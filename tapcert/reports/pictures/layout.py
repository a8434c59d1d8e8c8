"""Where vertices go: at the network's own coordinates, or else by its shape."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import networkx
import numpy as np

from tapcert.model.instance import Edge, Instance
from tapcert.reports.pictures.springs import Floats, Pairs, relaxed
from tapcert.verifier.tree import Tree

Point = tuple[float, float]
Shape = Literal["map", "layers", "free"]

SIDE = 1000

_LAYERED_LEAVES, _LAYERED_DEPTH = 20, 12
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True)
class Layout:
    """`points` fit a square of `SIDE`, with y growing downward."""

    points: list[Point]
    shape: Shape


def tree_layout(tree: Tree, links: Pairs) -> Layout:
    """A small tree hangs from its root. A larger one starts with its leaves on a ring."""
    across, depth, height, leaves = _measure(tree.parents)
    if leaves == 1:
        return _fitted(np.c_[depth, across], "layers")
    if leaves <= _LAYERED_LEAVES and height[0] <= _LAYERED_DEPTH:
        step = min(max(0.8, leaves / 6), 0.6 * leaves / height[0])
        return _fitted(np.c_[-across, depth * step], "layers")
    return _fitted(relaxed(tree, links, _on_a_ring(tree)), "free")


def graph_layout(size: int, pairs: Pairs) -> Layout:
    """Any multigraph is laid out as a spanning tree, on which its other pairs pull."""
    if size <= 2:
        return Layout([(SIDE / 2 * v, 0) for v in range(max(size, 1))], "free")
    graph = networkx.empty_graph(size)
    graph.add_edges_from(pairs)
    # Edges that are never drawn keep the components near each other, like a binary heap.
    parts = sorted(networkx.connected_components(graph), key=len, reverse=True)
    leaders = list(map(min, parts))
    graph.add_edges_from((leaders[(i - 1) // 2], leaders[i]) for i in range(1, len(leaders)))
    parent = dict(networkx.bfs_predecessors(graph, leaders[0]))
    spanning = networkx.Graph(parent.items())
    place = {v: i for i, v in enumerate(networkx.dfs_preorder_nodes(spanning, leaders[0]))}
    tree = Tree([place[parent.get(v, v)] for v in place])
    others = [(place[u], place[v]) for u, v in pairs if u != v and not spanning.has_edge(u, v)]
    return _fitted(relaxed(tree, others, _on_a_ring(tree))[[place[v] for v in range(size)]], "free")


def map_layout(instance: Instance, near: Iterable[Edge] = ()) -> Layout | None:
    """None unless most nodes have coordinates. The others go beside a neighbour.

    In a network in pieces, that may be a neighbour by a pair of `near`, or there may be none.
    """
    known = {v: instance.coordinates[v] for v in instance.nodes if v in instance.coordinates}
    if 2 * len(known) <= len(instance.nodes) or len(set(known.values())) < 2:
        return None
    points = np.array(list(known.values()))
    if instance.geographic:
        points = _projected(points)
    placed = dict(zip(known, map(np.array, _fitted(points * [1, -1], "map").points), strict=True))
    graph, outside = networkx.Graph([*instance.edges, *near]), object()
    graph.add_edges_from((outside, node) for node in known)
    # Far enough for the edge to show, and in a crowded map no farther.
    reach = min(max(SIDE / 3 / math.sqrt(len(instance.nodes)), 15), 50)
    for turn, (neighbour, node) in enumerate(networkx.bfs_edges(graph, outside)):
        if node not in placed:
            angle = turn * _GOLDEN_ANGLE
            placed[node] = placed[neighbour] + np.array([math.cos(angle), math.sin(angle)]) * reach
    below = max(y for _, y in placed.values()) + 2 * reach
    for turn, node in enumerate([node for node in instance.nodes if node not in placed]):
        row, column = divmod(turn, int(SIDE / reach))
        placed[node] = np.array([column * reach, below + row * reach])
    return _fitted(np.array([placed[node] for node in instance.nodes]), "map")


def _on_a_ring(tree: Tree) -> Floats:
    across, depth, height, leaves = _measure(tree.parents)
    angle, radius = 2 * np.pi * across / leaves, depth / (depth + height)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def _measure(parents: Sequence[int]) -> tuple[Floats, Floats, Floats, int]:
    """Each vertex's place among the leaves, its depth and its height, and the number of leaves."""
    size = len(parents)
    depth, height, first, last = [0] * size, [0] * size, [0] * size, [0] * size
    inner, leaves = set(parents[1:]), 0
    for v, parent in enumerate(parents):
        depth[v] = depth[parent] + (v > 0)
        first[v] = last[v] = leaves
        leaves += v not in inner
    for v in range(size - 1, 0, -1):
        parent = parents[v]
        last[parent] = max(last[parent], last[v])
        height[parent] = max(height[parent], height[v] + 1)
    return np.add(first, last) / 2, np.array(depth, float), np.array(height, float), leaves


def _projected(lonlat: Floats) -> Floats:
    """Equirectangular, cut at the widest gap in longitude so that no network is torn in two."""
    longitude, latitude = lonlat[:, 0] % 360, np.clip(lonlat[:, 1], -90, 90)
    ordered = np.sort(longitude)
    west = ordered[np.argmax((ordered - np.roll(ordered, 1)) % 360)]
    east = (longitude - west) % 360 * np.cos(np.radians(latitude.mean()))
    return np.column_stack([east, latitude])


def _fitted(points: Floats, shape: Shape) -> Layout:
    points = points / (np.abs(points).max() or 1)  # First, so that no difference overflows.
    points -= points.min(axis=0)
    scaled = np.round(points / (points.max() or 1) * SIDE, 2)
    return Layout([(x, y) for x, y in scaled.tolist()], shape)
