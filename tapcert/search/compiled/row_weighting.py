"""The steps of row-weighting local search, on paths that are never listed.

The search holds a set of links that is cheaper than the best cover, and so misses some edges. A
step drops the link whose *loss*, the weight of the edges that only it covers, is least for its
cost. It then covers a random missed edge by the link that gains most weight for its cost. Each
edge that is still missed grows heavier, which drives the search out of a local optimum.

Vertices are numbered so that a path is a few *runs* of consecutive edges. The edges are grouped in
blocks of about the square root of their number. A run passes a whole block in one operation,
unless it changes which of the block's edges are missed, or covered only once.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapcert.search.compiled.compiling import subroutine

Records = NDArray[Any]


def _fields(names: str, **others: type) -> np.dtype[Any]:
    return np.dtype([*((name, np.int32) for name in names.split()), *others.items()], align=True)


# `top` is the first edge of its heavy path, and `above` the vertex above that. `owners` adds up
# the numbers of the `load` links through it, so it names the link if there is only one. `slot` is
# its place in `missed`, or -1. The ends below it are `end_links[ends_start:ends_stop]`.
EDGE = _fields("top above load slot ends_start ends_stop", owners=np.int64, weight=np.int64)
# `load` and `owners` count for each of its edges, whose loads are all `least` or more.
BLOCK = _fields("load least", owners=np.int64, missed_weight=np.int64)
# `slot` is its place in `heap`, or -1. `moved` is the step that last took or dropped it.
LINK = _fields(
    "first second apex slot",
    cost=np.int64,
    loss=np.int64,
    moved=np.int64,
    thrift=np.float64,
    in_best=np.bool_,
    in_journal=np.bool_,
)
# The first three count the entries in use of those arrays.
TOTALS = _fields(
    "heap missed journal block_bits",
    cost=np.int64,
    best_cost=np.int64,
    least_cost=np.int64,
    step=np.int64,
    work=np.int64,
    random=np.int64,
)

RANDOM_MODULUS, _RANDOM_FACTOR = 2**31 - 1, 48271  # Lehmer's generator.
_MOST_CANDIDATES = 50
_TENURE = 3


class State(NamedTuple):
    totals: Records
    edges: Records
    blocks: Records
    links: Records
    heap: NDArray[np.int32]  # The links taken, with the next to drop first.
    missed: NDArray[np.int32]
    journal: NDArray[np.int32]  # The links that have moved since the best cover.
    end_links: NDArray[np.int32]  # The link of each end, in the order of the ends' vertices.
    least_apex: NDArray[np.int32]  # A segment tree over those links' apexes.
    runs: NDArray[np.int32]  # Room for the start and stop of each run of one path.


def take_steps(state: State, work: int) -> None:
    """Go on until `work` edges and blocks have been visited."""
    totals = state.totals[0]
    totals.work = 0
    while totals.work < work:
        totals.step += 1
        totals.work += 1 + totals.missed
        link = _link_to_drop(state)
        while link >= 0:
            _move(state, link)
            link = _link_to_take(state)
        if totals.missed == 0 and totals.cost < totals.best_cost:
            _keep_as_best(state)
        for slot in range(totals.missed):
            edge = state.missed[slot]
            state.edges[edge].weight += 1
            state.blocks[edge >> totals.block_bits].missed_weight += 1


@subroutine
def _link_to_drop(state: State) -> int:
    """The first link of the heap that was not taken a moment ago."""
    totals, heap = state.totals[0], state.heap
    if totals.heap == 0:
        return _link_to_take(state)
    link = -1
    for slot in range(min(totals.heap, 7)):
        is_settled = state.links[heap[slot]].moved < totals.step - 1
        if is_settled and (link < 0 or _goes_before(state.links, heap[slot], link)):
            link = heap[slot]
            if slot == 0:
                break
    return heap[0] if link < 0 else link


@subroutine
def _link_to_take(state: State) -> int:
    """The best link through a random missed edge, or -1 if the set cannot afford it."""
    totals, links = state.totals[0], state.links
    if totals.missed == 0 or totals.cost + totals.least_cost >= totals.best_cost:
        return -1
    edge = state.missed[_random_below(state, totals.missed)]
    start, stop = state.edges[edge].ends_start, state.edges[edge].ends_stop
    recent = totals.step - _random_below(state, _TENURE)
    best, best_score, first_end = -1, -1.0, -1
    end = start + _random_below(state, stop - start)
    for _ in range(_MOST_CANDIDATES):
        end = _next_end(state, edge, end)
        if end >= stop:
            end = start
            continue
        if end == first_end:
            break
        if first_end < 0:
            first_end = end
        link = state.end_links[end]
        score = 0.0 if links[link].moved >= recent else _gain(state, link) * links[link].thrift
        if score > best_score or (score == best_score and links[link].moved < links[best].moved):
            best, best_score = link, score
        end += 1
    return best if totals.cost + links[best].cost < totals.best_cost else -1


@subroutine
def _next_end(state: State, edge: int, end: int) -> int:
    """The first end from `end` on whose link has its apex above the edge, or one past them all."""
    least_apex = state.least_apex
    leaves = len(least_apex) // 2
    node = leaves + end
    while least_apex[node] >= edge:
        node = (node + 1) >> 1 if node & 1 else node + 1
    while node < leaves:
        node = 2 * node + (least_apex[2 * node] >= edge)
    return node - leaves


@subroutine
def _find_runs(state: State, link: int) -> int:
    """Fill `state.runs` with the link's path, and return how many entries that takes."""
    own, count = state.links[link], 0
    for vertex in (own.first, own.second):
        while vertex > own.apex:
            edge = state.edges[vertex]
            state.runs[count], state.runs[count + 1] = max(edge.top, own.apex + 1), vertex + 1
            vertex, count = edge.above, count + 2
    return count


@subroutine
def _gain(state: State, link: int) -> int:
    """The weight of the missed edges on the link's path."""
    totals, gain = state.totals[0], 0
    bits = totals.block_bits
    for run in range(0, _find_runs(state, link), 2):
        start, run_stop = state.runs[run], state.runs[run + 1]
        while start < run_stop:
            block, stop = state.blocks[start >> bits], min(run_stop, (start >> bits) + 1 << bits)
            totals.work += 1
            if stop - start == 1 << bits:
                gain += block.missed_weight
            elif block.missed_weight:
                totals.work += stop - start
                for edge in range(start, stop):
                    gain += state.edges[edge].weight if state.edges[edge].slot >= 0 else 0
            start = stop
    return gain


@subroutine
def _move(state: State, link: int) -> None:
    """Take the link, or drop it if it is taken."""
    totals, own = state.totals[0], state.links[link]
    sign, bits = 1 if own.slot < 0 else -1, totals.block_bits
    if not own.in_journal:
        own.in_journal, state.journal[totals.journal] = True, link
        totals.journal += 1
    if sign < 0:
        totals.heap -= 1
        _sift(state, state.heap[totals.heap], own.slot)
    own.slot, own.moved, own.loss = -1, totals.step, 0
    totals.cost += sign * own.cost
    for run in range(0, _find_runs(state, link), 2):
        start, run_stop = state.runs[run], state.runs[run + 1]
        while start < run_stop:
            block, stop = state.blocks[start >> bits], min(run_stop, (start >> bits) + 1 << bits)
            is_whole = stop - start == 1 << bits
            totals.work += 1
            if is_whole and min(block.least, block.least + sign) >= 2:
                block.load += sign
                block.least += sign
                block.owners += sign * link
            else:
                totals.work += stop - start
                block.least = len(state.links) if is_whole else block.least
                for edge in range(start, stop):
                    block.least = min(block.least, _change_load(state, edge, link, sign))
            start = stop
    if sign > 0:
        totals.heap += 1
        _sift(state, link, totals.heap - 1)


@subroutine
def _change_load(state: State, edge: int, link: int, sign: int) -> int:
    """Add the link to those through the edge, or subtract it. Return the new load."""
    totals, own = state.totals[0], state.edges[edge]
    block = state.blocks[edge >> totals.block_bits]
    others = own.load + block.load - (sign < 0)
    other = own.owners + block.owners - link * (sign < 0)
    own.load += sign
    own.owners += sign * link
    if others == 1:
        state.links[other].loss -= sign * own.weight
        _sift(state, other, state.links[other].slot)
    elif others == 0:
        block.missed_weight -= sign * own.weight
        if sign > 0:
            state.links[link].loss += own.weight
            totals.missed -= 1
            last = state.missed[own.slot] = state.missed[totals.missed]
            state.edges[last].slot = own.slot
            own.slot = -1
        else:
            own.slot, state.missed[totals.missed] = totals.missed, edge
            totals.missed += 1
    return int(others + (sign > 0))


@subroutine
def _sift(state: State, link: int, slot: int) -> None:
    """Put the link in the heap, as near to the slot as the order allows."""
    heap, links, size = state.heap, state.links, state.totals[0].heap
    while slot < size:
        near = (slot - 1) >> 1
        if slot == 0 or not _goes_before(links, link, heap[near]):
            near = 2 * slot + 1
            near += near + 1 < size and _goes_before(links, heap[near + 1], heap[near])
            if near >= size or not _goes_before(links, heap[near], link):
                break
        heap[slot], links[heap[near]].slot = heap[near], slot
        heap[near], slot = link, near
    heap[slot], links[link].slot = link, slot


@subroutine
def _goes_before(links: Records, link: int, other: int) -> bool:
    """The least loss for its cost goes first, and among equals the one taken longest ago."""
    own, rival = links[link].loss * links[link].thrift, links[other].loss * links[other].thrift
    return bool(own < rival or (own == rival and links[link].moved < links[other].moved))


@subroutine
def _keep_as_best(state: State) -> None:
    totals = state.totals[0]
    for entry in range(totals.journal):
        link = state.links[state.journal[entry]]
        link.in_best, link.in_journal = link.slot >= 0, False
    totals.best_cost, totals.journal = totals.cost, 0


@subroutine
def _random_below(state: State, bound: int) -> int:
    totals = state.totals[0]
    totals.random = totals.random * _RANDOM_FACTOR % RANDOM_MODULUS
    return int(totals.random * bound >> 31)
