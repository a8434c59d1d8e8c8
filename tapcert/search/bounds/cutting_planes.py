"""Raises the bound of one case, round after round."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tapcert.lp.covering import NOISE, Point
from tapcert.lp.cuts.selection import cut_off
from tapcert.model.deadline import Deadline
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.size import Size
from tapcert.proof.steps import Proof
from tapcert.search.bounds.refinement import Relaxation
from tapcert.search.covers.diving import dive
from tapcert.search.covers.proximity import Polisher
from tapcert.search.covers.submip import recombined
from tapcert.search.incumbent import Standing

_WORTHWHILE = 50  # A round is idle unless it closes one part in this many of the gap.
_NEGLIGIBLE_SECONDS = 0.05


@dataclass(frozen=True, eq=False)
class Round:
    """The latest point, with the best prices so far."""

    point: Point
    prices: Prices
    idle: bool


class _Reserving(Deadline):
    """Ends `reserve` seconds before another deadline, even if that one is cut short."""

    def __init__(self, final: Deadline) -> None:
        self.final, self.reserve = final, 0.0

    @property
    def remaining(self) -> float:
        return max(0.0, self.final.remaining - self.reserve)


class Bounder:
    def __init__(self, standing: Standing, deadline: Deadline, seed: int) -> None:
        self.standing, self.deadline = standing, _Reserving(deadline)
        self.relaxation = Relaxation(standing.problem, standing.cost)
        self._rng = random.Random(seed)

    @property
    def finished(self) -> bool:
        return self.standing.settled or self.deadline.expired

    def rounds(self, case: Case, prices: Prices, patience: int) -> Iterator[Round]:
        """Solve and cut until the case is closed, or `patience` rounds have been idle."""
        relaxation, value = self.relaxation, prices.value(case)
        while True:
            point, found = relaxation.solve(case, self.deadline)
            gain = found.value(case) - value
            if gain >= 0:
                prices, value = found, value + gain
            self.standing.offer_cover(np.flatnonzero(point.x > NOISE).tolist())
            idle = gain * _WORTHWHILE < self.standing.target * SCALE - value
            yield Round(point, prices, idle)
            gap = self.standing.target * SCALE - value
            if gap < SCALE or self.deadline.expired:
                return
            if relaxation.is_too_coarse(gap):
                relaxation.zoom_in(prices, gap)
                continue
            patience -= idle
            if patience <= 0 or not cut_off(relaxation.program, point, self.deadline):
                return

    def offer_bound(self, bound: int, write_proof: Callable[[], Proof], size: Size) -> None:
        """Take a better bound if its proof can be verified in time, and set that time aside."""
        in_time = size.seconds <= max(self.deadline.final.remaining, _NEGLIGIBLE_SECONDS)
        if in_time and size.is_verifiable(self.standing.whole):
            self.deadline.reserve = size.seconds
            self.standing.offer_bound(bound, write_proof)

    def closes(self, case: Case, prices: Prices) -> bool:
        return prices.bound(case) >= self.standing.target

    def dive(self, point: Point) -> None:
        self.standing.offer_cover(dive(self.standing.problem, point, self._rng, self.deadline))

    def recombine(self, point: Point, max_nodes: int) -> None:
        problem, cover = self.standing.problem, self.standing.cover
        self.standing.offer_cover(recombined(problem, cover, point, max_nodes, self.deadline))

    def polish(self) -> None:
        self.standing.offer_cover(self._polisher.polish(self.standing.cover, self.deadline))

    @cached_property
    def _polisher(self) -> Polisher:
        return Polisher(self.standing.problem, self._rng)
