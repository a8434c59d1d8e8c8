"""Rounding A (Corollary 6): split the in-links at their apexes, then round without loss."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from tapcert.model.deadline import Deadline
from tapcert.rewiring.instance import Kind
from tapcert.rewiring.point import Vector, WidePoint
from tapcert.rewiring.roundings.lossless import round_losslessly
from tapcert.rewiring.shadows import Shadow


@dataclass(frozen=True)
class SplitRounding:
    y: Vector  # The point after splitting, on up-links and cross-links alone.
    cover: set[Shadow]


def round_by_splitting(point: WidePoint, deadline: Deadline) -> SplitRounding:
    y = split_in_links(point)
    return SplitRounding(y, round_losslessly(point.instance, y, deadline))


def split_in_links(point: WidePoint) -> Vector:
    instance = point.instance
    y: Vector = defaultdict(Fraction)
    for shadow, value in point.x.items():
        if instance.kind(shadow) is Kind.IN_NOT_UP:
            apex = instance.tree.apex(*shadow)
            for end in shadow:
                y[apex, end] += value
        else:
            y[shadow] += value
    return dict(y)
