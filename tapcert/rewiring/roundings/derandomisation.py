"""Chooses one local solution per principal subtree: at random, or by conditional expectations."""

import math
import random
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import Distribution, WidePoint
from tapcert.rewiring.shadows import Column, Shadow

Choice = dict[int, Column]
Slot = tuple[int, int]  # A vertex, and the cost group of the cross-link that makes it active.


def sample(point: WidePoint, rng: random.Random) -> Choice:
    """Each local solution comes up with probability exactly lambda."""
    choice = {}
    for top, distribution in point.lambdas.items():
        parts = math.lcm(*(share.denominator for share in distribution.values()))
        ticket = Fraction(rng.randrange(parts), parts)
        index = bisect_right(list(accumulate(distribution.values())), ticket)
        choice[top] = list(distribution)[index]
    return choice


def active_slots(instance: WideInstance, top: int, column: Column) -> Iterator[tuple[Slot, Shadow]]:
    for shadow in filter(instance.is_cross, column):
        yield (instance.near_and_far(top, shadow)[0], instance.group(shadow)), shadow


def derandomise(point: WidePoint, matching: list[Shadow]) -> Choice:
    """Fix the subtrees in turn, never raising the expected cost of rewiring along `matching`."""
    outlook = _Outlook(point, matching)
    choice = {}
    for top, distribution in point.lambdas.items():
        expected = {column: outlook.cost_given(top, column) for column in distribution}
        choice[top] = min(expected, key=expected.__getitem__)
        outlook.count(top, distribution, -1)
        outlook.count(top, {choice[top]: Fraction(1)}, 1)
    return choice


class _Outlook:
    """For each slot, the chance that it is active and the expected price of its link."""

    def __init__(self, point: WidePoint, matching: list[Shadow]) -> None:
        self._instance = instance = point.instance
        self._matched = {(v, instance.group(link)): link for link in matching for v in link}
        self._chance: dict[Slot, Fraction] = defaultdict(Fraction)
        self._outlay: dict[Slot, Fraction] = defaultdict(Fraction)
        for top, distribution in point.lambdas.items():
            self.count(top, distribution, 1)

    def count(self, top: int, distribution: Distribution, sign: int) -> None:
        for column, share in distribution.items():
            for slot, shadow in active_slots(self._instance, top, column):
                self._chance[slot] += sign * share
                self._outlay[slot] += sign * share * self._instance.price(shadow)

    def cost_given(self, top: int, column: Column) -> Fraction:
        """The expected cost given this choice, less the terms that do not depend on it."""
        price, cost = self._instance.price, Fraction(self._instance.cost(column))
        for (v, group), old in active_slots(self._instance, top, column):
            if new := self._matched.get((v, group)):
                partner = sum(new) - v, group
                cost -= self._outlay[partner] + self._chance[partner] * (price(old) - price(new))
        return cost
