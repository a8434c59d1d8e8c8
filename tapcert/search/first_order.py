"""A rough optimum of the cut LP in near-linear time, where the simplex method is slow to start.

It is the primal-dual hybrid gradient method with diagonal steps, reflected and pulled toward
an anchor as in Halpern's iteration. Products with the cover rows are prefix sums on the tree.
"""

import numpy as np

from tapcert.lp.covering import Point
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats
from tapcert.search.covers.diving import float_costs, without_spares

_STEPS_PER_ANCHOR = (20, 30, 50)
_TYPICAL_PRICE = 0.2  # As a share of the median cost.
_LIKELY = 0.5
_PASSES = 4


def rough_point(problem: Problem, costs: Floats, deadline: Deadline) -> Point:
    """x may leave edges a little short. The prices are not negative, so they give a bound."""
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


def rough_cover(problem: Problem, point: Point, deadline: Deadline) -> list[int]:
    """Take the likely links, and again on what they leave. Up-links finish the cover."""
    rest, chosen = problem, []
    for number in range(_PASSES):
        if number:
            point = rough_point(rest, float_costs(rest), deadline)
        taken = np.flatnonzero(point.x > _LIKELY).tolist()
        chosen += problem.lifted(rest, taken)
        rest = rest.restricted(rest.uncovered(taken))
        if not rest.costs or deadline.expired:
            break
    return without_spares(problem, chosen + problem.lifted(rest, cover_by_up_links(rest).links))
