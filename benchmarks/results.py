"""The inputs of the solver benchmark, and what is measured on each."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

_FLOAT_SLACK = 1e-9


@dataclass(frozen=True)
class Group:
    title: str
    nodes: int | None
    gap: str
    seconds: int
    with_peers: bool = True


REAL = Group("Real networks", None, "0", 30)
SMALL = Group("1,000 nodes", 1000, "0", 30)
GAP_COSTS = Group("10,000 nodes with costs", 10_000, "0.0025", 60)
GAP_UNIT = Group("10,000 nodes with unit costs", 10_000, "0.01", 60)
LARGE = Group("100,000 nodes", 100_000, "0.02", 120, with_peers=False)
PATH = Group("A path of 60,000 edges", 60_001, "0", 10, with_peers=False)


@dataclass(frozen=True)
class Input:
    group: Group
    name: str
    seed: int | None
    path: Path

    @property
    def label(self):
        return self.name if self.seed is None else f"{self.name} {self.seed}"


@dataclass(frozen=True)
class Run:
    given: Input
    solver: str
    seconds: float
    peak_bytes: int
    cost: Fraction | float | None = None
    bound: Fraction | float | None = None
    certificate_bytes: int | None = None
    verify_seconds: float | None = None
    failure: str | None = None

    @property
    def gap(self):
        if self.cost is None or self.bound is None:
            return None
        if self.cost <= self.bound:
            return 0
        return self.cost / self.bound - 1 if self.bound > 0 else None

    @property
    def reached(self):
        """Whether it got within the gap that was asked for: by proof, or on a peer's own word."""
        slack = 0 if self.solver == "tapcert" else _FLOAT_SLACK
        return self.gap is not None and self.gap <= Fraction(self.given.group.gap) + slack
