"""The LP over the rows found so far, solved in floats and priced exactly.

HiGHS sees only the links that have been worth it. The others are priced after each solve.
Floats cannot tell 10**17 from 10**17 + 1. So once the gap is small compared with the costs, we take
most of each exact price off the costs, scale up what is left, and solve again.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from weakref import WeakValueDictionary

import numpy as np

from tapcert.connectivity.cutting.prices import Multiples, RowPrices
from tapcert.connectivity.cutting.rows import Row, entries_of
from tapcert.lp.covering import NOISE
from tapcert.lp.row_program import Entries, RowProgram
from tapcert.model.deadline import Deadline
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Floats, Ints, Mask, ints
from tapcert.proof.prices import SCALE, Case

_LARGEST_COST = 2**18
_LARGEST_DUAL = 2.0**36
_HEADROOM = 2**8
_PRICING_TOLERANCE = 20  # In units of the exact prices, which are rounded.
_NEW_LINKS_PER_NODE = 2


@dataclass(frozen=True, eq=False)
class Solution:
    """An optimum of the LP in one case. `value` is SCALE times the bound that `prices` prove."""

    x: Floats
    prices: RowPrices
    value: int

    @property
    def bound(self) -> int:
        return -(-self.value // SCALE)

    @cached_property
    def fractional(self) -> Ints:
        return np.flatnonzero((self.x > NOISE) & (self.x < 1 - NOISE))


@dataclass(frozen=True, eq=False)
class _Level:
    """One level of refinement: the prices that are `settled`, and the size of what is left."""

    settled: RowPrices
    cap: int

    @property
    def unit(self) -> int:
        """The exact cost that is passed to HiGHS as 1."""
        return max(1, self.cap // (SCALE * _LARGEST_COST))

    def costs(self, links: Ints) -> Floats:
        most = self.cap * _HEADROOM
        left = np.clip(self.settled.reduced[links].astype(object), -most, most)
        return np.array(left / (SCALE * self.unit), float)


class Relaxation:
    def __init__(self, graph: Multigraph, links: Ints, ceiling: int) -> None:
        """`links` hold a plan, which costs `ceiling`."""
        self._graph, self.program = graph, RowProgram()
        self.rows: list[Row] = []
        self.entries = entries_of([])
        self._bounds, self._idle_solves = ints([]), ints([])
        self._in_use: set[int] = set()
        self._known: WeakValueDictionary[int, Row] = WeakValueDictionary()
        self.links, self.column_of = ints([]), np.full(len(graph.costs), -1)
        cap = SCALE * max(1, min(max(graph.costs), ceiling))
        self._level = self._first_level = _Level(RowPrices.of(graph, {}), cap)
        self._add_links(links)

    def add(self, rows: Iterable[Row]) -> int:
        """Add those that the LP lacks, and count them. A proof then needs each row only once."""
        fresh = {row.key: row for row in rows if row.key not in self._in_use}
        new = [self._known.setdefault(key, row) for key, row in fresh.items()]
        if new:
            self._in_use.update(fresh)
            bounds, added, old = ints([row.bound for row in new]), entries_of(new), self.entries
            self.program.add_rows(bounds, self._among(added, self.column_of))
            self.entries = Entries(
                np.append(old.rows, added.rows + len(self.rows)),
                np.append(old.columns, added.columns),
                np.append(old.values, added.values),
            )
            self.rows += new
            self._bounds = np.append(self._bounds, bounds)
            self._idle_solves = np.append(self._idle_solves, np.zeros_like(bounds))
        return len(new)

    def drop_idle_rows(self, solves: int) -> None:
        """Forget the rows that have had a surplus in the last so many solves."""
        kept = self._idle_solves < solves
        if kept.all():
            return
        self.program.delete_rows(np.flatnonzero(~kept))
        self._in_use.difference_update(row.key for row in compress(self.rows, ~kept))
        self.rows = list(compress(self.rows, kept))
        self._bounds, self._idle_solves = self._bounds[kept], self._idle_solves[kept]
        old, stays = self.entries, kept[self.entries.rows]
        renumbered = np.cumsum(kept) - 1
        self.entries = Entries(renumbered[old.rows[stays]], old.columns[stays], old.values[stays])

    def surplus(self, x: Floats | Mask) -> Floats:
        entries = self.entries
        left_sides = np.bincount(entries.rows, entries.values * x[entries.columns], len(self.rows))
        return np.asarray(left_sides - self._bounds, float)

    def solve(self, case: Case, target: int, deadline: Deadline) -> Solution:
        """Solve as exactly as it takes to compare the LP's value with `target`."""
        if row := self._make_feasible(case):
            prices = RowPrices.of(self._graph, {row: SCALE * target})
            return Solution(case.allowed.astype(float), prices, prices.value(case))
        level = self._first_level
        while True:
            solution = self._solve_at(level, case, target, deadline)
            gap = SCALE * target - solution.value
            is_fine = level.unit == 1 or gap * _HEADROOM**2 >= level.cap
            if solution.bound >= target or is_fine or deadline.expired:
                break
            cap = gap * _HEADROOM
            settled = {row: y - cap for row, y in solution.prices.multiples.items() if y > cap}
            level = _Level(RowPrices.of(self._graph, settled), cap)
        self._idle_solves = (self._idle_solves + 1) * (self.surplus(solution.x) > 10 * NOISE)
        return solution

    def _make_feasible(self, case: Case) -> Row | None:
        """Give the LP the links that it needs in this case, or return a row that nothing meets.

        No weight is negative, so the LP is feasible if it is with every allowed link at 1.
        """
        is_short = self.surplus(case.allowed & (self.column_of >= 0)) < 0
        wanted = case.taken.copy()
        if is_short.any():
            if (unmet := np.flatnonzero(self.surplus(case.allowed) < 0)).size:
                return self.rows[int(unmet[0])]
            wanted[self.entries.columns[is_short[self.entries.rows]]] = True
        self._add_links(np.flatnonzero(wanted & case.allowed & (self.column_of < 0)))
        return None

    def _solve_at(self, level: _Level, case: Case, target: int, deadline: Deadline) -> Solution:
        if level is not self._level:
            self._level = level
            self.program.set_costs(level.costs(self.links))
        while True:
            self.program.restrict(case.taken[self.links], case.allowed[self.links])
            values, duals = self.program.solve(deadline)
            prices = RowPrices.of(self._graph, self._exact(duals))
            x = np.zeros(len(self.column_of))
            x[self.links] = np.clip(values, case.taken[self.links], case.allowed[self.links])
            solution = Solution(x, prices, prices.value(case))
            is_cheap = prices.reduced < -_PRICING_TOLERANCE * level.unit
            cheap = np.flatnonzero(is_cheap & case.allowed & (self.column_of < 0))
            if not cheap.size or solution.bound >= target or deadline.expired:
                return solution
            self._add_links(self._cheapest_at_each_node(cheap, prices))

    def _exact(self, duals: Floats) -> Multiples:
        rounded = ints(np.rint(np.clip(duals, 0, _LARGEST_DUAL) * SCALE))
        priced, unit = np.flatnonzero(rounded), self._level.unit
        multiples = dict(self._level.settled.multiples)
        for index, multiple in zip(priced.tolist(), rounded[priced].tolist(), strict=True):
            row = self.rows[index]
            multiples[row] = multiples.get(row, 0) + multiple * unit
        return multiples

    def _cheapest_at_each_node(self, links: Ints, prices: RowPrices) -> Ints:
        """Ties are broken out of order, or one node would get the links of all the others."""
        links = np.random.default_rng(len(self.links)).permutation(links)
        links = links[np.argsort(prices.reduced[links], kind="stable")]
        return links[self._graph.first_at_each_node(links, _NEW_LINKS_PER_NODE)]

    def _add_links(self, links: Ints) -> None:
        if links.size:
            position = np.full(len(self.column_of), -1)
            position[links] = np.arange(len(links))
            self.program.add_columns(self._level.costs(links), self._among(self.entries, position))
            self.column_of[links] = len(self.links) + np.arange(len(links))
            self.links = np.append(self.links, links)

    @staticmethod
    def _among(entries: Entries, column_of: Ints) -> Entries:
        columns = column_of[entries.columns]
        kept = columns >= 0
        return Entries(entries.rows[kept], columns[kept], entries.values[kept])
