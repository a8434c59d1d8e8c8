"""The k-wide LP by column generation, with odd-set separation in the same loop."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from tapcert.lp.exact.odd_sets import clearly_violated_odd_sets, violated_odd_sets
from tapcert.lp.exact.relaxations import Relaxation, by_ends, solve_odd_lp
from tapcert.model.deadline import NEVER, Deadline
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.shadows import Column, Shadow, shadow_of
from tapcert.rewiring.wide_lp.completions import TooManyStatesError
from tapcert.rewiring.wide_lp.duals import DUAL_SCALE, Duals, from_odd_lp
from tapcert.rewiring.wide_lp.master import Master
from tapcert.rewiring.wide_lp.mip_pricing import MipPricer
from tapcert.rewiring.wide_lp.table_pricing import Price, TablePricer

_Pricer = TablePricer | MipPricer

_SEED_COLUMNS = 4
_COLUMNS_PER_ROUND = 4
# The master is so degenerate that its duals oscillate, so we smooth them. We first price at a
# point a fifth of the way from the best duals so far to the new ones, and only then at the new
# ones.
_SMOOTHING_STEPS = (Fraction(1, 5), Fraction(1))
# This discount makes the subtrees at both ends of a cross-link prefer it in a tie.
_TIE_BREAK = DUAL_SCALE // 1000
_CLOSE = 1 + 1e-9


@dataclass(frozen=True)
class WideOptimum:
    """`bound` is the value of an exact dual, and equals the point's cost if `by_mip` is 0.

    `by_mip` counts the principal subtrees that were too wide for the table of L_i^R.
    """

    point: WidePoint
    bound: Fraction
    by_mip: int = 0


def solve_wide_lp(
    instance: WideInstance, deadline: Deadline = NEVER, allow_mip: bool = True
) -> WideOptimum:
    """Without `allow_mip`, a subtree too wide for the table raises `TooManyStatesError`."""
    if not instance.tops:
        return WideOptimum(WidePoint(instance, {}), Fraction(0))
    build = _table_or_mip if allow_mip else TablePricer
    pricers = {top: build(instance, top, deadline) for top in instance.tops}
    return _ColumnGeneration(instance, pricers, deadline).run()


def _table_or_mip(instance: WideInstance, top: int, deadline: Deadline) -> _Pricer:
    try:
        return TablePricer(instance, top, deadline)
    except TooManyStatesError:
        return MipPricer(instance, top, deadline)


class _ColumnGeneration:
    def __init__(
        self, instance: WideInstance, pricers: dict[int, _Pricer], deadline: Deadline
    ) -> None:
        self._instance, self._pricers, self._deadline = instance, pricers, deadline
        self._by_mip = sum(not pricer.is_exact for pricer in self._pricers.values())
        relaxation = solve_odd_lp(instance.problem, deadline)
        self._master = Master(instance)
        self._master.add_odd_rows(relaxation.odd_prices)
        # The stability centre is the set of duals with the best bound so far.
        self._centre = from_odd_lp(self._master, relaxation)
        self._centre_bound = self._bound = relaxation.value
        # These columns form a cover, which satisfies every odd row, so the master stays feasible.
        self._master.add_columns((top, p.without_cross_links()) for top, p in self._pricers.items())
        self._master.add_columns(self._columns_along(relaxation))

    def run(self) -> WideOptimum:
        master, tree = self._master, self._instance.tree
        while True:
            while self._improve_in_floats():
                pass
            solution = master.program.solve(self._deadline)
            if master.add_odd_rows(violated_odd_sets(tree, master.x(solution.point))):
                continue
            if solution.value == 2 * self._bound or not master.add_columns(
                self._price(self._centre.replaced_exactly(solution.duals), solution.point)
            ):
                return WideOptimum(master.point(solution.point), self._bound, self._by_mip)

    def _improve_in_floats(self) -> bool:
        master = self._master
        in_floats = master.program.solve_in_floats(self._deadline)
        if in_floats is None:
            return False
        grown = False
        if in_floats.value > _CLOSE * float(2 * self._centre_bound / master.program.cost_scale):
            outer = self._centre.replaced_by_floats(in_floats.duals)
            grown = any(
                master.add_columns(self._price(self._centre.toward(outer, step), in_floats.point))
                for step in _SMOOTHING_STEPS
            )
        violated = clearly_violated_odd_sets(self._instance.tree, master.x(in_floats.point))
        return master.add_odd_rows(violated) or grown

    def _price(self, duals: Duals, in_use: Iterable[int]) -> list[tuple[int, Column]]:
        """Return the columns that are cheaper than those in use, and update the lower bound."""
        prices = {top: duals.prices(top) for top in self._pricers}
        used = dict(self._master.columns[index] for index in in_use)
        least, better = [], []
        for top, pricer in self._pricers.items():
            priced = pricer.cheapest(prices[top], _COLUMNS_PER_ROUND)
            to_beat = sum(map(prices[top], used[top]))
            least.append(priced[0][0])
            better += [(top, column) for price, column in priced if price < to_beat]
        bound = duals.bound(least)
        if bound > self._centre_bound and duals.scale == DUAL_SCALE:
            self._centre, self._centre_bound = duals, bound
        if not self._by_mip:
            self._bound = max(self._bound, bound)
        return better

    def _columns_along(self, relaxation: Relaxation) -> list[tuple[int, Column]]:
        """Return starting columns that prefer the cross-links of the odd-cut LP's optimum."""
        support = {shadow_of(*ends) for ends in by_ends(self._instance.problem, relaxation.x)}
        return [
            (top, column)
            for top, pricer in self._pricers.items()
            for _, column in pricer.cheapest(self._favouring(support, top), _SEED_COLUMNS)
        ]

    def _favouring(self, support: set[Shadow], top: int) -> Price:
        instance, price = self._instance, self._centre.prices(top)

        def guided(shadow: Shadow) -> int:
            if shadow in support:
                return price(shadow) - _TIE_BREAK
            return price(shadow) + instance.is_cross(shadow) * DUAL_SCALE * instance.price(shadow)

        return guided
