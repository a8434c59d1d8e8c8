"""Multipliers for the master's coupling rows. Any choice of them gives a lower bound."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

import numpy as np

from tapcert.lp.exact.linear_system import Exact
from tapcert.lp.exact.odd_sets import OddSet
from tapcert.lp.exact.relaxations import Relaxation
from tapcert.rewiring.shadows import Shadow
from tapcert.rewiring.wide_lp.master import Master
from tapcert.rewiring.wide_lp.table_pricing import Price

DUAL_SCALE = 720_720 * 16  # Float duals are rounded to this many parts of a unit of cost.


@dataclass(frozen=True, eq=False)
class Duals:
    """Dual prices as integer multiples of 1 / `scale` of a cost unit.

    `odd` prices the odd-set rows. `agreement` prices the row that makes both subtrees give a
    cross-link the same value. That price moves cost from the subtree of the link's lesser end to
    the subtree of its other end.
    """

    master: Master
    scale: int
    odd: Mapping[OddSet, int]
    agreement: Mapping[Shadow, int]

    def prices(self, top: int) -> Price:
        """Return the function that gives each link's reduced cost in a column under `top`."""
        instance, separating_rows = self.master.instance, self.master.separating_rows
        root_sums, by_row = self._root_paths, self._by_row

        @cache
        def price(shadow: Shadow) -> int:
            u, v = shadow
            reduced = self.scale * instance.price(shadow)
            reduced -= sum(by_row.get(row, 0) for row in separating_rows[u] ^ separating_rows[v])
            if not instance.is_cross(shadow):
                along_path = root_sums[u] + root_sums[v] - 2 * root_sums[instance.tree.apex(u, v)]
                return 2 * (reduced - along_path)
            if instance.top_of[u] == top:
                return reduced - 2 * root_sums[u] - self.agreement[shadow]
            return reduced - 2 * root_sums[v] + self.agreement[shadow]

        return price

    def bound(self, least_prices: Iterable[int]) -> Fraction:
        """The Lagrangian bound on c(x), from the price of each subtree's cheapest column."""
        sides = sum(price * (len(odd_set) + 1) for odd_set, price in self.odd.items())
        return Fraction(sum(least_prices) + 2 * sides, 2 * self.scale)

    def toward(self, other: "Duals", share: Fraction) -> "Duals":
        """The point at `share` of the way to `other`, on the same scale."""

        def between(here: int, there: int) -> int:
            return here + (there - here) * share.numerator // share.denominator

        sets = self.master.odd_rows
        odd = {s: between(self.odd.get(s, 0), other.odd.get(s, 0)) for s in sets}
        agreement = {
            shadow: between(dual, other.agreement[shadow])
            for shadow, dual in self.agreement.items()
        }
        return Duals(self.master, self.scale, odd, agreement)

    def replaced(self, by_row: Mapping[int, int], scale: int) -> "Duals":
        """Take new duals from the master. A cross-link with no row yet keeps its old price."""
        master = self.master
        odd = {odd_set: max(0, by_row.get(row, 0)) for odd_set, row in master.odd_rows.items()}
        agreement = {shadow: dual * scale // self.scale for shadow, dual in self.agreement.items()}
        agreement.update((s, by_row.get(row, 0)) for s, row in master.agreement_rows.items())
        return Duals(master, scale, odd, agreement)

    def replaced_by_floats(self, by_row: list[float]) -> "Duals":
        unit = self.master.program.cost_scale
        return self.replaced(
            {i: round(y * DUAL_SCALE) * unit for i, y in enumerate(by_row) if y}, DUAL_SCALE
        )

    def replaced_exactly(self, by_row: Mapping[int, Exact]) -> "Duals":
        scale = math.lcm(DUAL_SCALE, *(y.denominator for y in by_row.values()))
        return self.replaced({row: int(y * scale) for row, y in by_row.items()}, scale)

    @cached_property
    def _by_row(self) -> dict[int, int]:
        return {self.master.odd_rows[odd_set]: y for odd_set, y in self.odd.items() if y}

    @cached_property
    def _root_paths(self) -> list[int]:
        return _root_paths(self.master, [0] * self.master.instance.tree.size, self.odd)


def from_odd_lp(master: Master, relaxation: Relaxation) -> Duals:
    """Convert the odd-cut LP's duals into starting duals for the k-wide LP.

    The master must already have a row for each odd set that has a price.
    """
    odd = {
        odd_set: int(price * DUAL_SCALE) // 2 for odd_set, price in relaxation.odd_prices.items()
    }
    root_sums = _root_paths(
        master, [int(price * DUAL_SCALE) for price in relaxation.edge_prices], odd
    )
    agreement = {(u, v): root_sums[v] - root_sums[u] for u, v in master.instance.cross_shadows}
    return Duals(master, DUAL_SCALE, odd, agreement)


def _root_paths(master: Master, edge_prices: list[int], odd: Mapping[OddSet, int]) -> list[int]:
    """Add each odd set's price to its edges, and sum the prices from the root to each vertex."""
    for odd_set, price in odd.items():
        for edge in odd_set if price else ():
            edge_prices[edge] += price
    sums: list[int] = master.instance.tree.root_path_sums(np.array(edge_prices, object)).tolist()
    return sums
