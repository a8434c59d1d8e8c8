"""Turns a proof for the covers within a core into a proof for all covers.

A step holds for all links as it is, unless it overpays some outside the core. A proof of one step
can accept the loss. Otherwise a first `fix` step rules those links out, by their reduced costs in
the LP on all links. It names no others, as the verifier checks each link that it names.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.model.deadline import Deadline
from tapcert.model.problem import ROOM, Problem
from tapcert.model.tree import Ints, Mask
from tapcert.proof.size import MAX_NUMBERS, Size, size_of_proof
from tapcert.proof.steps import Combine, Fix, Lemma, Proof
from tapcert.search.core.rows import ExtendedRows, reasons


@dataclass(frozen=True, eq=False)
class Pricing:
    """What one sum of rows shows about all links. Its numbers are multiplied by `scale`."""

    reduced: NDArray[Any]
    right_side: int
    scale: int

    @classmethod
    def of(cls, problem: Problem, rows: ExtendedRows, step: Combine) -> "Pricing":
        paid, costs = rows.summed(step, problem), problem.cost_array
        if (int(costs.max()) + 1) * paid.scale >= ROOM:
            costs = costs.astype(object)
        return cls(costs * paid.scale - paid.coefficients, paid.right_side, paid.scale)

    @cached_property
    def value(self) -> int:
        loss: int = sum(self.reduced[self.reduced < 0].tolist())
        return self.right_side + loss

    @property
    def bound(self) -> int:
        return -(-self.value // self.scale)

    def bound_with_any(self, links: Ints) -> int:
        """A lower bound on every cover that has one of `links`."""
        return -(-(self.value + max(0, int(self.reduced[links].min()))) // self.scale)

    def survivors(self, target: int) -> Mask:
        """The links that a cover cheaper than `target` may have."""
        room = (target - 1) * self.scale - self.value
        return np.asarray(self.reduced <= max(room, 0), bool)


@dataclass(frozen=True, eq=False)
class Lifted:
    """A proof for all covers. Its bound is less than the core's if there are `blocking` links."""

    proof: Proof
    size: Size
    blocking: Ints


class Lifter:
    """`root` is the proof of the LP on a core. It has one step, and only odd rows."""

    def __init__(self, problem: Problem, whole: Problem, root: Proof) -> None:
        self._problem, self._whole, self._root = problem, whole, root
        rows = ExtendedRows(problem)
        for row in root.rows:
            rows.append(row)
        (self._reason,) = reasons(root.steps)
        self.pricing = Pricing.of(problem, rows, self._reason)
        self.root = self._sized(
            replace(root, bound=self.pricing.bound), rows, np.zeros(0, np.int64)
        )

    def lift(self, core: Problem, proof: Proof, deadline: Deadline) -> Lifted | None:
        """Return None if the time runs out, or the lemmas grow past what a file may hold."""
        problem, rows, numbers = self._problem, ExtendedRows(self._problem), 0
        for row in proof.rows:
            rows.append(row)
            numbers += 2 * len(last.links) if isinstance(last := rows.rows[-1], Lemma) else 0
            if deadline.expired or numbers > MAX_NUMBERS:
                return None
        overpaid = np.zeros(len(problem.costs), bool)
        for step in reasons(proof.steps):
            if deadline.expired:
                return None
            pricing = Pricing.of(problem, rows, step)
            overpaid |= pricing.reduced < 0
        overpaid[problem.link_ids.searchsorted(core.link_ids)] = False
        zero = np.flatnonzero(overpaid)
        bound = min(proof.bound, self.pricing.bound_with_any(zero)) if zero.size else proof.bound
        steps = proof.steps
        if len(steps) == 1 and pricing.bound >= bound:
            bound = min(proof.bound, pricing.bound)
        elif zero.size:
            steps = [self._fix(rows, zero), *steps]
        if bound == proof.bound:
            zero = zero[:0]
        blocking = zero[self.pricing.survivors(proof.bound)[zero]]
        return self._sized(Proof(bound, steps, rows.rows), rows, blocking)

    def _fix(self, rows: ExtendedRows, zero: Ints) -> Fix:
        """Append the root's rows, and rule out the links `zero` by them."""
        start = len(rows.rows)
        for row in self._root.rows:
            rows.append(row)
        cited = [(start + row, multiple) for row, multiple in self._reason.rows]
        return Fix(replace(self._reason, rows=cited), self._problem.link_ids[zero].tolist(), [])

    def _sized(self, proof: Proof, rows: ExtendedRows, blocking: Ints) -> Lifted:
        size = size_of_proof(proof, self._whole)
        size.operations += rows.odd_operations(proof.steps)
        return Lifted(proof, size, blocking)
