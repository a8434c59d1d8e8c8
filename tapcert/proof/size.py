"""Estimates the verifier's work on a proof, so that the search stays within its limits."""

from collections.abc import Iterable
from dataclasses import dataclass

from tapcert.lp.cuts.cut import Cut
from tapcert.model.problem import Problem
from tapcert.proof.steps import Combine, Fix, Lemma, Proof, Step

# These are two thirds of the verifier's limits, because we do not count the work on odd rows.
_FREE_OPERATIONS, _OPERATIONS_PER_TERM = 20_000_000, 33
MAX_NUMBERS = 10_000_000
_SECONDS_PER_OPERATION, _SECONDS_PER_NUMBER = 4e-7, 4e-6
_SECONDS_PER_STEP = 1e-4
_NEGLIGIBLE_SECONDS = 0.05


@dataclass
class Size:
    """The verifier's `operations` on a proof, and the `numbers` that it adds to the file.

    `terms` counts the terms of `combine` steps. The verifier allows more operations for each one.
    Each of the `steps` also takes some time, however small its scope.
    """

    operations: int = 0
    numbers: int = 0
    terms: int = 0
    steps: int = 0

    @property
    def seconds(self) -> float:
        """The estimated time to write and verify the proof on a slow machine."""
        return (
            self.operations * _SECONDS_PER_OPERATION
            + self.numbers * _SECONDS_PER_NUMBER
            + self.steps * _SECONDS_PER_STEP
        )

    def fits(self, whole: Problem, seconds: float) -> bool:
        """Whether the proof is within the verifier's limits, and can be checked in `seconds`."""
        return self.seconds <= max(seconds, _NEGLIGIBLE_SECONDS) and self.is_verifiable(whole)

    def is_verifiable(self, whole: Problem) -> bool:
        return self.is_within_limits(_scope(whole), max(whole.costs))

    def is_within_limits(self, items: int, greatest_cost: int) -> bool:
        """The instance has so many `items`, for each of which the verifier allows some work."""
        bits = 3 * (greatest_cost.bit_length() + 64)
        allowed = _FREE_OPERATIONS + _OPERATIONS_PER_TERM * (self.terms + items)
        return self.operations * (1 + bits**2 // 512**2) <= allowed and self.numbers <= MAX_NUMBERS


def size_of_cuts(cuts: Iterable[Cut]) -> Size:
    """Estimate the size of the rows that prove these cuts, without writing them out."""
    size, waiting = Size(), list(cuts)
    seen = set(waiting)
    while waiting:
        cut = waiting.pop()
        cited = cut.derivation.cuts if cut.derivation else {}
        size.numbers += 3 * len(cut.support) + (2 * len(cut.links) if cut.derivation else 0)
        size.operations += len(cut.links) + sum(len(earlier.links) for earlier in cited)
        waiting += (fresh := [row for row in cited if row not in seen])
        seen.update(fresh)
    return size


def size_of_proof(proof: Proof, whole: Problem) -> Size:
    size = Size()
    lengths = [len(row.links if isinstance(row, Lemma) else row.bridges) for row in proof.rows]

    def count(steps: list[Step], scope: int) -> None:
        size.steps += len(steps)
        for step in steps:
            if isinstance(step, Fix):
                size.numbers += len(step.zero) + len(step.one)
            if isinstance(reason := step.reason if isinstance(step, Fix) else step, Combine):
                size.terms += len(reason.bridges) + len(reason.rows)
                size.operations += scope + sum(lengths[row] for row, _ in reason.rows)

    count(proof.steps, _scope(whole))
    for row in proof.rows:
        size.numbers += len(row.bridges)
        if isinstance(row, Lemma):
            size.numbers += 2 * len(row.links)
            count(row.steps, len(row.bridges) + len(row.links))
    size.numbers += 2 * size.terms
    return size


def _scope(problem: Problem) -> int:
    return problem.tree.size + len(problem.costs)
