"""The rows of a core's proof, extended to the links outside the core.

Cover rows and odd rows hold for all links as they are. A lemma must list every link through its
bridges. We give each missing link the least weight that no step of the lemma overpays. Its reduced
weight is then never negative, so every step proves what it did before.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapcert.model.problem import ROOM, Problem
from tapcert.model.tree import Ints, ints
from tapcert.proof.steps import Combine, Fix, Lemma, OddRow, Step
from tapcert.search.core.odd_sets import leaving_sums, smaller_side


@dataclass(frozen=True, eq=False)
class RowSum:
    """The row `coefficients` . x >= `right_side`, multiplied by `scale` to stay in integers."""

    coefficients: NDArray[Any]
    right_side: int
    scale: int


class _LemmaRow(NamedTuple):
    link_ids: Ints
    weights: NDArray[Any]
    bound: int


class ExtendedRows:
    """`rows` hold for every cover of `problem`, and keep the indices that they had in the core."""

    def __init__(self, problem: Problem) -> None:
        self.rows: list[OddRow | Lemma] = []
        self._problem = problem
        self._edge_of = dict(zip(problem.edge_ids.tolist(), range(problem.tree.size), strict=True))
        self._sides: dict[int, Ints] = {}
        self._lemmas: dict[int, _LemmaRow] = {}

    def append(self, row: OddRow | Lemma) -> None:
        if isinstance(row, OddRow):
            self._sides[len(self.rows)] = smaller_side(self._problem.tree, self._edges(row.bridges))
        else:
            row = self._completed(row)
            dtype = np.int64 if max(row.weights) < ROOM else object
            self._lemmas[len(self.rows)] = _LemmaRow(
                ints(row.links), np.array(row.weights, dtype), row.bound
            )
        self.rows.append(row)

    def summed(self, step: Combine, scope: Problem) -> RowSum:
        """Add up the step's rows on the links of `scope`, which has the problem's tree."""
        factor, scale = (step.unit / 2).as_integer_ratio()
        odd = [(row, factor * times) for row, times in step.rows if row in self._sides]
        lemmas = [(row, 2 * factor * times) for row, times in step.rows if row in self._lemmas]
        terms = [([bridge], 2 * factor * times) for bridge, times in step.bridges]
        terms += [(self.rows[row].bridges, price) for row, price in odd]
        total = sum(len(bridges) * price for bridges, price in terms) + sum(p for _, p in odd)
        largest = total + sum(p * (1 + int(self._lemmas[row].weights.max())) for row, p in lemmas)
        dtype = np.int64 if largest + scale < ROOM else object

        on_edges = np.zeros(scope.tree.size, dtype)
        edges = self._edges([bridge for bridges, _ in terms for bridge in bridges])
        np.add.at(on_edges, edges, np.array([p for bridges, p in terms for _ in bridges], dtype))
        coefficients = scope.path_sums(on_edges)
        if odd:
            prices = np.array([price for _, price in odd], dtype)
            coefficients += leaving_sums(scope, [self._sides[row] for row, _ in odd], prices)
        for row, price in lemmas:
            ids, weights, bound = self._lemmas[row]
            links = scope.link_ids.searchsorted(ids).clip(max=len(scope.costs) - 1)
            found = scope.link_ids[links] == ids
            coefficients[links[found]] += price * weights[found].astype(dtype)
            total += price * bound
        return RowSum(coefficients, total, scale)

    def odd_operations(self, steps: list[Step]) -> int:
        """The verifier's work on the odd rows that the steps of the proof and its lemmas cite.

        It finds a row's links once in each scope, among the ends on the row's smaller side. It
        then reads them at each use.
        """
        problem, size = self._problem, self._problem.tree.size
        degree = sum(np.bincount(ends, minlength=size) for ends in (problem.first, problem.second))
        ends = {row: int(np.take(degree, side).sum()) for row, side in self._sides.items()}
        scopes = [(row.steps, len(row.links)) for row in self.rows if isinstance(row, Lemma)]
        operations = 0
        for own, links in [(steps, len(problem.costs)), *scopes]:
            uses = [row for step in reasons(own) for row, _ in step.rows if row in ends]
            operations += sum(min(ends[row], links) for row in [*uses, *set(uses)])
        return operations

    def _completed(self, lemma: Lemma) -> Lemma:
        problem = self._problem
        own = np.zeros(problem.tree.size, np.int64)
        own[self._edges(lemma.bridges)] = 1
        missing = problem.path_sums(own) > 0
        cited = {row for step in reasons(lemma.steps) for row, _ in step.rows}
        for row in cited & self._lemmas.keys():
            missing[problem.link_ids.searchsorted(self._lemmas[row].link_ids)] = True
        missing[problem.link_ids.searchsorted(lemma.links)] = False
        if not missing.any():
            return lemma
        scope = problem.with_links(np.flatnonzero(missing))
        weights: NDArray[Any] = np.zeros(len(scope.costs), np.int64)
        for step in reasons(lemma.steps):
            paid = self.summed(step, scope)
            weights = np.maximum(weights, -(-paid.coefficients // paid.scale))
        # A step may round its bound up to the weights' common divisor, so that must not change.
        if (divisor := math.gcd(*lemma.weights)) > 1:
            weights = -(-weights.astype(object) // divisor) * divisor
        links = lemma.links + scope.link_ids.tolist()
        return replace(lemma, links=links, weights=lemma.weights + weights.tolist())

    def _edges(self, bridges: list[int]) -> Ints:
        return ints([self._edge_of[bridge] for bridge in bridges])


def reasons(steps: list[Step]) -> Iterator[Combine]:
    """The sums of rows that the steps rest on."""
    for step in steps:
        if isinstance(step, Combine | Fix):
            yield step.reason if isinstance(step, Fix) else step
