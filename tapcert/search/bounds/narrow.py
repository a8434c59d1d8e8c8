"""Decides when to try dynamic programming on the region of the tree that few links cross.

Its work does not depend on how weak the LP is, but it takes as long as several rounds of cuts and
gives a longer proof. So it waits until cuts have left a wide gap, or a whole pass has failed.
"""

from collections.abc import Callable
from fractions import Fraction

from tapcert.lp.covering import Point
from tapcert.search.bounds.cutting_planes import CuttingPlaneLoop
from tapcert.search.incumbent import Incumbent

_SMALLEST_TREE_FOR_EARLY_TRIES = 64
_WIDE_GAP = Fraction(1, 50)
_WIDE_GAP_IN_LINKS = 20
_MOST_LOAD = 12
_MOST_ENTRIES = 2**27
# By the number of the round: the most links through an edge, and the most entries in all tables.
_EARLY_TRIES = {1: (_MOST_LOAD // 2, _MOST_ENTRIES // 16), 3: (_MOST_LOAD, _MOST_ENTRIES)}
_ENTRIES_PER_EDGE_AND_EFFORT = 20
_EFFORT_ON_THE_REST = 8


class NarrowSearch:
    """`search` works on another incumbent, with at most some effort."""

    def __init__(
        self, loop: CuttingPlaneLoop, effort: int, search: Callable[[Incumbent, int], None]
    ) -> None:
        self._loop, self._effort, self._search = loop, effort, search
        self._may_help = True

    def after_round(self, number: int, point: Point) -> None:
        """Where the LP is weak, Gomory cuts soon grow dense. So we cannot wait for the last."""
        is_small = self._loop.incumbent.problem.tree.size < _SMALLEST_TREE_FOR_EARLY_TRIES
        if number in _EARLY_TRIES and not is_small:
            self._try(point, *_EARLY_TRIES[number], self._is_gap_wide)

    def after_cuts(self, point: Point) -> None:
        self.after_round(max(_EARLY_TRIES), point)

    def after_pass(self, point: Point) -> None:
        entries = (
            _ENTRIES_PER_EDGE_AND_EFFORT * self._effort * self._loop.incumbent.problem.tree.size
        )
        self._try(point, _MOST_LOAD, min(entries, _MOST_ENTRIES), lambda: not self._loop.finished)
        self._effort *= 2

    def _is_gap_wide(self) -> bool:
        incumbent = self._loop.incumbent
        if self._loop.finished:
            return False
        share = min(_WIDE_GAP, Fraction(_WIDE_GAP_IN_LINKS, len(incumbent.cover)))
        return incumbent.target - incumbent.bound >= share * incumbent.cost

    def _try(
        self, point: Point, most_load: int, most_entries: int, is_wanted: Callable[[], bool]
    ) -> None:
        if self._may_help and is_wanted():
            from tapcert.search.bounds.clusters.solving import decompose

            found = decompose(self._loop, point, most_load, most_entries)
            if found and is_wanted():
                self._may_help = found.solve(
                    lambda rest: self._search(rest, self._effort * _EFFORT_ON_THE_REST)
                )
