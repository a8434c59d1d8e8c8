"""Rounding A (Corollary 6): split the in-links at their apexes, then round without loss."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from tapcert.model.deadline import Deadline
from tapcert.rewiring.instance import Kind, WideInstance
from tapcert.rewiring.point import Vector
from tapcert.rewiring.roundings.lossless import round_losslessly
from tapcert.rewiring.shadows import Shadow


@dataclass(frozen=True)
class SplitRounding:
    y: Vector  # The point after splitting, on up-links and cross-links alone.
    cover: set[Shadow]


def round_by_splitting(instance: WideInstance, x: Vector, deadline: Deadline) -> SplitRounding:
    y = split_in_links(instance, x)
    return SplitRounding(y, round_losslessly(instance, y, deadline))


def split_in_links(instance: WideInstance, x: Vector) -> Vector:
    y: Vector = defaultdict(Fraction)
    for shadow, value in x.items():
        if instance.kind(shadow) is Kind.IN_NOT_UP:
            apex = instance.tree.apex(*shadow)
            for end in shadow:
                y[apex, end] += value
        else:
            y[shadow] += value
    return dict(y)
