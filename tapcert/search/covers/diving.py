"""Diving: fix the links that have x = 1, solve the LP for the edges left, and repeat."""

import random

import numpy as np

from tapcert.lp.covering import CoveringProgram, Point
from tapcert.lp.cuts.selection import cut_off
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.components import components
from tapcert.model.deadline import Deadline
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints

_NEARLY_ONE = 0.99
_LEAST_INTEGRAL_SHARE = 0.15
_ROUNDS = 4
_STEPS_PER_VERTEX = 20
_TYPICAL_COST, _DEAREST_SHARE = 1000, 10**6


def dive(problem: Problem, point: Point, rng: random.Random, deadline: Deadline) -> list[int]:
    """Round `point` to a cover. If time runs out, up-links cover the edges that are left."""
    rest, chosen = problem, []
    while True:
        taken = _links_to_take(rest, point).tolist()
        chosen += problem.lifted(rest, taken)
        if not (missed := rest.uncovered(taken)):
            break
        rest = kernel(rest.restricted(missed))
        if deadline.expired or not taken:
            chosen += problem.lifted(rest, cover_by_up_links(rest).links)
            break
        program = CoveringProgram(rest)
        program.set_costs(
            float_costs(rest) + perturbation(len(rest.costs), rng), np.zeros(rest.tree.size)
        )
        point = solve_with_cuts(program, _ROUNDS, deadline)
    return without_redundant_links(problem, chosen)


def without_redundant_links(problem: Problem, cover: list[int]) -> list[int]:
    """Drop each link whose path the others cover, starting with the most expensive."""
    chosen = np.zeros(len(problem.costs), np.int64)
    chosen[cover] = 1
    loads = problem.loads(chosen)
    sole = problem.path_sums((loads == 1).astype(np.int64))
    lengths = problem.path_sums(np.ones(problem.tree.size, np.int64))
    redundant = np.flatnonzero(chosen * (sole == 0))
    # Walking many long paths would take quadratic time, so the longest may stay untried.
    redundant = redundant[np.argsort(lengths[redundant], kind="stable")]
    redundant = redundant[np.cumsum(lengths[redundant]) <= _STEPS_PER_VERTEX * problem.tree.size]
    for link in sorted(redundant.tolist(), key=problem.costs.__getitem__, reverse=True):
        path = problem.tree.path(int(problem.first[link]), int(problem.second[link]))
        if loads[path].min() > 1:
            loads[path] -= 1
            chosen[link] = 0
    kept: list[int] = np.flatnonzero(chosen).tolist()
    return kept


def is_mostly_fractional(point: Point) -> bool:
    return bool(np.count_nonzero(point.x > _NEARLY_ONE) < _LEAST_INTEGRAL_SHARE * point.x.sum())


def _links_to_take(problem: Problem, point: Point) -> Ints:
    """Return the links with x = 1. If they are few, add each fractional component's largest."""
    at_one = np.flatnonzero(point.x > _NEARLY_ONE)
    if not is_mostly_fractional(point):
        return at_one
    links = point.fractional[np.argsort(-point.x[point.fractional], kind="stable")]
    cluster = components(problem.tree.size, problem.first[links], problem.second[links])
    _, heaviest = np.unique(cluster[problem.first[links]], return_index=True)
    return np.union1d(at_one, links[heaviest])


def float_costs(problem: Problem) -> Floats:
    """Scale the costs so that their median is `_TYPICAL_COST`, and cap the outliers."""
    typical = max(1, sorted(problem.costs)[len(problem.costs) // 2])
    capped = np.minimum(np.array(problem.costs, object), typical * _DEAREST_SHARE)
    return np.array(capped * _TYPICAL_COST / typical, float)


def solve_with_cuts(program: CoveringProgram, rounds: int, deadline: Deadline) -> Point:
    """Solve the LP, and then add cuts and solve again for at most `rounds` rounds."""
    point = program.solve(deadline)
    for _ in range(rounds):
        if not point.fractional.size or deadline.expired or not cut_off(program, point, deadline):
            break
        point = program.solve(deadline)
    return point


def perturbation(count: int, rng: random.Random) -> Floats:
    """Return random numbers below 1, which break ties between costs differently on each try."""
    return np.array(np.frombuffer(rng.randbytes(2 * count), "<u2") / 2**16, float)
