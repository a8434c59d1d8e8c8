"""Finds violated odd-set rows x(delta_L(S)) + s(delta_E(S)) >= 1 quickly, but not all of them."""

import numpy as np

from tapcert.lp.covering import Cut
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints

_THRESHOLDS = (1e-6, 0.2, 0.34, 0.51)
_VIOLATED = 0.99


def components(size: int, first: Ints, second: Ints) -> Ints:
    """Label each vertex with the least vertex that the pairs connect it to."""
    label = np.arange(size)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(label, np.maximum(first, second), np.minimum(first, second))
        while ((above := label[label]) != label).any():
            label = above
        first, second = label[first], label[second]
    return label


def violated_odd_sets(problem: Problem, x: Floats) -> list[Cut]:
    """Try the components of the links and slacks above each of a few thresholds."""
    tree, links = problem.tree, len(x)
    first = np.concatenate([problem.first, np.arange(tree.size)])
    second = np.concatenate([problem.second, tree.parent])
    weight = np.concatenate([x, np.maximum(problem.loads(x) - 1, 0)])
    degree = np.bincount(np.concatenate([first[links + 1 :], second[links + 1 :]]))
    cuts: dict[bytes, Cut] = {}
    for threshold in _THRESHOLDS:
        heavy = weight > threshold
        label = components(tree.size, first[heavy], second[heavy])
        crossing = np.flatnonzero(label[first] != label[second])
        sides = np.concatenate([label[first[crossing]], label[second[crossing]]])
        crossing = np.concatenate([crossing, crossing])
        violated = np.bincount(sides, weight[crossing], tree.size) < _VIOLATED
        violated &= np.bincount(label, degree, tree.size) % 2 == 1
        sides, crossing = sides[violated[sides]], crossing[violated[sides]]
        order = np.lexsort((crossing, sides))
        for border in np.split(crossing[order], np.flatnonzero(np.diff(sides[order])) + 1):
            if border.size:
                across, edges = border[border < links], border[border >= links] - links
                cuts[edges.tobytes()] = Cut(across, np.ones_like(across), edges, 1)
    return list(cuts.values())
