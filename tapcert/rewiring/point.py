"""A point (x, lambda) of the k-wide LP."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tapcert.rewiring.instance import Kind, WideInstance
from tapcert.rewiring.shadows import Column, Shadow

Vector = dict[Shadow, Fraction]
Distribution = Mapping[Column, Fraction]


@dataclass(frozen=True, eq=False)
class WidePoint:
    """`lambdas` gives each principal subtree a distribution over its local solutions."""

    instance: WideInstance
    lambdas: Mapping[int, Distribution]

    @cached_property
    def x(self) -> Vector:
        """x by equation (1). Both subtrees of a cross-link agree on it, so we read only one."""
        x: Vector = defaultdict(Fraction)
        for top, distribution in self.lambdas.items():
            for column, share in distribution.items():
                for shadow in column:
                    if self.instance.top_of[shadow[1]] == top:
                        x[shadow] += share
        return dict(sorted(x.items()))

    def part(self, *kinds: Kind) -> Vector:
        """x on the links of these kinds, or on all links if no kind is given."""
        return {s: x for s, x in self.x.items() if not kinds or self.instance.kind(s) in kinds}

    def cost(self, *kinds: Kind) -> Fraction:
        return sum((self.instance.price(s) * x for s, x in self.part(*kinds).items()), Fraction(0))


def mixture(instance: WideInstance, points: Sequence[WidePoint]) -> WidePoint:
    """Average some points of the same tree and links. They may be optima for different costs."""
    lambdas: dict[int, dict[Column, Fraction]] = {}
    for top in instance.tops:
        lambdas[top] = defaultdict(Fraction)
        for point in points:
            for column, share in point.lambdas[top].items():
                lambdas[top][column] += share / len(points)
    return WidePoint(instance, lambdas)
