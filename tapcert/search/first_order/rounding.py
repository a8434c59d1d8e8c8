"""Rounds an approximate point: take its surest links, solve for the edges left, and repeat."""

import random

import numpy as np

from tapcert.lp.covering import Point
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import Deadline
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints
from tapcert.search.covers.diving import float_costs, perturbation, without_redundant_links
from tapcert.search.first_order.program import FirstOrderProgram

_SURE = 0.7
_LEAST_SHARE = 0.3  # Of the links that the point has in all.
_PERTURBATION = 0.001
_FAINT = 0.25  # As a share of the largest x.
_ROUNDS_OF_CUTS = 2
_MOST_PASSES = 30


def rounded(problem: Problem, point: Point, rng: random.Random, deadline: Deadline) -> list[int]:
    """Return a cover. If time or passes run out, up-links cover the edges that are left."""
    rest, chosen = problem, []
    for _ in range(_MOST_PASSES):
        taken = _surest_links(rest, point, rng).tolist()
        chosen += problem.lifted(rest, taken)
        rest = kernel(rest.restricted(rest.uncovered(taken)))
        if not rest.costs or deadline.expired:
            break
        program = FirstOrderProgram(rest, float_costs(rest))
        point = program.tighten(program.solve(deadline), _ROUNDS_OF_CUTS, deadline)
    chosen += problem.lifted(rest, cover_by_up_links(rest).links)
    return without_redundant_links(problem, chosen)


def _surest_links(problem: Problem, point: Point, rng: random.Random) -> Ints:
    """The links near 1. If they are few, add the largest of those that lead at both their ends."""
    rank = point.x + _PERTURBATION * perturbation(len(point.x), rng)
    end = np.maximum(problem.first, problem.second)
    other_end = np.minimum(problem.first, problem.second)
    other_end = np.where(other_end == problem.apex, end, other_end)
    highest = np.zeros(problem.tree.size)
    np.maximum.at(highest, end, rank)
    np.maximum.at(highest, other_end, rank)
    leads = (rank >= highest[end]) & (rank >= highest[other_end])
    sure = point.x > _SURE
    links = np.flatnonzero(sure | (leads & (point.x > _FAINT * point.x.max())))
    count = max(int(sure.sum()), 1 + int(_LEAST_SHARE * point.x.sum()))
    return links[np.argsort(-rank[links], kind="stable")[:count]]
