"""Joins the proofs of the parts into one proof, in which each part is a lemma."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from tapcert.model.problem import Problem
from tapcert.proof.prices import SCALE, Case, Prices
from tapcert.proof.row_table import RowTable
from tapcert.proof.steps import Combine, Fix, Lemma, OddRow, Proof, Step
from tapcert.search.bounds.parts import Part


def joined(problem: Problem, prices: Prices, proofs: dict[Part, Proof]) -> Proof:
    """Each part's lemma replaces the rows of `prices` that lie inside it."""
    edges, cuts = prices.edges.copy(), dict(prices.cuts)
    for part in proofs:
        edges[part.edges] = 0
        for cut in part.cuts:
            del cuts[cut]
    outside, table = Prices.of(problem, edges, cuts), RowTable(problem)
    step = table.combine(outside)
    times = int(step.unit * SCALE)
    rows, cited = table.rows, [(row, times * multiple) for row, multiple in step.rows]
    reduced, right_side = outside.reduced, outside.right_side
    for part, proof in proofs.items():
        rows += as_rows(part.problem, proof, len(rows))
        cited.append((len(rows) - 1, part.unit))
        reduced[part.links] -= part.weights
        right_side += part.unit * proof.bound
    bound = Prices(np.zeros(0), {}, reduced, right_side).bound(Case.every_cover(problem))
    bridges = [(bridge, times * multiple) for bridge, multiple in step.bridges]
    return Proof(bound, [Combine(Fraction(1, SCALE), bridges, cited)], rows)


def as_rows(part: Problem, proof: Proof, start: int) -> list[OddRow | Lemma]:
    """Return the rows of a part's proof and then its lemma, renumbered to follow `start` rows."""
    bridges, links = part.edge_ids[1:].tolist(), part.link_ids.tolist()
    rows = [*proof.rows, Lemma(bridges, links, part.costs, proof.bound, proof.steps)]
    return [
        replace(row, steps=[_shifted(step, start) for step in row.steps])
        if isinstance(row, Lemma)
        else row
        for row in rows
    ]


def _shifted(step: Step, start: int) -> Step:
    if not isinstance(step, Combine | Fix):
        return step
    reason = step.reason if isinstance(step, Fix) else step
    reason = replace(reason, rows=[(start + row, multiple) for row, multiple in reason.rows])
    return replace(step, reason=reason) if isinstance(step, Fix) else reason
