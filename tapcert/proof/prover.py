"""Proves a lower bound by odd-set rows and branching."""

import math
from fractions import Fraction

import numpy as np

from tapcert.lp.separation import violated_odd_sets
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.proof.relaxation import BITS, Prices, Relaxation
from tapcert.proof.steps import Branch, Combine, OddRow, Proof, Step


def prove(problem: Problem, cover: list[int], enough: int, deadline: Deadline) -> Proof:
    """The best proof found in time, stopping once its bound is `enough` or the optimum."""
    return search(problem, cover, enough, deadline)[1]


def search(
    problem: Problem, cover: list[int], enough: int, deadline: Deadline
) -> tuple[list[int], Proof]:
    cost, count = problem.cost(cover), len(problem.costs)
    if min(cost, enough) <= 0:
        return cover, Proof(0, [Combine(Fraction(1), [])])
    lp = Relaxation(problem, cost)
    steps: list[Step] = []
    bound = cost
    stack = [(np.zeros(count, bool), np.ones(count, bool), lp.zoom.prices, lp.zoom)]
    while stack:
        lower, upper, prices, zoom = stack.pop()
        if missed := problem.uncovered(np.flatnonzero(upper)):
            steps.append(Combine(Fraction(cost), [(int(problem.edge_ids[missed[0]]), 1)]))
            continue
        lp.restore(zoom)
        link = None
        for _ in range(200):
            if deadline.expired:
                break
            x, found = lp.solve(lower, upper, deadline)
            prices = max(found, prices, key=lambda p: p.value(lower, upper))
            chosen = np.flatnonzero(x > 1e-6).tolist()
            if problem.cost(chosen) < cost and not problem.uncovered(chosen):
                cover, cost = chosen, problem.cost(chosen)
            gap = (min(cost, enough) << BITS) - prices.value(lower, upper)
            if gap < 1 << BITS:
                link = None
                break
            doubt = np.where(upper & ~lower, np.minimum(x, 1 - x), -1)
            link = int(doubt.argmax())
            if doubt[link] < 1e-6 or gap < 1 << (lp.zoom.shift - 10):
                lp.zoom_in(prices, gap)
            elif cuts := violated_odd_sets(problem, x):
                lp.add(cuts)
            else:
                break
        if link is None or deadline.expired or lower[link] == upper[link]:
            steps.append(_combine(problem, prices))
            bound = min(bound, -(-prices.value(lower, upper) >> BITS))
        else:
            steps.append(Branch(int(problem.link_ids[link])))
            taken, allowed = lower.copy(), upper.copy()
            taken[link], allowed[link] = True, False
            stack += [(taken, upper, prices, lp.zoom), (lower, allowed, prices, lp.zoom)]
    rows = [OddRow(problem.edge_ids[cut.edges].tolist()) for cut in lp.cuts]
    return cover, Proof(bound, steps, list(rows))


def _combine(problem: Problem, prices: Prices) -> Combine:
    edges, cuts = prices.edges.tolist(), (2 * prices.cuts).tolist()
    common = math.gcd(*edges, *cuts) or 1
    return Combine(
        Fraction(common, 1 << BITS),
        [(e, y // common) for e, y in zip(problem.edge_ids.tolist(), edges, strict=True) if y],
        [(row, z // common) for row, z in enumerate(cuts) if z],
    )
