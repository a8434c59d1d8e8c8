"""Finds the cheapest columns L_i^R of one principal subtree, exactly.

Ends of R on one chain of degree-2 vertices leave the same edges beside them. So the table has
one entry per antichain of chains, however deep the subtree is, and a chain goes by the critical
vertex at its foot.
"""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import itemgetter

import numpy as np

from tapcert.model.deadline import Deadline
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.shadows import Column, Shadow
from tapcert.rewiring.wide_lp.completions import Completions, TooManyStatesError
from tapcert.rewiring.wide_lp.far_ends import Exit, cheapest_exits

Price = Callable[[Shadow], int]
Priced = list[tuple[int, Column]]

_MAX_ANTICHAINS = 100_000
_ROUGH_BITS = 40  # Sums of such numbers fit in 64 bits.


class TablePricer:
    is_exact = True

    def __init__(self, instance: WideInstance, top: int, deadline: Deadline) -> None:
        self._deadline = deadline
        tree, completions = instance.tree, Completions(instance, top, deadline)
        foot: dict[int, int] = {}
        for v in reversed(instance.subtree(top)):
            foot[v] = v if v in instance.critical else foot[v + 1]
        self._exits: dict[int, list[Exit]] = defaultdict(list)
        for shadow in instance.cross_shadows_at[top]:
            near, far = instance.near_and_far(top, shadow)
            first, last = (bisect_left(tree.leaves, v) for v in (far, tree.ends[far]))
            self._exits[foot[near]].append(Exit(0, range(first, last), shadow, near))

        antichains: list[tuple[int, ...]] = [()]
        for v in sorted(self._exits):
            antichains += [(*a, v) for a in antichains if not a or not tree.is_above(a[-1], v)]
            if len(antichains) > _MAX_ANTICHAINS:
                raise TooManyStatesError(instance, top)
        # This order breaks ties alike in all subtrees, which saves many rounds of pricing.
        self._table = _Table(sorted(self._exits), sorted(antichains), completions)
        ends = {option.near for exits in self._exits.values() for option in exits}
        self._below = {end: completions.cover(completions.below(end)) for end in ends}

    def without_cross_links(self) -> Column:
        return frozenset(self._table.entry(0)[1])

    def cheapest(self, price: Price, wanted: int) -> Priced:
        """Up to `wanted` cheap columns. The first is the cheapest of all."""
        below = {end: sum(map(price, cover)) for end, cover in self._below.items()}
        exits = {
            foot: sorted(
                (Exit(price(s) + below[near], far, s, near) for _, far, s, near in options),
                key=lambda option: (option.price, len(option.far_leaves)),
            )
            for foot, options in self._exits.items()
        }
        found: Priced = []
        for floor, row in self._table.ranked([exits[f][0].price for f in self._table.feet], price):
            to_beat = found[-1][0] if len(found) == wanted else None
            if to_beat is not None and floor >= to_beat:
                break
            feet, beside = self._table.entry(row)
            under = None if to_beat is None else to_beat - sum(map(price, beside))
            chosen = cheapest_exits([exits[foot] for foot in feet], under, self._deadline)
            if chosen is not None:
                column = frozenset(beside).union(
                    *([e.shadow, *self._below[e.near]] for e in chosen)
                )
                insort(found, (sum(map(price, column)), column), key=itemgetter(0))
                del found[wanted:]
        return found


class _Table:
    """Each antichain with the cover of the edges beside it, as numbers in one flat array."""

    def __init__(
        self, feet: list[int], antichains: list[tuple[int, ...]], completions: Completions
    ) -> None:
        self.feet = feet
        numbers = {foot: number for number, foot in enumerate(feet)}
        shadows: dict[Shadow, int] = {}
        items, starts = [], [0]
        for antichain in antichains:
            cover = completions.cover(completions.beside(antichain))
            items += [numbers[foot] for foot in antichain]
            items += [shadows.setdefault(shadow, len(feet) + len(shadows)) for shadow in cover]
            starts.append(len(items))
        self._shadows = list(shadows)
        self._items, self._starts = np.array(items, np.int32), np.array(starts)

    def entry(self, row: int) -> tuple[list[int], list[Shadow]]:
        items, split = self._items[slice(*self._starts[row : row + 2])].tolist(), len(self.feet)
        feet = [self.feet[item] for item in items if item < split]
        return feet, [self._shadows[item - split] for item in items if item >= split]

    def ranked(self, foot_prices: list[int], price: Price) -> Iterator[tuple[int, int]]:
        """The rows, by a lower bound on their price. Only huge prices are rounded down for it."""
        prices = [*foot_prices, *map(price, self._shadows)]
        shift = max(0, max(map(int.bit_length, prices)) - _ROUGH_BITS)
        rough = np.array([value >> shift for value in prices], np.int64)
        sums = np.add.reduceat(rough[self._items], self._starts[:-1])
        return ((int(sums[row]) << shift, int(row)) for row in np.argsort(sums, kind="stable"))
