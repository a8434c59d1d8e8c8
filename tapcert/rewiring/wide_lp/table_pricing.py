"""Finds the cheapest columns L_i^R of one principal subtree, exactly.

A chain is a path through vertices of degree 2, and is identified by the critical vertex at its
bottom. Wherever on a chain a link of R ends, the same edges remain to be covered beside the chain.
So the table needs only one entry for each antichain (a set of chains, none above another), however
deep the subtree is.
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
from tapcert.rewiring.wide_lp.far_ends import PricedCrossLink, cheapest_cross_links

Price = Callable[[Shadow], int]
Priced = list[tuple[int, Column]]

_MAX_ANTICHAINS = 100_000
_TRUNCATED_BITS = 40  # Sums of such numbers fit in 64 bits.


class TablePricer:
    is_exact = True

    def __init__(self, instance: WideInstance, top: int, deadline: Deadline) -> None:
        self._deadline = deadline
        tree, completions = instance.tree, Completions(instance, top, deadline)
        bottom: dict[int, int] = {}
        for v in reversed(instance.subtree(top)):
            bottom[v] = v if v in instance.critical else bottom[v + 1]
        self._cross_links: dict[int, list[PricedCrossLink]] = defaultdict(list)
        for shadow in instance.cross_shadows_at[top]:
            near, far = instance.near_and_far(top, shadow)
            first, last = (bisect_left(tree.leaves, v) for v in (far, tree.ends[far]))
            self._cross_links[bottom[near]].append(
                PricedCrossLink(0, range(first, last), shadow, near)
            )

        antichains: list[tuple[int, ...]] = [()]
        for v in sorted(self._cross_links):
            antichains += [(*a, v) for a in antichains if not a or not tree.is_above(a[-1], v)]
            if len(antichains) > _MAX_ANTICHAINS:
                raise TooManyStatesError(instance, top)
        # This order breaks ties alike in all subtrees, which saves many rounds of pricing.
        self._table = _Table(sorted(self._cross_links), sorted(antichains), completions)
        ends = {option.near for cross_links in self._cross_links.values() for option in cross_links}
        self._below = {end: completions.cover(completions.below(end)) for end in ends}

    def without_cross_links(self) -> Column:
        return frozenset(self._table.entry(0)[1])

    def cheapest(self, price: Price, wanted: int) -> Priced:
        """Up to `wanted` cheap columns. The first is the cheapest of all."""
        below = {end: sum(map(price, cover)) for end, cover in self._below.items()}
        cross_links = {
            bottom: sorted(
                (
                    PricedCrossLink(price(s) + below[near], far, s, near)
                    for _, far, s, near in options
                ),
                key=lambda option: (option.price, len(option.far_leaves)),
            )
            for bottom, options in self._cross_links.items()
        }
        found: Priced = []
        chain_prices = [cross_links[bottom][0].price for bottom in self._table.bottoms]
        for floor, row in self._table.ranked(chain_prices, price):
            to_beat = found[-1][0] if len(found) == wanted else None
            if to_beat is not None and floor >= to_beat:
                break
            bottoms, beside = self._table.entry(row)
            under = None if to_beat is None else to_beat - sum(map(price, beside))
            chosen = cheapest_cross_links(
                [cross_links[bottom] for bottom in bottoms], under, self._deadline
            )
            if chosen is not None:
                column = frozenset(beside).union(
                    *([e.shadow, *self._below[e.near]] for e in chosen)
                )
                insort(found, (sum(map(price, column)), column), key=itemgetter(0))
                del found[wanted:]
        return found


class _Table:
    """Stores each antichain and the cover of the edges beside it, as numbers in a flat array."""

    def __init__(
        self, bottoms: list[int], antichains: list[tuple[int, ...]], completions: Completions
    ) -> None:
        self.bottoms = bottoms
        numbers = {bottom: number for number, bottom in enumerate(bottoms)}
        shadows: dict[Shadow, int] = {}
        items, starts = [], [0]
        for antichain in antichains:
            cover = completions.cover(completions.beside(antichain))
            items += [numbers[bottom] for bottom in antichain]
            items += [shadows.setdefault(shadow, len(bottoms) + len(shadows)) for shadow in cover]
            starts.append(len(items))
        self._shadows = list(shadows)
        self._items, self._starts = np.array(items, np.int32), np.array(starts)

    def entry(self, row: int) -> tuple[list[int], list[Shadow]]:
        items, split = self._items[slice(*self._starts[row : row + 2])].tolist(), len(self.bottoms)
        bottoms = [self.bottoms[item] for item in items if item < split]
        return bottoms, [self._shadows[item - split] for item in items if item >= split]

    def ranked(self, chain_prices: list[int], price: Price) -> Iterator[tuple[int, int]]:
        """Yield (lower bound on the price, row), least first. Huge prices lose their low bits."""
        prices = [*chain_prices, *map(price, self._shadows)]
        shift = max(0, max(map(int.bit_length, prices)) - _TRUNCATED_BITS)
        truncated = np.array([value >> shift for value in prices], np.int64)
        sums = np.add.reduceat(truncated[self._items], self._starts[:-1])
        return ((int(sums[row]) << shift, int(row)) for row in np.argsort(sums, kind="stable"))
