"""The inputs of the solver benchmark, and what is measured on each."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from benchmarks.groups import Group

_FLOAT_SLACK = 1e-9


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
    reference_seconds: float | None = None

    @property
    def ratio_to_reference(self):
        return self.seconds / self.reference_seconds if self.reference_seconds else None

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


def misses(own, highs=None):
    """The parts of its group's target that tapcert's run fell short of."""
    target = own.given.group.target
    rival = highs.cost if highs and target.cost_of_highs else None
    missed = {
        "gap": own.gap is None or own.gap > Fraction(target.gap),
        "cost": rival is not None and own.cost > rival,
        "time": _above(own.seconds, target.seconds) or _above(own.ratio_to_reference, target.ratio),
        "memory": _above(own.peak_bytes / 1e9, target.gigabytes),
    }
    return [part for part, is_missed in missed.items() if is_missed]


def _above(figure, most):
    return most is not None and figure > most
