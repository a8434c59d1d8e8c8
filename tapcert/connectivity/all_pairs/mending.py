"""Makes a plan of any pairing of the ends, by random exchanges, and by more links if those fail."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import count
from random import Random

import numpy as np

from tapcert.connectivity.all_pairs.loops import NO_SET
from tapcert.connectivity.all_pairs.pairing import Pair, Pairing, pair_keys
from tapcert.connectivity.flows.graph import weak_cuts
from tapcert.connectivity.reach import smaller_side
from tapcert.model.deadline import Deadline
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Mask

_MOST_SWEEPS_WITH_EXCHANGES = 50
# The exchanges tried for one fault. Each failure halves them, so hopeless faults take little time.
_TRIES_PER_ITEM, _MOST_TRIES, _LEAST_TRIES = 25, 40_000, 50


class Parallels(Enum):
    """What becomes of links that are parallel to an edge."""

    ALLOWED = auto()
    AVOIDED = auto()
    BARRED = auto()


def mended(
    graph: Multigraph,
    tight_set: Ints,
    links: Ints,
    parallels: Parallels,
    seed: int,
    deadline: Deadline,
) -> Ints:
    """A plan, whatever the deadline. The network must have more nodes than its connectivity."""
    pairing = Pairing(graph, tight_set, links)
    mender = _Mender(graph, pairing, parallels, Random(seed))
    for sweeps in count():
        if sweeps == 0 or (sweeps < _MOST_SWEEPS_WITH_EXCHANGES and not deadline.expired):
            mender.lift_cuts_by_exchanges()
            mender.replace_faulty_links()
        mender.lift_cuts_by_new_links()
        found = weak_cuts(graph.size, pairing.with_edges(), graph.connectivity, seed + sweeps)
        if not found.cuts:
            break
        for cut, crossing in zip(found.cuts, found.capacities, strict=True):
            pairing.add_cut(smaller_side(graph.size, cut), crossing)
    return pairing.links()


class _Mender:
    def __init__(
        self, graph: Multigraph, pairing: Pairing, parallels: Parallels, random: Random
    ) -> None:
        self._size, self._pairing, self._random = graph.size, pairing, random
        self._parallels = parallels
        unwanted = graph.edges[:0] if parallels is Parallels.ALLOWED else graph.edges
        self._unwanted_keys = pair_keys(graph.size, unwanted)
        self._unwanted = set(self._unwanted_keys.tolist())
        self._tries = min(_MOST_TRIES, _TRIES_PER_ITEM * (graph.size + len(pairing.ends)))

    def lift_cuts_by_exchanges(self) -> None:
        pairing = self._pairing
        for cut in pairing.weak_cuts():
            while pairing.surplus[cut] < 0:
                if not any(map(pairing.exchange, self._exchanges_across(pairing.side(cut)))):
                    self._lose_patience()
                    break

    def lift_cuts_by_new_links(self) -> None:
        pairing = self._pairing
        for cut in pairing.weak_cuts():
            new_pairs = self._new_pairs_across(pairing.side(cut))
            while pairing.surplus[cut] < 0:
                pairing.add(next(new_pairs))

    def replace_faulty_links(self) -> None:
        """Loops, repeats and barred pairs are removed if they cannot be replaced."""
        pairing, links = self._pairing, self._pairing.links()
        keys = pair_keys(self._size, links)
        _, inverse, copies = np.unique(keys, return_inverse=True, return_counts=True)
        is_faulty = (copies[inverse] > 1) | (links[:, 0] == links[:, 1])
        is_faulty |= np.isin(keys, self._unwanted_keys)
        for index in np.flatnonzero(is_faulty)[::-1].tolist():
            if not self._replace(index):
                self._lose_patience()
                if not self._is_allowed(*pairing.link(index), copies=1):
                    pairing.remove(index)

    def _replace(self, index: int) -> bool:
        """Move one end, or swap it with another link's. The fault may pass on to a new pair."""
        pairing, random = self._pairing, self._random
        ends = pairing.ends
        for _ in range(self._tries):
            end = 2 * index + random.getrandbits(1)
            u, v = ends[end], ends[end ^ 1]
            if self._is_wanted(u, v, copies=1):
                return True
            if pairing.surplus[v] > 0 and random.getrandbits(1):
                a = random.choice(pairing.places_for_end(v))
                if self._is_wanted(u, a):
                    pairing.exchange({index: (u, a)})
                continue
            other = random.randrange(len(ends))
            a, b = ends[other], ends[other ^ 1]
            if self._is_wanted(u, a) and (
                not self._is_allowed(u, v, copies=1)
                or (self._is_allowed(v, b) and pairing.key(v, b) != pairing.key(u, a))
            ):
                pairing.exchange({other // 2: (u, a), index: (v, b)})
        return self._is_wanted(*pairing.link(index), copies=1)

    def _exchanges_across(self, side: Mask) -> Iterator[dict[int, Pair]]:
        """Swaps of a link inside with one outside, and moves of one end to the other side."""
        pairing, random = self._pairing, self._random
        ends, links = pairing.ends, pairing.links()
        ends_inside = np.repeat(side[links[:, 0]].astype(np.int8) + side[links[:, 1]], 2)
        inside, outside = np.flatnonzero(ends_inside == 2), np.flatnonzero(ends_inside == 0)
        movable = None
        for attempt in range(self._tries):
            if len(inside) and len(outside) and attempt % 4 < 3:
                first = int(inside[random.randrange(len(inside))])
                second = int(outside[random.randrange(len(outside))])
                yield {
                    first // 2: (ends[first], ends[second]),
                    second // 2: (ends[first ^ 1], ends[second ^ 1]),
                }
                continue
            if movable is None:
                movable = np.flatnonzero((ends_inside != 1) & self._may_cross(side)[links.ravel()])
                sides = np.flatnonzero(~side), np.flatnonzero(side)
            if len(movable):
                end = int(movable[random.randrange(len(movable))])
                places, across = pairing.places_for_end(ends[end]), sides[not side[ends[end]]]
                fewer = places if len(places) < len(across) else across
                place = int(fewer[random.randrange(len(fewer))])
                if side[place] != side[ends[end]]:
                    yield {end // 2: (place, ends[end ^ 1])}

    def _may_cross(self, side: Mask) -> Mask:
        """The nodes that can pass an end to the other side, and leave their own sets enough."""
        tight_set, size = self._pairing.tight_set, self._size
        has_surplus = np.array(self._pairing.surplus) > 0
        is_split = np.isin(tight_set, tight_set[side]) & np.isin(tight_set, tight_set[~side])
        is_free = (tight_set == NO_SET) | has_surplus[size + tight_set]
        may_cross: Mask = has_surplus[:size] & (is_split | is_free)
        return may_cross

    def _new_pairs_across(self, side: Mask) -> Iterator[Pair]:
        """Every allowed pair, round by round, so that they spread over both sides."""
        inside, outside = np.flatnonzero(side).tolist(), np.flatnonzero(~side).tolist()
        self._random.shuffle(inside)
        start = self._random.randrange(len(outside))
        for shift in range(start, start + len(outside)):
            for position, u in enumerate(inside):
                v = outside[(shift + position) % len(outside)]
                if self._is_allowed(u, v):
                    yield u, v

    def _is_allowed(self, u: int, v: int, copies: int = 0) -> bool:
        """`copies` is 1 for a pair that is a link already."""
        if self._parallels is Parallels.BARRED:
            return self._is_wanted(u, v, copies)
        return u != v and self._pairing.copies(u, v) == copies

    def _is_wanted(self, u: int, v: int, copies: int = 0) -> bool:
        is_new = u != v and self._pairing.copies(u, v) == copies
        return is_new and self._pairing.key(u, v) not in self._unwanted

    def _lose_patience(self) -> None:
        self._tries = max(_LEAST_TRIES, self._tries // 2)
