"""Shares the cost of each boundary link between its cluster and the rest of the tree.

This is Lagrangian relaxation. The multipliers come from the LP of the rest, with one more variable
per cluster for the cost inside it. They need no trust, as every choice gives a valid bound.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import numpy as np

from tapcert.lp.covering import NOISE, CoveringProgram, Point
from tapcert.lp.cuts.cut import Cut
from tapcert.lp.cuts.separation import violated_odd_sets
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, ints
from tapcert.proof.prices import Exact
from tapcert.search.bounds.clusters.hierarchy import Cluster
from tapcert.search.bounds.clusters.lifting import Inequality, inequalities
from tapcert.search.bounds.clusters.tables import Tables

_MOST_INEQUALITIES = 50
_ROUNDS = 10
_LARGEST_COST = 2**10
_DENOMINATOR = 2**4 * 3**2 * 5

Mixture = dict[Inequality, Fraction]  # Positive multipliers that sum to 1.


def mixtures(
    problem: Problem, rest: Problem, roots: list[Cluster], tables: Tables, deadline: Deadline
) -> tuple[dict[Cluster, Mixture], set[int] | None]:
    """Return the mixture of inequalities that stands for each root, and boundary links to try.

    There are none to try if each mixture is exact, so that nothing is relaxed.
    """
    found: dict[Cluster, Mixture] = {}
    for root in roots:
        least = tables.least[root]
        flat = Inequality([0] * least.ndim, 0), np.zeros_like(least)
        claim, shown = next(inequalities(least, least), flat)
        if (shown == least).all():
            found[root] = {claim: Fraction(1)}
    if len(found) == len(roots):
        return found, None
    master = _Master(problem, rest, {root: tables.least[root] for root in roots if root.boundary})
    point = master.solve(deadline)
    found = {root: found.get(root) or master.mixture(root, point) for root in roots}
    return found, master.dive(point, deadline)


class _Master:
    """The LP. A root's variable is a loop, which spans its table from least to greatest."""

    def __init__(self, problem: Problem, rest: Problem, least: dict[Cluster, Exact]) -> None:
        self._least = least
        self._spreads = {root: int(table.max() - table.min()) or 1 for root, table in least.items()}
        loops, costs = np.zeros(len(least), np.int64), [*rest.costs, *self._spreads.values()]
        first, second = np.append(rest.first, loops), np.append(rest.second, loops)
        self._program = CoveringProgram(replace(rest, first=first, second=second, costs=costs))
        self._unit = Fraction(max(costs), _LARGEST_COST)
        floats = np.array([cost / self._unit for cost in costs], float)
        self._program.set_costs(floats, np.zeros(rest.tree.size))
        self._columns: dict[Cluster, Ints] = {
            root: rest.link_ids.searchsorted(problem.link_ids[root.boundary]) for root in least
        }
        self._rows = {
            root: self._add(root, loop) for loop, root in enumerate(least, len(rest.costs))
        }

    def solve(self, deadline: Deadline) -> Point:
        point = self._program.solve(deadline)
        for _ in range(_ROUNDS):
            if deadline.expired or not (cuts := violated_odd_sets(self._program.problem, point)):
                break
            self._program.add(cuts)
            point = self._program.solve(deadline)
        return point

    def mixture(self, root: Cluster, point: Point) -> Mixture:
        """Round the duals of the root's rows. What they leave goes to the table's least entry."""
        mixture, left = {}, Fraction(1)
        for row, claim in self._rows[root].items():
            dual = Fraction(point.cut_prices.get(row, 0)) * self._unit / self._spreads[root]
            if multiplier := min(Fraction(round(dual * _DENOMINATOR), _DENOMINATOR), left):
                mixture[claim], left = multiplier, left - multiplier
        if left:
            mixture[Inequality([0] * len(root.boundary), int(self._least[root].min()))] = left
        return mixture

    def dive(self, point: Point, deadline: Deadline) -> set[int]:
        """Round up a few boundary links at a time, and return those that end at 1."""
        columns = np.concatenate(list(self._columns.values()))
        taken, allowed = np.zeros(len(point.x), bool), np.ones(len(point.x), bool)
        for rounds_left in range(_ROUNDS, 0, -1):
            fractional = np.intersect1d(columns, point.fractional)
            if deadline.expired or not fractional.size:
                break
            largest_first = fractional[np.argsort(-point.x[fractional], kind="stable")]
            taken = taken.copy()
            taken[largest_first[: 1 + len(fractional) // (2 * rounds_left)]] = True
            self._program.restrict(taken, allowed)
            point = self.solve(deadline)
        links = [link for root in self._columns for link in root.boundary]
        return {link for link, x in zip(links, point.x[columns], strict=True) if x > 0.5 + NOISE}

    def _add(self, root: Cluster, loop: int) -> dict[Cut, Inequality]:
        least, spread = self._least[root], self._spreads[root]
        floor, links, rows = int(least.min()), np.append(self._columns[root], loop), {}
        above_floor = np.where(least > floor, least, 0)
        for claim, _ in islice(inequalities(least, above_floor), _MOST_INEQUALITIES):
            weights = np.array([*(weight / spread for weight in claim.weights), 1])
            # HiGHS alone sees this row, so it need not be in integers.
            side = (claim.bound - floor) / spread
            rows[Cut(links, weights, ints([]), side)] = claim  # type: ignore[arg-type]
        if rows:
            self._program.add(list(rows))
        return rows
