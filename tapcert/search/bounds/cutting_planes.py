"""The cutting-plane loop: solve the LP, add the cuts that its point violates, and repeat."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tapcert.lp.covering import NOISE, Point
from tapcert.lp.cuts.selection import cut_off
from tapcert.model.deadline import Deadline, EarlyDeadline
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.size import Size, size_of_proof
from tapcert.proof.steps import Proof
from tapcert.search.bounds.refinement import Relaxation
from tapcert.search.covers.diving import dive
from tapcert.search.covers.proximity import ProximitySearch
from tapcert.search.covers.submip import solve_sub_mip
from tapcert.search.incumbent import Incumbent

_STALL_DIVISOR = 50  # A round has stalled if it closes less than 1 / 50 of the gap.


@dataclass(frozen=True, eq=False)
class Round:
    """The outcome of one round: its LP point, and the best dual prices of any round so far."""

    point: Point
    prices: Prices
    stalled: bool


class CuttingPlaneLoop:
    """Raises the bound of one case at a time, and runs the heuristics on the LP's points."""

    def __init__(self, incumbent: Incumbent, deadline: Deadline, seed: int) -> None:
        self.incumbent, self.deadline = incumbent, EarlyDeadline(deadline)
        self._rng = random.Random(seed)

    @cached_property
    def relaxation(self) -> Relaxation:
        return Relaxation(self.incumbent.problem, self.incumbent.cost)

    @property
    def finished(self) -> bool:
        return self.incumbent.is_gap_closed or self.deadline.expired

    def rounds(self, case: Case, prices: Prices, stalls_left: int) -> Iterator[Round]:
        """Solve and cut until the case is closed, or `stalls_left` rounds have stalled."""
        relaxation, value = self.relaxation, prices.value(case)
        while True:
            point, found = relaxation.solve(case, self.deadline)
            gain = found.value(case) - value
            if gain >= 0:
                prices, value = found, value + gain
            self.incumbent.offer_cover(np.flatnonzero(point.x > NOISE).tolist())
            stalled = gain * _STALL_DIVISOR < self.incumbent.target * SCALE - value
            yield Round(point, prices, stalled)
            gap = self.incumbent.target * SCALE - value
            if gap < SCALE or self.deadline.expired:
                return
            if relaxation.needs_refinement(gap):
                relaxation.refine(prices, gap)
                continue
            stalls_left -= stalled
            if stalls_left <= 0 or not cut_off(relaxation.program, point, self.deadline):
                return

    def offer_bound(self, bound: int, write_proof: Callable[[], Proof], size: Size) -> None:
        """Take a better bound if its proof can be verified in time, and set that time aside."""
        if size.fits(self.incumbent.whole, self.deadline.final.remaining):
            self.deadline.reserve = size.seconds
            self.incumbent.offer_bound(bound, write_proof)

    def offer_proof(self, proof: Proof | None) -> None:
        if proof and proof.bound > self.incumbent.bound:
            self.offer_bound(proof.bound, lambda: proof, size_of_proof(proof, self.incumbent.whole))

    def closes(self, case: Case, prices: Prices) -> bool:
        """Whether the prices prove that every cover in the case costs at least the target."""
        return prices.bound(case) >= self.incumbent.target

    def dive(self, point: Point) -> None:
        self.incumbent.offer_cover(dive(self.incumbent.problem, point, self._rng, self.deadline))

    def try_sub_mip(self, point: Point, max_nodes: int) -> None:
        problem, cover = self.incumbent.problem, self.incumbent.cover
        self.incumbent.offer_cover(solve_sub_mip(problem, cover, point, max_nodes, self.deadline))

    def try_proximity_search(self) -> None:
        nearby = self._proximity_search.improve(self.incumbent.cover, self.deadline)
        self.incumbent.offer_cover(nearby)

    @cached_property
    def _proximity_search(self) -> ProximitySearch:
        return ProximitySearch(self.incumbent.problem, self._rng)
