"""Picks a few links at each vertex out of very many."""

import numpy as np

from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints


def best_at_each_vertex(
    problem: Problem, links: Ints, keys: Floats, count: int, rng: np.random.Generator
) -> Ints:
    """Return up to `count` of `links` at each vertex, with low keys. Ties fall at random.

    Sorting is too slow. So we deal the links into `count` piles, and each vertex takes its best
    from each pile. That always includes its best of all.
    """
    piles = rng.integers(count, size=len(links))
    cells = [ends[links] * count + piles for ends in (problem.first, problem.second)]
    least = np.full(problem.tree.size * count, np.inf)
    for cell in cells:
        np.minimum.at(least, cell, keys)
    tied = [np.flatnonzero(keys == least[cell]) for cell in cells]
    cell = np.concatenate([cell[own] for cell, own in zip(cells, tied, strict=True)])
    lots = rng.random(len(cell))
    least.fill(np.inf)
    np.minimum.at(least, cell, lots)
    return np.unique(links[np.concatenate(tied)[lots == least[cell]]])
