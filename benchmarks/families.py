"""Benchmark instances: `python -m benchmarks.families FAMILY NODES SEED > instance.json`.

A family is a shape with `-cost` or `-unit`:

geo     The shortest spanning tree of random points. The other Delaunay edges are the links.
binary  A complete binary tree. Each leaf has three links, most of them to leaves close by.
random  Those links on a random recursive tree.
wide    Those links on a root with many random subtrees of at most four leaves.

The family `path` stands alone: each of its links spans half of a path.
"""

import json
import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree
from scipy.spatial import Delaunay

SHAPES = ("geo", "binary", "random", "wide")
FAMILIES = tuple(f"{shape}-{costs}" for costs in ("cost", "unit") for shape in SHAPES)

_LINKS_PER_LEAF = 3
_CHEAPEST, _DEAREST = 50, 100
_LARGEST_SUBTREE = 5
_SPACING = 100


def instance(family: str, nodes: int, seed: int) -> dict:
    if family == "path":
        return long_path(nodes - 1)
    if family not in FAMILIES:
        raise ValueError(f"unknown family {family!r}; choose from {', '.join(FAMILIES)}")
    shape, costs = family.split("-")
    rng = np.random.default_rng(seed)
    if shape == "geo":
        edges, links = _triangulation(nodes, rng)
    else:
        parent = _parents(shape, nodes, rng)
        edges = [[above, v] for v, above in enumerate(parent) if v]
        links = leaf_links(parent, rng)
    return {"edges": edges, "links": [link if costs == "cost" else link[:2] for link in links]}


def long_path(edges: int) -> dict:
    """Every link spans half of a path, so the covering matrix is dense and two links suffice."""
    half = edges // 2
    return {
        "edges": [[v, v + 1] for v in range(edges)],
        "links": [[v, v + half] for v in range(edges - half + 1)],
    }


def _triangulation(nodes, rng):
    points = rng.uniform(0, _SPACING * nodes**0.5, (nodes, 2))
    starts, neighbours = Delaunay(points).vertex_neighbor_vertices
    ends = np.repeat(np.arange(nodes), np.diff(starts))
    first, second = ends[ends < neighbours], neighbours[ends < neighbours]
    length = np.hypot(*(points[first] - points[second]).T)
    tree = minimum_spanning_tree(csr_array((length, (first, second)), (nodes, nodes)))
    in_tree = (tree + tree.T)[first, second] > 0
    triples = np.stack([first, second, np.ceil(length).astype(int)], axis=1)
    return triples[in_tree, :2].tolist(), triples[~in_tree].tolist()


def _parents(shape, nodes, rng):
    if shape == "binary":
        return [max(0, v - 1) // 2 for v in range(nodes)]
    if shape == "random":
        return [0, *rng.integers(np.arange(1, nodes)).tolist()]
    parent = [0]
    while (top := len(parent)) < nodes:
        size = min(rng.integers(_LARGEST_SUBTREE) + 1, nodes - top)
        parent += [0, *(top + rng.integers(np.arange(1, size))).tolist()]
    return parent


def leaf_links(parent, rng):
    nodes, inner = len(parent), set(parent)
    tree = csr_array((np.ones(nodes - 1), (parent[1:], range(1, nodes))), (nodes, nodes))
    order = depth_first_order(tree, 0, return_predecessors=False)
    leaves = np.array([v for v in order.tolist() if v not in inner])
    starts = np.repeat(np.arange(len(leaves)), _LINKS_PER_LEAF)
    hops = 1 + rng.pareto(1.0, len(starts)).astype(np.int64) % max(1, len(leaves) - 1)
    pairs = np.unique(np.sort([leaves[starts], leaves[(starts + hops) % len(leaves)]], 0).T, axis=0)
    costs = rng.integers(_CHEAPEST, _DEAREST + 1, len(pairs))
    # A link beside each inner edge keeps every bridge coverable.
    spares = [[parent[v], v, _DEAREST] for v in sorted(inner - {0})]
    return np.column_stack([pairs, costs]).tolist() + spares


if __name__ == "__main__":
    json.dump(instance(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])), sys.stdout)
