"""Benchmark instances: `python -m benchmarks.families FAMILY NODES SEED > instance.json`.

A family is a shape with `-cost` or `-unit`:

geo     The shortest spanning tree of random points. The other Delaunay edges are the links.
binary  A complete binary tree. Each leaf has three links, most of them to leaves close by.
random  Those links on a random recursive tree.
wide    Those links on a root with many random subtrees of at most four leaves.

These stand alone:

path        Each link spans half of a path.
matching    The reduction from 3-dimensional matching. The optimum is half the leaves.
comb        A path with a leaf under each vertex. The optimum is one less than the leaves.
dense-cost  A random recursive tree. Every other pair is a link, at 1 to 100,000.
dense-tied  The same at 1 or 2.
dense-geo   The same on random points, each link at its length.

A generator's own numbering often follows the tree, which can flatter a solver.
`--shuffle` hides it.
"""

import argparse
import json
import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree
from scipy.spatial import Delaunay

SHAPES = ("geo", "binary", "random", "wide")
FAMILIES = tuple(f"{shape}-{costs}" for costs in ("cost", "unit") for shape in SHAPES)
DENSE = ("dense-cost", "dense-tied", "dense-geo")
EVERY_FAMILY = (*FAMILIES, "path", "matching", "comb", *DENSE)

_LINKS_PER_LEAF = 3
_CHEAPEST, _DEAREST = 50, 100
_LARGEST_SUBTREE = 5
_SPACING = 100
_TRIPLES_PER_ELEMENT = 3
_DEAREST_DENSE = {"dense-cost": 100_000, "dense-tied": 2}
_DENSE_SIDE = 10_000


def instance(family: str, nodes: int, seed: int) -> dict:
    if family not in EVERY_FAMILY:
        raise ValueError(f"unknown family {family!r}; choose from {', '.join(EVERY_FAMILY)}")
    rng = np.random.default_rng(seed)
    if family == "path":
        return long_path(nodes - 1)
    if family == "comb":
        return _comb(nodes // 2)
    if family == "matching":
        return _matching(max(1, (nodes - 1) // (3 + 2 * _TRIPLES_PER_ELEMENT)), rng)
    if family in DENSE:
        return _every_pair(family, nodes, rng)
    shape, costs = family.split("-")
    if shape == "geo":
        edges, links = _triangulation(nodes, rng)
    else:
        parent = _parents(shape, nodes, rng)
        edges = [[above, v] for v, above in enumerate(parent) if v]
        links = leaf_links(parent, rng)
    return {"edges": edges, "links": [link if costs == "cost" else link[:2] for link in links]}


def shuffled(document: dict, seed: int, *, strings: bool = False) -> dict:
    """The same instance with its names, its two lists and each pair's ends in random order.

    The nodes of `document` are the integers from 0. With `strings`, the new names are text.
    """
    rng = np.random.default_rng([seed, 1])  # Not the stream that drew the instance.
    numbers = rng.permutation(1 + max(map(max, document["edges"]))).tolist()
    names = [f"n{number}" for number in numbers] if strings else numbers

    def mixed(rows):
        order, turned = rng.permutation(len(rows)).tolist(), rng.integers(2, size=len(rows))
        return [
            [names[rows[row][first]], names[rows[row][1 - first]], *rows[row][2:]]
            for row, first in zip(order, turned.tolist(), strict=True)
        ]

    return {"edges": mixed(document["edges"]), "links": mixed(document["links"])}


def long_path(edges: int) -> dict:
    """Every link spans half of a path, so the covering matrix is dense and two links suffice."""
    half = edges // 2
    return {
        "edges": [[v, v + 1] for v in range(edges)],
        "links": [[v, v + half] for v in range(edges - half + 1)],
    }


def _comb(teeth):
    """Spine vertex 2i holds leaf 2i + 1, linked to the next leaf and to the spine two steps on."""
    spine = range(0, 2 * teeth, 2)
    return {
        "edges": [[v, v + 1] for v in spine] + [[v, v + 2] for v in spine[:-1]],
        "links": [[v + 1, v + 3] for v in spine[:-1]] + [[v + 1, v + 4] for v in spine[:-2]],
    }


def _matching(size, rng):
    """Three sets of `size` elements hang from the root, and each element is in three triples.

    A triple hangs two leaves under its element of the first set. One link joins the two, and
    two more join them to its other elements. The triples are a union of perfect matchings.
    """
    first, second, third = (1 + part * size + np.arange(size) for part in range(3))
    in_first = np.tile(first, _TRIPLES_PER_ELEMENT)
    in_second, in_third = (
        np.concatenate([rng.permutation(elements) for _ in range(_TRIPLES_PER_ELEMENT)])
        for elements in (second, third)
    )
    left = 1 + 3 * size + 2 * rng.permutation(len(in_first))
    right = left + 1
    edges = [[0, element] for element in range(1, 3 * size + 1)]
    edges += _pairs(in_first, left) + _pairs(in_first, right)
    links = _pairs(left, right) + _pairs(left, in_second) + _pairs(right, in_third)
    return {"edges": edges, "links": links}


def _every_pair(family, nodes, rng):
    parent = np.array(_parents("random", nodes, rng))
    earlier, later = np.triu_indices(nodes, 1)
    is_link = parent[later] != earlier
    earlier, later = earlier[is_link], later[is_link]
    if family == "dense-geo":
        points = rng.uniform(0, _DENSE_SIDE, (nodes, 2))
        costs = 1 + np.hypot(*(points[earlier] - points[later]).T).astype(int)
    else:
        costs = rng.integers(1, _DEAREST_DENSE[family] + 1, len(earlier))
    return {
        "edges": _pairs(parent[1:], np.arange(1, nodes)),
        "links": np.column_stack([earlier, later, costs]).tolist(),
    }


def _pairs(first, second):
    return np.column_stack([first, second]).tolist()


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


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("family", choices=EVERY_FAMILY, metavar="FAMILY")
    parser.add_argument("nodes", type=int, metavar="NODES")
    parser.add_argument("seed", type=int, metavar="SEED")
    parser.add_argument("--shuffle", action="store_true", help="Shuffle names and order.")
    parser.add_argument("--strings", action="store_true", help="Shuffle, and name nodes by text.")
    options = parser.parse_args()
    document = instance(options.family, options.nodes, options.seed)
    if options.shuffle or options.strings:
        document = shuffled(document, options.seed, strings=options.strings)
    sys.stdout.write(json.dumps(document))


if __name__ == "__main__":
    main()
