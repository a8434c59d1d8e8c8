"""Picks one cross-link for each chain, as cheaply as can be, with no two far ends in a clash.

Two far ends clash exactly when some leaf lies below both. Giving each link just one of its
leaves is an assignment problem, whose value bounds a search over which far ends to allow.
"""

import heapq
from collections import defaultdict
from itertools import permutations
from typing import NamedTuple

from tapcert.model.deadline import Deadline
from tapcert.rewiring.shadows import Shadow


class Exit(NamedTuple):
    """A cross-link, priced together with the cover of what lies below its near end."""

    price: int
    far_leaves: range
    shadow: Shadow
    near: int


def cheapest_exits(
    chains: list[list[Exit]], under: int | None, deadline: Deadline
) -> list[Exit] | None:
    """Each chain lists its exits cheapest first. Only a total below `under` is of interest."""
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


def _total(exits: list[Exit]) -> int:
    return sum(option.price for option in exits)


def _meet(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop


def _reserving(chain: list[Exit], leaves: range) -> list[Exit]:
    """Once a link may take all these leaves, they count as one, and no link takes just some."""
    return [
        option._replace(far_leaves=leaves[:1]) if option.far_leaves == leaves else option
        for option in chain
        if option.far_leaves == leaves or not _meet(option.far_leaves, leaves)
    ]


def _by_leaf(chain: list[Exit], chains: int) -> dict[int, Exit]:
    """The cheapest exit to each leaf. The other chains cannot take more than one leaf each."""
    options: dict[int, Exit] = {}
    for option in chain:
        for leaf in option.far_leaves:
            options.setdefault(leaf, option)
            if len(options) == chains:
                return options
    return options


def _assigned(options: list[dict[int, Exit]]) -> list[Exit] | None:
    """The Hungarian method by shortest paths. SciPy's would round these integers to floats."""
    holder: dict[int, int] = {}
    held: dict[int, int] = {}
    premium: dict[int, int] = defaultdict(int)
    for newcomer in range(len(options)):
        heap: list[tuple[int, int, int]] = []
        reached: dict[int, tuple[int, int]] = {}
        chain, base = newcomer, 0
        while True:
            for leaf, option in options[chain].items():
                heapq.heappush(heap, (base + option.price + premium[leaf], leaf, chain))
            while heap and heap[0][1] in reached:
                heapq.heappop(heap)
            if not heap:
                return None
            distance, leaf, taker = heapq.heappop(heap)
            reached[leaf] = distance, taker
            if leaf not in holder:
                break
            chain = holder[leaf]
            base = distance - options[chain][leaf].price - premium[leaf]
        for passed, (earlier, _) in reached.items():
            premium[passed] += distance - earlier
        while newcomer not in held:
            holder[leaf] = taker = reached[leaf][1]
            held[taker], leaf = leaf, held.get(taker, leaf)
    return [options[chain][held[chain]] for chain in range(len(options))]
