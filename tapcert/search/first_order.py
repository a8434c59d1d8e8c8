"""Solves the cut LP approximately, in near-linear time, where the simplex method is too slow.

The method is the primal-dual hybrid gradient method with diagonal step sizes, combined with
reflection and Halpern's iteration, which pulls each step toward an anchor. Multiplying by the
matrix of cover rows takes only prefix sums on the tree.
"""

import numpy as np

from tapcert.lp.covering import Point
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats
from tapcert.search.covers.diving import float_costs, without_redundant_links

_STEPS_PER_ANCHOR = (20, 30, 50)
_TYPICAL_PRICE = 0.2  # As a share of the median cost.
_THRESHOLD = 0.5
_PASSES = 4


def first_order_point(problem: Problem, costs: Floats, deadline: Deadline) -> Point:
    """Return an approximate optimum of the cut LP.

    Its x may cover some edges slightly less than once. Its dual prices are never negative, so they
    still give a valid lower bound.
    """
    balance = _TYPICAL_PRICE * float(np.median(costs)) or 1.0
    link_steps = 1 / (balance * problem.path_sums(np.ones(problem.tree.size)))
    edge_steps = balance / np.maximum(problem.loads(np.ones(len(costs))), 1)
    edge_steps[0] = 0
    x, prices = np.zeros(len(costs)), np.zeros(problem.tree.size)
    for steps in _STEPS_PER_ANCHOR:
        anchor_x, anchor_prices = from_x, from_prices = x, prices
        for step in range(steps):
            if deadline.expired:
                break
            x = np.clip(from_x - link_steps * (costs - problem.path_sums(from_prices)), 0, 1)
            reflected = 2 * x - from_x
            prices = np.maximum(from_prices + edge_steps * (1 - problem.loads(reflected)), 0)
            pull = 1 / (step + 2)
            from_x = (1 - pull) * reflected + pull * anchor_x
            from_prices = (1 - pull) * (2 * prices - from_prices) + pull * anchor_prices
    return Point(x, costs - problem.path_sums(prices), prices, {})


def round_by_threshold(problem: Problem, point: Point, deadline: Deadline) -> list[int]:
    """Take the links above the threshold, solve again for the uncovered edges, and repeat.

    After a few passes, up-links cover whatever is left.
    """
    rest, chosen = problem, []
    for number in range(_PASSES):
        if number:
            point = first_order_point(rest, float_costs(rest), deadline)
        taken = np.flatnonzero(point.x > _THRESHOLD).tolist()
        chosen += problem.lifted(rest, taken)
        rest = rest.restricted(rest.uncovered(taken))
        if not rest.costs or deadline.expired:
            break
    return without_redundant_links(
        problem, chosen + problem.lifted(rest, cover_by_up_links(rest).links)
    )
