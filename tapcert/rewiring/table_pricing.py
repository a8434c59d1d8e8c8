"""Finds the cheapest columns L_i^R of one principal subtree, exactly.

Ends of R on one chain of degree-2 vertices leave the same edges beside them. So the table has
one entry per antichain of chains, however deep the subtree is, and a chain goes by the critical
vertex at its foot. Two far ends clash exactly when some leaf lies below both.
"""

import heapq
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate, count
from operator import or_
from typing import NamedTuple

from tapcert.model.deadline import Deadline
from tapcert.rewiring.completions import Completions, TooManyStatesError
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.shadows import Column, Shadow

Price = Callable[[Shadow], int]
Priced = list[tuple[int, Column]]

_MAX_ANTICHAINS = 5_000


class _Exit(NamedTuple):
    """A cross-link, priced together with the cover of what lies below its near end."""

    price: int
    far_leaves: int
    shadow: Shadow
    near: int


class TablePricer:
    is_exact = True

    def __init__(self, instance: WideInstance, top: int, deadline: Deadline) -> None:
        self._deadline = deadline
        tree, completions = instance.tree, Completions(instance, top, deadline)
        foot: dict[int, int] = {}
        for v in reversed(instance.subtree(top)):
            foot[v] = v if v in instance.critical else foot[v + 1]
        self._exits: dict[int, list[_Exit]] = defaultdict(list)
        for shadow in instance.cross_shadows_at[top]:
            near, far = instance.near_and_far(top, shadow)
            first, last = (bisect_left(tree.leaves, v) for v in (far, tree.ends[far]))
            self._exits[foot[near]].append(_Exit(0, (1 << last) - (1 << first), shadow, near))

        antichains: list[tuple[int, ...]] = [()]
        for v in sorted(self._exits):
            antichains += [(*a, v) for a in antichains if not a or not tree.is_above(a[-1], v)]
            if len(antichains) > _MAX_ANTICHAINS:
                raise TooManyStatesError("a principal subtree has too many antichains to list")
        self._beside = {feet: completions.cover(completions.beside(feet)) for feet in antichains}
        ends = {option.near for exits in self._exits.values() for option in exits}
        self._below = {end: completions.cover(completions.below(end)) for end in ends}

    def without_cross_links(self) -> Column:
        return frozenset(self._beside[()])

    def cheapest(self, price: Price, wanted: int) -> Priced:
        """Up to `wanted` cheap columns. The first is the cheapest of all."""
        below = {end: sum(map(price, cover)) for end, cover in self._below.items()}
        exits = {
            foot: sorted(_Exit(price(s) + below[near], far, s, near) for _, far, s, near in options)
            for foot, options in self._exits.items()
        }
        entries = []
        for feet, cover in self._beside.items():
            hope = sum(map(price, cover)) + sum(exits[foot][0].price for foot in feet)
            entries.append((hope, feet))
        search = _FarEndSearch(wanted)
        for hope, feet in sorted(entries):
            if not search.admits(hope):
                break
            self._deadline.check()
            search.explore(hope, [exits[foot] for foot in feet], self._beside[feet])
        return [
            (total, frozenset(beside).union(*([e.shadow, *self._below[e.near]] for e in chosen)))
            for total, beside, chosen in search.found()
        ]


class _FarEndSearch:
    """Branch and bound over one exit per chain, with no two far ends in a clash."""

    def __init__(self, wanted: int) -> None:
        self._wanted = wanted
        self._dearest_first: list[tuple[int, int, list[Shadow], tuple[_Exit, ...]]] = []
        self._serial = count()

    def admits(self, total: int) -> bool:
        return len(self._dearest_first) < self._wanted or total < -self._dearest_first[0][0]

    def found(self) -> list[tuple[int, list[Shadow], tuple[_Exit, ...]]]:
        ranked = sorted(self._dearest_first, reverse=True)
        return [(-negated, beside, chosen) for negated, _, beside, chosen in ranked]

    def explore(self, hope: int, chains: list[list[_Exit]], beside: list[Shadow]) -> None:
        """`hope` is the price if every chain could take its cheapest exit."""
        reach = [_union(chain) for chain in reversed(chains)]
        still_wanted = list(accumulate(reach, or_))[::-1]
        least: dict[tuple[int, int], int] = {}

        def extend(total: int, taken: int, chosen: tuple[_Exit, ...]) -> None:
            depth = len(chosen)
            if depth == len(chains):
                self._keep(total, beside, chosen)
                return
            state = depth, taken & still_wanted[depth]
            if state in least and least[state] <= total:
                return
            least[state] = total
            for option in chains[depth]:
                dearer = total + option.price - chains[depth][0].price
                if not self.admits(dearer):
                    break
                if not option.far_leaves & taken:
                    extend(dearer, taken | option.far_leaves, (*chosen, option))

        extend(hope, 0, ())

    def _keep(self, total: int, beside: list[Shadow], chosen: tuple[_Exit, ...]) -> None:
        heapq.heappush(self._dearest_first, (-total, -next(self._serial), beside, chosen))
        if len(self._dearest_first) > self._wanted:
            heapq.heappop(self._dearest_first)


def _union(exits: list[_Exit]) -> int:
    leaves = 0
    for option in exits:
        leaves |= option.far_leaves
    return leaves
