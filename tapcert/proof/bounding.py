"""Raises the bound of one case, round after round."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tapcert.lp.covering import NOISE, Point
from tapcert.lp.cutting import cut_off
from tapcert.lp.diving import dive
from tapcert.model.deadline import Deadline
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.relaxation import Relaxation
from tapcert.proof.standing import Standing

_WORTHWHILE = 50  # A round is idle unless it closes one part in this many of the gap.


@dataclass(frozen=True, eq=False)
class Round:
    """The latest point, with the best prices so far."""

    point: Point
    prices: Prices


class Bounder:
    def __init__(self, standing: Standing, deadline: Deadline, seed: int) -> None:
        self.standing, self.deadline = standing, deadline
        self.relaxation = Relaxation(standing.problem, standing.cost)
        self._rng = random.Random(seed)

    def rounds(self, case: Case, prices: Prices, patience: int) -> Iterator[Round]:
        """Solve and cut until the case is closed, or `patience` rounds have been idle."""
        relaxation, value = self.relaxation, prices.value(case)
        while True:
            point, found = relaxation.solve(case, self.deadline)
            gain = found.value(case) - value
            if gain >= 0:
                prices, value = found, value + gain
            self.standing.offer_cover(np.flatnonzero(point.x > NOISE).tolist())
            yield Round(point, prices)
            gap = self.standing.target * SCALE - value
            if gap < SCALE or self.deadline.expired:
                return
            if relaxation.is_too_coarse(gap):
                relaxation.zoom_in(prices, gap)
                continue
            patience -= gain * _WORTHWHILE < gap
            if patience <= 0 or not cut_off(relaxation.program, point, self.deadline):
                return

    def closes(self, case: Case, prices: Prices) -> bool:
        return prices.bound(case) >= self.standing.target

    def dive(self, point: Point) -> None:
        self.standing.offer_cover(dive(self.standing.problem, point, self._rng, self.deadline))
