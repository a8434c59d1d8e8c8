"""Writes prices as proof steps, and the cuts that they use as the proof's rows."""

import math
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from tapcert.lp.cuts.cut import Cut
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints
from tapcert.proof.prices import SCALE, Exact, Prices
from tapcert.proof.steps import Combine, Lemma, OddRow, Proof


class RowTable:
    """The rows that some step cites. Each row comes after the rows that it is derived from."""

    def __init__(self, problem: Problem) -> None:
        self.rows: list[OddRow | Lemma] = []
        self._problem = problem
        self._index: dict[Cut, int] = {}

    def combine(self, prices: Prices) -> Combine:
        self._enter(list(prices.cuts))
        edges = np.flatnonzero(prices.edges)
        return self._sum(edges, prices.edges[edges], prices.cuts, SCALE)

    def _enter(self, waiting: list[Cut]) -> None:
        while waiting:
            cut = waiting.pop()
            cited = cut.derivation.cuts if cut.derivation else {}
            if missing := [earlier for earlier in cited if earlier not in self._index]:
                waiting += [cut, *missing]
            elif cut not in self._index:
                self._index[cut] = len(self.rows)
                self.rows.append(self._row(cut))

    def _row(self, cut: Cut) -> OddRow | Lemma:
        problem, derivation = self._problem, cut.derivation
        if derivation is None:
            return OddRow(problem.edge_ids[cut.edges].tolist())
        step = self._sum(
            derivation.edges, derivation.edge_multiples, derivation.cuts, derivation.denominator
        )
        bridges = problem.edge_ids[cut.support].tolist()
        links = problem.link_ids[cut.links].tolist()
        return Lemma(sorted(bridges), links, cut.weights.tolist(), cut.bound, [step])

    def _sum(
        self, edges: Ints, multiples: Exact, cuts: Mapping[Cut, int], denominator: int
    ) -> Combine:
        bridges = self._problem.edge_ids[edges].tolist()
        on_bridges = multiples.tolist()
        # The LP stores an odd-set row doubled and the proof does not, so its multiple doubles
        # here.
        rows = {self._index[cut]: n * (1 if cut.derivation else 2) for cut, n in cuts.items()}
        common = math.gcd(*on_bridges, *rows.values()) or 1
        return Combine(
            Fraction(common, denominator),
            [(bridge, n // common) for bridge, n in zip(bridges, on_bridges, strict=True)],
            [(row, rows[row] // common) for row in sorted(rows)],
        )


def proof_by_prices(problem: Problem, prices: Prices, bound: int) -> Proof:
    table = RowTable(problem)
    return Proof(bound, [table.combine(prices)], table.rows)
