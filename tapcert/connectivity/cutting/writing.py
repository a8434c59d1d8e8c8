"""Writes the tree of a search as a proof."""

import math
from collections.abc import Iterable
from fractions import Fraction

from tapcert.connectivity.cutting.branching import Fixing, Subproblem
from tapcert.connectivity.cutting.prices import Multiples
from tapcert.connectivity.cutting.rows import Rounding, Row, with_ancestors
from tapcert.connectivity.outlines import packed
from tapcert.model.tree import Ints
from tapcert.proof.connectivity import CutsProof, RoundedRow
from tapcert.proof.prices import SCALE
from tapcert.proof.steps import Branch, Combine, Fix, Step

Terms = list[tuple[int, int]]


def write_proof(
    size: int, root: Subproblem, bound: int, forced: list[int], weak_cuts: list[Ints]
) -> CutsProof:
    """`root` has the `forced` links. They cross `weak_cuts`, which demand all of their links."""
    outline = _needed_steps(root, bound)
    reasons = [step.reason for step in outline if not isinstance(step, Branch)]
    table = _RowTable(size, (row for reason in reasons for row in reason), weak_cuts * bool(forced))
    steps: list[Step] = []
    if forced:
        at_any_price = Combine(Fraction(bound), [(number, 1) for number in table.further_numbers])
        steps.append(Fix(at_any_price, [], forced))
    for step in outline:
        if isinstance(step, Fixing):
            steps.append(Fix(table.combine(step.reason), step.zero, step.one))
        else:
            steps.append(step if isinstance(step, Branch) else table.combine(step.reason))
    return CutsProof(bound, table.trees, table.rounded_rows, steps)


def _needed_steps(root: Subproblem, bound: int) -> list[Subproblem | Fixing | Branch]:
    """In prefix order. A case that reaches the bound by itself needs nothing below it."""
    steps: list[Subproblem | Fixing | Branch] = []
    stack = [root]
    while stack:
        subproblem = stack.pop()
        if subproblem.bound >= bound:
            steps.append(subproblem)
        else:
            steps += [*filter(None, [subproblem.fixing]), Branch(subproblem.link)]
            stack += reversed(subproblem.sides)
    return steps


class _RowTable:
    """Numbers rows as a certificate does: cut rows by their sets, and the rest in order."""

    def __init__(self, size: int, cited: Iterable[Row], further_sets: list[Ints]) -> None:
        rows = with_ancestors(cited, {})
        sets = {row: row.source for row in rows if not isinstance(row.source, Rounding)}
        self.trees, numbers = packed(size, [*sets.values(), *further_sets])
        self._cut_numbers = dict(zip(sets, numbers, strict=False))
        self.further_numbers = sorted(numbers[len(sets) :])
        self._row_numbers: dict[Row, int] = {}
        self.rounded_rows: list[RoundedRow] = []
        for row in rows:
            if isinstance(rounding := row.source, Rounding):
                self._row_numbers[row] = len(self.rounded_rows)
                terms = self._terms(rounding.multiples, 1)
                self.rounded_rows.append(
                    RoundedRow(rounding.divisor, *terms, rounding.down.tolist())
                )

    def combine(self, multiples: Multiples) -> Combine:
        common = math.gcd(SCALE, *multiples.values())
        return Combine(Fraction(common, SCALE), *self._terms(multiples, common))

    def _terms(self, multiples: Multiples, common: int) -> tuple[Terms, Terms]:
        cuts, rows = (
            sorted((numbers[row], y // common) for row, y in multiples.items() if row in numbers)
            for numbers in (self._cut_numbers, self._row_numbers)
        )
        return cuts, rows
