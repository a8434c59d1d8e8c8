"""The cost groups, and the paper's factors as the roots of the equations that define them."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

GROUP_SPAN = Fraction(3, 2)
SHOWN_PARTS = 10_000  # A factor is printed rounded up to four places.
_FINE_PARTS = SHOWN_PARTS**4


@dataclass(frozen=True)
class Factor:
    """A number below 2. `excess` is negative for ratios under it, and positive for those over."""

    excess: Callable[[Fraction], Fraction]

    def floor_times(self, bound: int | Fraction) -> int:
        """The greatest whole cost that is within the factor of `bound`, by bisection."""
        within, beyond = 0, math.ceil(2 * bound)
        while beyond - within > 1:
            cost = (within + beyond) // 2
            if self.excess(Fraction(cost, bound)) <= 0:
                within = cost
            else:
                beyond = cost
        return within

    def rounded_up(self, parts: int = SHOWN_PARTS) -> Fraction:
        below = Fraction(self.floor_times(parts), parts)
        return below + Fraction(1, parts) if self.excess(below) else below


WITHOUT_REWIRING = Factor(lambda ratio: ratio - Fraction(3, 2))
SIMPLE = Factor(lambda ratio: (ratio / 2 + 1) ** 2 - 3)  # 2 (sqrt 3 - 1), from Lemma 15.
REFINED = Factor(lambda ratio: (4 * ratio) ** 2 - 34)


def weighted(beta: Fraction) -> Factor:
    """The ratio at which the two roundings of (49) meet, where beta is p Delta."""

    def excess(ratio_of_a: Fraction) -> Fraction:
        cross = 2 - ratio_of_a
        return ratio_of_a - (1 + cross * (1 - cross / (48 * beta**2)))

    return Factor(excess)


def of_reduction(alpha: Factor, k: int) -> Fraction:
    """alpha + (alpha + 8) / sqrt(k), as it is printed."""
    above = alpha.rounded_up(_FINE_PARTS)
    root = Fraction(math.isqrt(k * _FINE_PARTS**2), _FINE_PARTS)
    return Fraction(math.ceil((above + (above + 8) / root) * SHOWN_PARTS), SHOWN_PARTS)


class Costs:
    """Appendix F's terms for the links' costs. Links of cost 0 form a group 0 of their own."""

    def __init__(self, costs: Collection[int]) -> None:
        positive = [cost for cost in costs if cost] or [1]
        self.least = min(positive)
        self.delta = Fraction(max(positive), self.least)
        self.count = next(p for p in count(1) if GROUP_SPAN**p >= self.delta)
        self.has_free_links = 0 in costs
        self.are_equal = self.delta == 1 and not self.has_free_links
        self.limits = [self.least * GROUP_SPAN**h for h in range(self.count)]
        self._groups = {cost: sum(cost >= limit for limit in self.limits) for cost in set(costs)}

    def of(self, cost: int) -> int:
        return self._groups[cost]

    @property
    def least_gain(self) -> Fraction:
        """What one rewiring saves at least: a link by (3), or a third of one by (39)."""
        return Fraction(self.least) if self.are_equal else Fraction(self.least, 3)

    @property
    def factor(self) -> Factor:
        if self.has_free_links:
            return WITHOUT_REWIRING
        return REFINED if self.are_equal else weighted(self.count * self.delta)
