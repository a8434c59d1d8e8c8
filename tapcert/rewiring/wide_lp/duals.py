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

GRID = 720_720 * 16  # Float duals are rounded to this many parts of a unit of cost.


@dataclass(frozen=True, eq=False)
class Duals:
    """Integers, in `scale` parts of a unit of cost.

    A cross-link's tilt moves cost from the subtree of its lesser end to that of the other.
    """

    master: Master
    scale: int
    odd: Mapping[OddSet, int]
    tilts: Mapping[Shadow, int]

    def prices(self, top: int) -> Price:
        """What each link adds to the reduced cost of a column under `top`."""
        instance, parting = self.master.instance, self.master.parting
        climb, by_row = self._root_paths, self._by_row

        @cache
        def price(shadow: Shadow) -> int:
            u, v = shadow
            unpaid = self.scale * instance.price(shadow)
            unpaid -= sum(by_row.get(row, 0) for row in parting[u] ^ parting[v])
            if not instance.is_cross(shadow):
                return 2 * (unpaid - climb[u] - climb[v] + 2 * climb[instance.tree.apex(u, v)])
            if instance.top_of[u] == top:
                return unpaid - 2 * climb[u] - self.tilts[shadow]
            return unpaid - 2 * climb[v] + self.tilts[shadow]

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
        tilts = {shadow: between(tilt, other.tilts[shadow]) for shadow, tilt in self.tilts.items()}
        return Duals(self.master, self.scale, odd, tilts)

    def replaced(self, by_row: Mapping[int, int], scale: int) -> "Duals":
        """The master's duals, with these tilts kept for the cross-links that have no row yet."""
        master = self.master
        odd = {odd_set: max(0, by_row.get(row, 0)) for odd_set, row in master.odd_rows.items()}
        tilts = {shadow: tilt * scale // self.scale for shadow, tilt in self.tilts.items()}
        tilts.update((s, by_row.get(row, 0)) for s, row in master.agreement_rows.items())
        return Duals(master, scale, odd, tilts)

    def replaced_by_floats(self, by_row: list[float]) -> "Duals":
        unit = self.master.program.cost_scale
        return self.replaced({i: round(y * GRID) * unit for i, y in enumerate(by_row) if y}, GRID)

    def replaced_exactly(self, by_row: Mapping[int, Exact]) -> "Duals":
        scale = math.lcm(GRID, *(y.denominator for y in by_row.values()))
        return self.replaced({row: int(y * scale) for row, y in by_row.items()}, scale)

    @cached_property
    def _by_row(self) -> dict[int, int]:
        return {self.master.odd_rows[odd_set]: y for odd_set, y in self.odd.items() if y}

    @cached_property
    def _root_paths(self) -> list[int]:
        return _root_paths(self.master, [0] * self.master.instance.tree.size, self.odd)


def from_odd_lp(master: Master, relaxation: Relaxation) -> Duals:
    """Duals that bound the k-wide LP by the odd-cut LP. The master must have the priced rows."""
    odd = {odd_set: int(price * GRID) // 2 for odd_set, price in relaxation.odd_prices.items()}
    climb = _root_paths(master, [int(price * GRID) for price in relaxation.edge_prices], odd)
    tilts = {(u, v): climb[v] - climb[u] for u, v in master.instance.cross_shadows}
    return Duals(master, GRID, odd, tilts)


def _root_paths(master: Master, edge_prices: list[int], odd: Mapping[OddSet, int]) -> list[int]:
    """Sums from the root, once each odd set has added its price to its edges."""
    for odd_set, price in odd.items():
        for edge in odd_set if price else ():
            edge_prices[edge] += price
    sums: list[int] = master.instance.tree.root_path_sums(np.array(edge_prices, object)).tolist()
    return sums
