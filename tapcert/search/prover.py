"""Searches for a cover and a lower bound until they meet."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.row_table import proof_by_prices
from tapcert.proof.size import MAX_NUMBERS, size_of_cuts
from tapcert.proof.steps import Proof
from tapcert.search.bounds.branching import BranchAndCut
from tapcert.search.bounds.cutting_planes import CuttingPlaneLoop, Round
from tapcert.search.bounds.joining import joined
from tapcert.search.bounds.narrow import NarrowSearch
from tapcert.search.bounds.parts import Part, Partition
from tapcert.search.core import is_dense
from tapcert.search.first_order import LARGE_TREE
from tapcert.search.incumbent import Incumbent
from tapcert.search.local.pacing import PacedDeadline

_MAX_STALLS = 10
_FIRST_EFFORT = 50
_LINKS_PER_PROXIMITY_TRY = 30
_SMALLEST_TO_SPLIT = 200
_MEDIUM_TREE = 3000
_GROWTH_STEPS = 8
# The bounds of all parts together may fall short of their optima by 1 / _SHORTFALL of a cost unit.
_SHORTFALL = 16


def prove(problem: Problem, cover: list[int], enough: int, deadline: Deadline) -> Proof:
    """Return the best proof found in time. The search stops at `enough`, or at the optimum."""
    incumbent = Incumbent(problem, cover, lambda _: enough)
    search(incumbent, deadline)
    return incumbent.write_proof()


def search(incumbent: Incumbent, deadline: Deadline, seed: int = 0) -> None:
    """Improve the incumbent until its gap is closed or the time is up."""
    if incumbent.is_gap_closed or deadline.expired:
        return
    if is_dense(incumbent.problem):
        from tapcert.search.core.solving import CoreSearch

        CoreSearch(incumbent, deadline, seed, partial(_search_all_links, seed=seed)).run()
    else:
        _search_all_links(incumbent, deadline, seed)


def _search_all_links(incumbent: Incumbent, deadline: Deadline, seed: int) -> None:
    with PacedDeadline(incumbent, deadline, seed) as paced:
        _run_passes(CuttingPlaneLoop(incumbent, paced, seed), seed, math.inf)


def _run_passes(loop: CuttingPlaneLoop, seed: int, max_effort: float) -> None:
    """Each pass adds cuts, searches near the best cover, solves independent parts, and branches.

    The next pass keeps the cuts and the cover, and has twice the effort. Effort is counted in
    steps and never in seconds, so that a run can be repeated.
    """
    incumbent = loop.incumbent
    if not loop.finished:
        _run_first_order(loop, seed)
    if loop.finished:
        return
    prices, effort = loop.relaxation.refinement.prices, _FIRST_EFFORT
    most_cases = max(_FIRST_EFFORT, MAX_NUMBERS // incumbent.problem.tree.size)
    narrow = NarrowSearch(loop, effort, partial(_search_part, loop, seed))
    while not loop.finished and effort <= max_effort:
        last = _cut(loop, prices, narrow)
        prices = last.prices
        if last.point.has_many_ties:
            most_tries = len(incumbent.problem.costs) // _LINKS_PER_PROXIMITY_TRY
            _search_nearby(loop, min(effort, most_tries))
        if not loop.finished and incumbent.problem.tree.size >= _SMALLEST_TO_SPLIT:
            if not last.point.has_many_ties:
                loop.try_sub_mip(last.point, effort)
            _split(loop, last, effort, seed)
        if not loop.finished:
            loop.offer_proof(BranchAndCut(loop).prove(prices, min(effort, most_cases)))
        narrow.after_pass(last.point)
        effort *= 2


def _search_part(loop: CuttingPlaneLoop, seed: int, part: Incumbent, max_effort: int) -> None:
    _run_passes(CuttingPlaneLoop(part, loop.deadline, seed), seed, max_effort)


def _run_first_order(loop: CuttingPlaneLoop, seed: int) -> None:
    """The larger the tree, the more stages the first-order method gets before the simplex."""
    problem = loop.incumbent.problem
    is_medium = problem.tree.size >= _MEDIUM_TREE
    stages = (problem.tree.size // LARGE_TREE).bit_length()
    if stages or (is_medium and max(problem.costs) == min(problem.costs)):
        from tapcert.search.first_order.stages import run_stages

        run_stages(loop, stages, seed)


def _cut(loop: CuttingPlaneLoop, prices: Prices, narrow: NarrowSearch) -> Round:
    """Run the cutting-plane loop before any branching, and look for covers between rounds."""
    incumbent = loop.incumbent
    everything = Case.every_cover(incumbent.problem)
    next_dive = pause = 1
    for number, latest in enumerate(loop.rounds(everything, prices, _MAX_STALLS)):
        if (bound := latest.prices.bound(everything)) > incumbent.bound:
            write = partial(proof_by_prices, incumbent.problem, latest.prices, bound)
            loop.offer_bound(bound, write, size_of_cuts(latest.prices.cuts))
        if incumbent.is_gap_closed:
            break
        if number > 1 and latest.stalled and latest.point.has_many_ties:
            loop.try_proximity_search()
        elif number >= next_dive or loop.deadline.expired or not latest.point.fractional.size:
            cost = incumbent.cost
            loop.dive(latest.point)
            # A dive takes longer than a round of cuts, so we wait longer after each failed dive.
            pause = pause + 1 if incumbent.cost == cost else 1
            next_dive = number + pause
        narrow.after_round(number, latest.point)
    narrow.after_cuts(latest.point)
    return latest


def _search_nearby(loop: CuttingPlaneLoop, max_failures: int) -> None:
    """Repeat proximity search until it has failed `max_failures` times in a row."""
    failures = 0
    while failures < max_failures and not loop.finished:
        cost = loop.incumbent.cost
        loop.try_proximity_search()
        failures = failures + 1 if loop.incumbent.cost == cost else 0


def _split(loop: CuttingPlaneLoop, last: Round, effort: int, seed: int) -> None:
    """Search each independent part on its own, and join their covers and their proofs."""
    problem = loop.incumbent.problem
    gap = loop.incumbent.cost * SCALE - last.prices.value(Case.every_cover(problem))
    partition = Partition(problem, last.point, last.prices, gap)
    known: dict[tuple[object, ...], Incumbent] = {}
    for _ in range(_GROWTH_STEPS):
        parts, solved = partition.parts(loop.deadline), {}
        for part in parts:
            if loop.finished:
                return
            if (key := (part.edges.tobytes(), *part.problem.costs)) not in known:
                known[key] = _start(part, SCALE // (_SHORTFALL * len(parts) * part.unit))
                _search_part(loop, seed, known[key], effort)
            solved[part] = known[key]
        if not solved:
            return
        chosen = partition.assembled({part: own.cover for part, own in solved.items()})
        loop.dive(replace(last.point, x=chosen.astype(np.float64)))
        proofs = {part: own.write_proof() for part, own in solved.items()}
        loop.offer_proof(joined(problem, last.prices, proofs))
        if loop.finished or not partition.grow(chosen):
            return


def _start(part: Part, shortfall: int) -> Incumbent:
    cover = cover_by_up_links(part.problem).links
    return Incumbent(part.problem, cover, lambda cost: cost - shortfall)
