"""Searches for a cover and a lower bound until they meet."""

import math
import random
from dataclasses import replace
from functools import partial

import numpy as np

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.row_table import RowTable
from tapcert.proof.size import MAX_NUMBERS, size_of_cuts, size_of_proof
from tapcert.proof.steps import Proof
from tapcert.search.bounds.branching import Brancher
from tapcert.search.bounds.cutting_planes import Bounder, Round
from tapcert.search.bounds.joining import joined
from tapcert.search.bounds.parts import Part, Partition
from tapcert.search.bounds.refinement import Zoom
from tapcert.search.covers.diving import dive, is_mostly_fractional
from tapcert.search.first_order import rough_cover, rough_point
from tapcert.search.incumbent import Standing

_PATIENCE = 10
_FIRST_EFFORT = 50
_LINKS_PER_POLISH = 30
_SMALLEST_TO_SPLIT = 200
_SMALLEST_TO_CENTRE, _SMALLEST_TO_ESTIMATE = 3000, 20_000
_GROWTH_STEPS = 8
# The parts together may prove one part in this many of a cost less than their optima.
_SHORTFALL = 16


def prove(problem: Problem, cover: list[int], enough: int, deadline: Deadline) -> Proof:
    """The best proof found in time, stopping once its bound is `enough` or the optimum."""
    standing = Standing(problem, cover, lambda _: enough)
    search(standing, deadline)
    return standing.write_proof()


def search(
    standing: Standing, deadline: Deadline, seed: int = 0, max_effort: float = math.inf
) -> None:
    """Cut, polish, split, branch. Each pass keeps the cuts and the cover, and tries twice as hard.

    Effort is counted in steps and never in seconds, so that a run can be repeated.
    """
    if standing.settled or deadline.expired:
        return
    _estimate(standing, deadline, seed)
    if standing.settled or deadline.expired:
        return
    bounder = Bounder(standing, deadline, seed)
    prices, effort = bounder.relaxation.zoom.prices, _FIRST_EFFORT
    most_cases = max(_FIRST_EFFORT, MAX_NUMBERS // standing.problem.tree.size)
    while not bounder.finished and effort <= max_effort:
        last = _cut(bounder, prices)
        prices = last.prices
        if last.point.has_many_ties:
            _polish(bounder, min(effort, len(standing.problem.costs) // _LINKS_PER_POLISH))
        if not bounder.finished and standing.problem.tree.size >= _SMALLEST_TO_SPLIT:
            if not last.point.has_many_ties:
                bounder.recombine(last.point, effort)
            _split(bounder, last, effort, seed)
        if not bounder.finished:
            _offer(bounder, Brancher(bounder).prove(prices, min(effort, most_cases)))
        effort *= 2


def _estimate(standing: Standing, deadline: Deadline, seed: int) -> None:
    """A cover and a bound some percent apart, long before the first LP is solved.

    Among tied optima the rough point is central, so a dive from it beats one from a vertex.
    """
    problem = standing.problem
    is_large = problem.tree.size >= _SMALLEST_TO_ESTIMATE
    is_tied = problem.tree.size >= _SMALLEST_TO_CENTRE and max(problem.costs) == min(problem.costs)
    if not (is_large or is_tied):
        return
    zoom = Zoom.outermost(problem, standing.cost)
    point = rough_point(problem, zoom.seen(zoom.prices.reduced), deadline)
    prices = Prices.of(problem, zoom.exact(point.edge_prices), {})
    bound = prices.bound(Case.every_cover(problem))
    standing.offer_bound(bound, partial(_by_prices, problem, prices, bound))
    if is_large and not (standing.settled or deadline.expired):
        standing.offer_cover(rough_cover(problem, point, deadline))
    if is_tied and is_mostly_fractional(point) and not (standing.settled or deadline.expired):
        standing.offer_cover(dive(problem, point, random.Random(seed), deadline))


def _cut(bounder: Bounder, prices: Prices) -> Round:
    standing = bounder.standing
    everything = Case.every_cover(standing.problem)
    next_dive = pause = 1
    for number, latest in enumerate(bounder.rounds(everything, prices, _PATIENCE)):
        if (bound := latest.prices.bound(everything)) > standing.bound:
            write = partial(_by_prices, standing.problem, latest.prices, bound)
            bounder.offer_bound(bound, write, size_of_cuts(latest.prices.cuts))
        if standing.settled:
            break
        if number > 1 and latest.idle and latest.point.has_many_ties:
            bounder.polish()
        elif number >= next_dive or bounder.deadline.expired or not latest.point.fractional.size:
            cost = standing.cost
            bounder.dive(latest.point)
            # Dives cost more than rounds, so each one in vain puts the next further off.
            pause = pause + 1 if standing.cost == cost else 1
            next_dive = number + pause
    return latest


def _polish(bounder: Bounder, patience: int) -> None:
    failures = 0
    while failures < patience and not bounder.finished:
        cost = bounder.standing.cost
        bounder.polish()
        failures = failures + 1 if bounder.standing.cost == cost else 0


def _split(bounder: Bounder, last: Round, effort: int, seed: int) -> None:
    problem = bounder.standing.problem
    gap = bounder.standing.cost * SCALE - last.prices.value(Case.every_cover(problem))
    partition = Partition(problem, last.point, last.prices, gap)
    known: dict[tuple[object, ...], Standing] = {}
    for _ in range(_GROWTH_STEPS):
        parts, solved = partition.parts(), {}
        for part in parts:
            if bounder.finished:
                return
            if (key := (part.edges.tobytes(), *part.problem.costs)) not in known:
                known[key] = _start(part, SCALE // (_SHORTFALL * len(parts) * part.unit))
                search(known[key], bounder.deadline, seed, effort)
            solved[part] = known[key]
        if not solved:
            return
        chosen = partition.assembled({part: own.cover for part, own in solved.items()})
        bounder.dive(replace(last.point, x=chosen.astype(np.float64)))
        proofs = {part: own.write_proof() for part, own in solved.items()}
        _offer(bounder, joined(problem, last.prices, proofs))
        if bounder.finished or not partition.grow(chosen):
            return


def _start(part: Part, shortfall: int) -> Standing:
    cover = cover_by_up_links(part.problem).links
    return Standing(part.problem, cover, lambda cost: cost - shortfall)


def _offer(bounder: Bounder, proof: Proof | None) -> None:
    if proof and proof.bound > bounder.standing.bound:
        size = size_of_proof(proof, bounder.standing.whole)
        bounder.offer_bound(proof.bound, lambda: proof, size)


def _by_prices(problem: Problem, prices: Prices, bound: int) -> Proof:
    table = RowTable(problem)
    return Proof(bound, [table.combine(prices)], table.rows)
