"""Writes the cover rows as a matrix that stays sparse however long the links' paths are.

Each edge has a slack s_e = x(cov(e)) - 1. We call an edge *chained* if its children's rows are
subtracted from its own. Where all edges are chained, a link has only three entries: +1 at each end
and -2 at its apex. But a pivot then takes time in proportion to the depth of the chain. So on a
deep tree, an edge with few links is not chained, and its row lists those links.
"""

from dataclasses import dataclass

import numpy as np

from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints, Mask, Tree, ints

_MOST_LISTED = 40
_SHALLOW = 40


@dataclass(frozen=True, eq=False)
class CoverRows:
    """A matrix stored by column: the links, then a slack per vertex. Edge e has row e - 1."""

    chained: Mask
    sides: Floats
    starts: Ints
    rows: Ints
    values: Floats


def cover_rows(problem: Problem) -> CoverRows:
    tree, count = problem.tree, len(problem.costs)
    most_listed = _MOST_LISTED if is_deep(tree, np.ones(tree.size, bool)) else 0
    chained = problem.loads(np.ones(count, np.int64)) > most_listed
    links, vertices = np.arange(count), np.arange(tree.size)
    upward = (problem.first == problem.apex) | (problem.second == problem.apex)
    lower_end = np.maximum(problem.first, problem.second)
    listed_links, listed_edges = _passes(problem, ~chained)
    entries = [
        (listed_links, listed_edges, 1.0, listed_edges > 0),
        (links, lower_end, 1.0, chained[lower_end]),
        (links, other := problem.first + problem.second - lower_end, 1.0, chained[other] & ~upward),
        (links, problem.apex, -1.0, chained[problem.apex] & upward),
        (links, problem.apex, -2.0, chained[problem.apex] & ~upward),
        (count + vertices, vertices, -1.0, vertices > 0),
        (count + vertices, tree.parent, 1.0, chained[tree.parent]),
    ]
    columns = np.concatenate([column[kept] for column, _, _, kept in entries])
    rows = np.concatenate([edge[kept] - 1 for _, edge, _, kept in entries])
    values = np.concatenate([np.full(kept.sum(), value) for _, _, value, kept in entries])
    order = np.argsort(columns, kind="stable")
    starts = columns[order].searchsorted(np.arange(count + tree.size))
    sides = np.array(1 - chained * np.bincount(tree.parent[1:], minlength=tree.size), float)
    return CoverRows(chained, sides[1:], starts, rows[order], values[order])


def is_deep(tree: Tree, counted: Mask) -> bool:
    return bool(tree.root_path_sums(counted * 1).mean() > _SHALLOW)


def _passes(problem: Problem, wanted: Mask) -> tuple[Ints, Ints]:
    """Return each pair of a link and a wanted edge on its path, as two parallel arrays."""
    parent = problem.tree.parent
    nearest = np.where(wanted, np.arange(len(parent)), parent)
    while not wanted[nearest].all():
        nearest = nearest[nearest]
    links = np.tile(np.arange(len(problem.costs)), 2)
    edges = nearest[np.concatenate([problem.first, problem.second])]
    found_links, found_edges = [ints([])], [ints([])]
    while (below := edges > problem.apex[links]).any():
        found_links.append(links := links[below])
        found_edges.append(edges := edges[below])
        edges = nearest[parent[edges]]
    return np.concatenate(found_links), np.concatenate(found_edges)
