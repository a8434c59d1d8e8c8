"""A fast heuristic that finds some violated odd-set rows x(delta_L(S)) + s(delta_E(S)) >= 1."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tapcert.lp.covering import NOISE, Point
from tapcert.lp.cuts.cut import Cut
from tapcert.model.components import components
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Mask

_THRESHOLDS = (NOISE, 0.34, 0.51)
_VIOLATED = 0.99
_CHEAP = 0.02


def violated_odd_sets(
    problem: Problem, point: Point, thresholds: tuple[float, ...] = _THRESHOLDS
) -> list[Cut]:
    """Try as S the connected components of several graphs of links and slacks.

    Each threshold's graph keeps the variables with a greater value. The last keeps those with a
    reduced cost near 0. With equal costs, the LP escapes a new row by moving to other such
    variables, and a row from the last graph leaves it none to move to.
    """
    tree, links = problem.tree, len(point.x)
    first = np.concatenate([problem.first, np.arange(tree.size)])
    second = np.concatenate([problem.second, tree.parent])
    weight = np.concatenate([point.x, np.maximum(problem.loads(point.x) - 1, 0)])
    degree = np.bincount(np.concatenate([first[links + 1 :], second[links + 1 :]]))
    price = np.concatenate([point.reduced_costs, point.edge_prices])
    typical = point.edge_prices.sum() / max(1, point.x.sum())
    cuts: dict[bytes, Cut] = {}
    for joins in [*(weight > threshold for threshold in thresholds), price <= _CHEAP * typical]:
        label = components(tree.size, first[joins], second[joins])
        crossing = np.flatnonzero(label[first] != label[second])
        sides = np.concatenate([label[first[crossing]], label[second[crossing]]])
        crossing = np.concatenate([crossing, crossing])
        violated = np.bincount(sides, weight[crossing], tree.size) < _VIOLATED
        violated &= np.bincount(label, degree, tree.size) % 2 == 1
        for border in _borders(sides, crossing, violated):
            inner = border.searchsorted(links)
            edges = border[inner:] - links
            if (key := edges.tobytes()) not in cuts:
                cuts[key] = Cut(border[:inner], np.ones(inner, np.int64), edges, 1)
    return list(cuts.values())


def _borders(sides: Ints, crossing: Ints, wanted: Mask) -> Iterator[Ints]:
    """For each wanted component, yield the links and edges that leave it, in ascending order."""
    sides, crossing = sides[wanted[sides]], crossing[wanted[sides]]
    order = np.lexsort((crossing, sides))
    starts = np.flatnonzero(np.diff(sides[order], prepend=-1)).tolist()
    crossing = crossing[order]
    return (crossing[start:stop] for start, stop in pairwise([*starts, len(order)]))
