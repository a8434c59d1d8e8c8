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
VertexInGroup = tuple[
    int, int
]  # A vertex, and the cost group of the cross-link that makes it active.


def sample(point: WidePoint, rng: random.Random) -> Choice:
    """Each local solution comes up with probability exactly lambda."""
    choice = {}
    for top, distribution in point.lambdas.items():
        parts = math.lcm(*(share.denominator for share in distribution.values()))
        uniform = Fraction(rng.randrange(parts), parts)
        index = bisect_right(list(accumulate(distribution.values())), uniform)
        choice[top] = list(distribution)[index]
    return choice


def active_vertices(
    instance: WideInstance, top: int, column: Column
) -> Iterator[tuple[VertexInGroup, Shadow]]:
    """Yield each vertex that `column` makes active (Definition 10), with its cross-link."""
    for shadow in filter(instance.is_cross, column):
        yield (instance.near_and_far(top, shadow)[0], instance.group(shadow)), shadow


def derandomise(point: WidePoint, matching: list[Shadow]) -> Choice:
    """Choose by the method of conditional expectations (Lemma 23).

    The subtrees are fixed one at a time, each to the local solution that minimises the expected
    cost after rewiring along `matching`.
    """
    expectation = _ConditionalExpectation(point, matching)
    choice = {}
    for top, distribution in point.lambdas.items():
        expected = {column: expectation.cost_given(top, column) for column in distribution}
        choice[top] = min(expected, key=expected.__getitem__)
        expectation.add(top, distribution, -1)
        expectation.add(top, {choice[top]: Fraction(1)}, 1)
    return choice


class _ConditionalExpectation:
    """The expected cost of rounding B, given the local solutions that are fixed so far.

    For each vertex and cost group, it keeps the probability that the vertex is active, and the
    expected price of the cross-link that makes it so.
    """

    def __init__(self, point: WidePoint, matching: list[Shadow]) -> None:
        self._instance = instance = point.instance
        self._matched = {(v, instance.group(link)): link for link in matching for v in link}
        self._probability: dict[VertexInGroup, Fraction] = defaultdict(Fraction)
        self._expected_price: dict[VertexInGroup, Fraction] = defaultdict(Fraction)
        for top, distribution in point.lambdas.items():
            self.add(top, distribution, 1)

    def add(self, top: int, distribution: Distribution, sign: int) -> None:
        for column, share in distribution.items():
            for key, shadow in active_vertices(self._instance, top, column):
                self._probability[key] += sign * share
                self._expected_price[key] += sign * share * self._instance.price(shadow)

    def cost_given(self, top: int, column: Column) -> Fraction:
        """The expected cost given this choice, without the terms that do not depend on it."""
        price, cost = self._instance.price, Fraction(self._instance.cost(column))
        for (v, group), old in active_vertices(self._instance, top, column):
            if new := self._matched.get((v, group)):
                partner = sum(new) - v, group
                cost -= self._expected_price[partner] + self._probability[partner] * (
                    price(old) - price(new)
                )
        return cost
