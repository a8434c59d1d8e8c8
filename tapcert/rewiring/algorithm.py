"""The paper's algorithm for k-wide trees (Section 2, and Appendix F with costs)."""

import random
from dataclasses import dataclass

from tapcert.model.deadline import NEVER, Deadline
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.roundings.rewired import (
    RewiredRounding,
    SparseMatching,
    round_by_rewiring,
    sparse_matching,
)
from tapcert.rewiring.roundings.splitting import SplitRounding, round_by_splitting
from tapcert.rewiring.shadows import Shadow
from tapcert.rewiring.wide_lp.column_generation import WideOptimum, solve_wide_lp


@dataclass(frozen=True)
class Rounding:
    """Both roundings of one feasible point, which need not be optimal."""

    point: WidePoint
    a: SplitRounding
    sparse: SparseMatching
    b: RewiredRounding
    randomized: bool

    @property
    def cover(self) -> set[Shadow]:
        """The cheaper of the two roundings, as shadows. Rounding A wins a tie."""
        return min(self.a.cover, self.b.cover, key=self.point.instance.cost)

    @property
    def links(self) -> list[int]:
        """The cover as given links. Two shadows of one link merge, which lowers the cost."""
        return sorted(set(map(self.point.instance.source, self.cover)))


def round_point(
    point: WidePoint, rng: random.Random | None = None, deadline: Deadline = NEVER
) -> Rounding:
    """Rounding B samples with `rng`, and is derandomised without it."""
    sparse = sparse_matching(point, deadline)
    b = round_by_rewiring(point, sparse, rng, deadline)
    a = round_by_splitting(point.instance, point.x, deadline)
    return Rounding(point, a, sparse, b, rng is not None)


def rewire(
    instance: WideInstance, deadline: Deadline = NEVER, rng: random.Random | None = None
) -> tuple[WideOptimum, Rounding]:
    """Solve the k-wide LP and round it both ways."""
    optimum = solve_wide_lp(instance, deadline)
    return optimum, round_point(optimum.point, rng, deadline)
