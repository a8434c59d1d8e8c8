"""Picks the cheapest cross-links, one for each chain, whose far ends are shadow-minimal.

A far end is the end outside the subtree that is being priced. Two far ends conflict exactly when
some leaf lies below both. If each link needed only one of the leaves below its far end, this would
be an assignment problem. We use that problem as the bound in a branch and bound over which far
ends to allow.
"""

import heapq
from collections import defaultdict
from itertools import permutations
from typing import NamedTuple

from tapcert.model.deadline import Deadline
from tapcert.rewiring.shadows import Shadow


class PricedCrossLink(NamedTuple):
    """A cross-link, priced together with the cover of what lies below its near end."""

    price: int
    far_leaves: range
    shadow: Shadow
    near: int


def cheapest_cross_links(
    chains: list[list[PricedCrossLink]], under: int | None, deadline: Deadline
) -> list[PricedCrossLink] | None:
    """Return the cheapest choice, or None if no choice has a total price below `under`.

    Each chain must list its cross-links from cheap to expensive.
    """
    best, cases = None, [chains]
    while cases:
        deadline.check()
        case = cases.pop()
        chosen = _assigned([_by_leaf(chain, len(case)) for chain in case])
        if chosen is None or (under is not None and _total(chosen) >= under):
            continue
        pairs = permutations((option.far_leaves for option in chosen), 2)
        contested = max((a for a, b in pairs if _meet(a, b)), key=len, default=None)
        if contested is None:
            best, under = chosen, _total(chosen)
        else:
            cases.append([_reserving(chain, contested) for chain in case])
            cases.append([[e for e in chain if e.far_leaves != contested] for chain in case])
    return best


def _total(cross_links: list[PricedCrossLink]) -> int:
    return sum(option.price for option in cross_links)


def _meet(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop


def _reserving(chain: list[PricedCrossLink], leaves: range) -> list[PricedCrossLink]:
    """Reserve `leaves` for a link that has exactly these leaves below its far end.

    They then count as a single leaf, and links that overlap them in any other way are dropped.
    """
    return [
        option._replace(far_leaves=leaves[:1]) if option.far_leaves == leaves else option
        for option in chain
        if option.far_leaves == leaves or not _meet(option.far_leaves, leaves)
    ]


def _by_leaf(chain: list[PricedCrossLink], chains: int) -> dict[int, PricedCrossLink]:
    """Map leaves to the cheapest cross-link above each.

    The other chains take only one leaf each, so the `chains` cheapest leaves are enough.
    """
    options: dict[int, PricedCrossLink] = {}
    for option in chain:
        for leaf in option.far_leaves:
            options.setdefault(leaf, option)
            if len(options) == chains:
                return options
    return options


def _assigned(options: list[dict[int, PricedCrossLink]]) -> list[PricedCrossLink] | None:
    """Solve the assignment problem by the Hungarian method, as SciPy's would round to floats."""
    holder: dict[int, int] = {}
    held: dict[int, int] = {}
    potential: dict[int, int] = defaultdict(int)
    for newcomer in range(len(options)):
        heap: list[tuple[int, int, int]] = []
        reached: dict[int, tuple[int, int]] = {}
        chain, base = newcomer, 0
        while True:
            for leaf, option in options[chain].items():
                heapq.heappush(heap, (base + option.price + potential[leaf], leaf, chain))
            while heap and heap[0][1] in reached:
                heapq.heappop(heap)
            if not heap:
                return None
            distance, leaf, taker = heapq.heappop(heap)
            reached[leaf] = distance, taker
            if leaf not in holder:
                break
            chain = holder[leaf]
            base = distance - options[chain][leaf].price - potential[leaf]
        for passed, (earlier, _) in reached.items():
            potential[passed] += distance - earlier
        while newcomer not in held:
            holder[leaf] = taker = reached[leaf][1]
            held[taker], leaf = leaf, held.get(taker, leaf)
    return [options[chain][held[chain]] for chain in range(len(options))]
