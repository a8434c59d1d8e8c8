"""Rounds an LP point to a cover: keep its whole links, and solve what they leave afresh."""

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

_WHOLE = 0.99
_FAIR_SHARE = 0.15
_ROUNDS = 4
_WALKS = 20
_TYPICAL_COST, _DEAREST_SHARE = 1000, 10**6


def dive(problem: Problem, point: Point, rng: random.Random, deadline: Deadline) -> list[int]:
    """A cover near `point`. Once time is up, up-links finish it."""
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
        program.charge(float_costs(rest) + jitter(len(rest.costs), rng), np.zeros(rest.tree.size))
        point = tightened_point(program, _ROUNDS, deadline)
    return without_spares(problem, chosen)


def without_spares(problem: Problem, cover: list[int]) -> list[int]:
    """Drop links, the dearest first, while the others cover their paths."""
    chosen = np.zeros(len(problem.costs), np.int64)
    chosen[cover] = 1
    loads = problem.loads(chosen)
    sole = problem.path_sums((loads == 1).astype(np.int64))
    lengths = problem.path_sums(np.ones(problem.tree.size, np.int64))
    spares = np.flatnonzero(chosen * (sole == 0))
    # Walking many long paths would take quadratic time, so the longest may stay untried.
    spares = spares[np.argsort(lengths[spares], kind="stable")]
    spares = spares[np.cumsum(lengths[spares]) <= _WALKS * problem.tree.size]
    for link in sorted(spares.tolist(), key=problem.costs.__getitem__, reverse=True):
        path = problem.tree.path(int(problem.first[link]), int(problem.second[link]))
        if loads[path].min() > 1:
            loads[path] -= 1
            chosen[link] = 0
    kept: list[int] = np.flatnonzero(chosen).tolist()
    return kept


def is_mostly_fractional(point: Point) -> bool:
    return bool(np.count_nonzero(point.x > _WHOLE) < _FAIR_SHARE * point.x.sum())


def _links_to_take(problem: Problem, point: Point) -> Ints:
    """The whole links and, if those are few, the heaviest of each fractional cluster."""
    whole = np.flatnonzero(point.x > _WHOLE)
    if not is_mostly_fractional(point):
        return whole
    links = point.fractional[np.argsort(-point.x[point.fractional], kind="stable")]
    cluster = components(problem.tree.size, problem.first[links], problem.second[links])
    _, heaviest = np.unique(cluster[problem.first[links]], return_index=True)
    return np.union1d(whole, links[heaviest])


def float_costs(problem: Problem) -> Floats:
    """The costs, scaled so that the median is `_TYPICAL_COST`, and capped."""
    typical = max(1, sorted(problem.costs)[len(problem.costs) // 2])
    capped = np.minimum(np.array(problem.costs, object), typical * _DEAREST_SHARE)
    return np.array(capped * _TYPICAL_COST / typical, float)


def tightened_point(program: CoveringProgram, rounds: int, deadline: Deadline) -> Point:
    point = program.solve(deadline)
    for _ in range(rounds):
        if not point.fractional.size or deadline.expired or not cut_off(program, point, deadline):
            break
        point = program.solve(deadline)
    return point


def jitter(count: int, rng: random.Random) -> Floats:
    """Numbers below 1, which break ties between costs and make each try differ from the last."""
    return np.array(np.frombuffer(rng.randbytes(2 * count), "<u2") / 2**16, float)
