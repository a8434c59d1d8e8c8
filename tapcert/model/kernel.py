"""Drops the edges that get covered anyway.

If every link through one edge also passes another, the other asks for nothing new. The
kernel has the same covers as the problem, and its proofs hold for the problem as they are.
"""

import numpy as np

from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Mask, Tree

_WORTHWHILE = 0.01


def kernel(problem: Problem) -> Problem:
    """Contract implied edges, pass after pass, while a pass still removes a fair share."""
    while True:
        implied = _implied_by_a_neighbour(problem)
        if implied.sum() <= _WORTHWHILE * problem.tree.size:
            return problem
        problem = problem.restricted(np.flatnonzero(~implied))


def edges_in_a_row(problem: Problem, links: Mask) -> tuple[Ints, Ints, Ints]:
    """Pairs of edges that meet, and how many of `links` pass both. Edge 0 stands for none."""
    tree, apex = problem.tree, problem.apex[links]
    left = _top_edges(tree, problem.first[links], apex)
    right = _top_edges(tree, problem.second[links], apex)
    turning = np.bincount(np.concatenate([left, right]), minlength=tree.size)
    keys, across = np.unique(
        np.minimum(left, right) * tree.size + np.maximum(left, right), return_counts=True
    )
    lesser = np.concatenate([tree.parent, keys // tree.size])
    greater = np.concatenate([np.arange(tree.size), keys % tree.size])
    return lesser, greater, np.concatenate([problem.loads(links * 1) - turning, across])


def _implied_by_a_neighbour(problem: Problem) -> Mask:
    tree, every_link = problem.tree, np.ones(len(problem.costs), bool)
    through = problem.loads(every_link * 1)
    lesser, greater, shared = edges_in_a_row(problem, every_link)
    # Of two edges with the same links the lesser stays, so they cannot excuse each other.
    lesser_stays = (lesser > 0) & (shared == through[lesser])
    greater_stays = (lesser > 0) & (shared == through[greater]) & ~lesser_stays
    implied = np.zeros(tree.size, bool)
    implied[greater[lesser_stays]] = implied[lesser[greater_stays]] = True
    return implied


def _top_edges(tree: Tree, ends: Ints, apex: Ints) -> Ints:
    """The last edge on the way from each end up to its apex, or 0 if there is no way."""
    by_parent = np.argsort(tree.parent, kind="stable")
    keys = tree.parent[by_parent] * tree.size + by_parent
    found = by_parent[np.searchsorted(keys, apex * tree.size + ends, side="right") - 1]
    return np.where(ends == apex, 0, found)
