"""Finds a good cover and bound for a large tree, long before the simplex method could."""

import random
from functools import partial

from tapcert.lp.covering import Point
from tapcert.proof.prices import Case
from tapcert.proof.row_table import proof_by_prices
from tapcert.proof.size import size_of_cuts
from tapcert.search.bounds.cutting_planes import CuttingPlaneLoop
from tapcert.search.bounds.refinement import Refinement
from tapcert.search.covers.diving import dive, is_mostly_fractional
from tapcert.search.first_order.program import FirstOrderProgram
from tapcert.search.first_order.rounding import rounded

# While a stage raises the bound by a third of the gap that it leaves, another follows.
_MOST_EXTRA_STAGES, _RISING_DIVISOR = 3, 3


def run_stages(loop: CuttingPlaneLoop, stages: int, seed: int) -> None:
    """Each stage has twice the rounds of cuts of the one before, and offers a bound and a cover.

    With no stage, the point serves for a dive. When many optima tie it lies in the middle of them,
    and a dive from there finds better covers than one from a vertex of the LP.
    """
    problem, deadline, rng = loop.incumbent.problem, loop.deadline, random.Random(seed)
    refinement = Refinement.initial(problem, loop.incumbent.cost)
    program = FirstOrderProgram(problem, refinement.to_floats(refinement.prices.reduced))
    point = program.solve(deadline)
    _offer_bound(loop, refinement, point)
    if not stages and is_mostly_fractional(point) and not loop.finished:
        loop.incumbent.offer_cover(dive(problem, point, rng, deadline))
    incumbent, gain = loop.incumbent, 0
    for stage in range(stages + _MOST_EXTRA_STAGES):
        is_rising = gain * _RISING_DIVISOR > incumbent.target - incumbent.bound
        if loop.finished or not (stage < stages or is_rising):
            return
        bound = incumbent.bound
        earlier, point = point, program.tighten(point, 2**stage, deadline)
        if point is not earlier:
            _offer_bound(loop, refinement, point)
        elif stage:
            return
        gain = incumbent.bound - bound
        if stage < stages and not incumbent.is_gap_closed:
            incumbent.offer_cover(rounded(problem, point, rng, deadline))


def _offer_bound(loop: CuttingPlaneLoop, refinement: Refinement, point: Point) -> None:
    problem = loop.incumbent.problem
    prices = refinement.corrected(problem, point)
    if (bound := prices.bound(Case.every_cover(problem))) > loop.incumbent.bound:
        write_proof = partial(proof_by_prices, problem, prices, bound)
        loop.offer_bound(bound, write_proof, size_of_cuts(prices.cuts))
