"""The cost groups of an instance, and the ratio that the paper states for it, exactly."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

_SHOWN_PARTS = 10_000


@dataclass(frozen=True)
class Ratio:
    """The number `offset + sqrt(radicand)`."""

    offset: Fraction
    radicand: Fraction

    def floor_times(self, factor: int | Fraction) -> int:
        """floor(ratio * factor): the largest integer cost within the ratio of that bound."""
        offset = self.offset * factor
        root = math.isqrt(math.floor(self.radicand * (factor * offset.denominator) ** 2))
        return (offset.numerator + root) // offset.denominator

    def least_bound(self, cost: int) -> int:
        """ceil(cost / ratio): the least integer bound against which `cost` is within the ratio."""
        norm = self.radicand - self.offset**2
        bound = Ratio(-self.offset / norm, self.radicand / norm**2).floor_times(cost)
        return bound + (self.floor_times(bound) < cost)

    @property
    def rounded_up(self) -> Fraction:
        """The ratio rounded up to four decimal places, so that it never promises too much."""
        below = Fraction(self.floor_times(_SHOWN_PARTS), _SHOWN_PARTS)
        exact = below >= self.offset and (below - self.offset) ** 2 == self.radicand
        return below if exact else below + Fraction(1, _SHOWN_PARTS)


REFINED_RATIO = Ratio(Fraction(0), Fraction(34, 16))
RATIO_WITHOUT_REWIRING = Ratio(Fraction(0), Fraction(9, 4))


def weighted_ratio(beta: Fraction) -> Ratio:
    """Expression (51): 2 - 4 beta (12 beta - sqrt(144 beta^2 - 3)), with beta = p Delta."""
    return Ratio(2 - 48 * beta**2, 16 * beta**2 * (144 * beta**2 - 3))


class CostGroups:
    """The groups G_1 to G_p of Appendix F. Links of cost 0 form an extra group 0.

    The costs in a group span a factor of 3/2. Only the last group includes its upper limit.
    """

    def __init__(self, costs: Iterable[int]) -> None:
        distinct = set(costs) or {1}
        self.has_free_links = 0 in distinct
        self.are_equal = len(distinct) == 1 and not self.has_free_links
        self.least = min(distinct - {0}, default=1)
        self.delta = Fraction(max(*distinct, self.least), self.least)
        floor = Fraction(self.least)
        self._floors = [self.least]
        while (floor := floor * 3 / 2) < self.least * self.delta:
            self._floors.append(math.ceil(floor))
        self.count = len(self._floors)

    def of(self, cost: int) -> int:
        return bisect_right(self._floors, cost)

    @cached_property
    def ratio(self) -> Ratio:
        """The paper's ratio. A free link leaves Delta undefined, and then only 3/2 holds."""
        if self.has_free_links:
            return RATIO_WITHOUT_REWIRING
        return REFINED_RATIO if self.are_equal else weighted_ratio(self.count * self.delta)
