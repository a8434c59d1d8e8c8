"""Finds the links that cover an odd number of given edges, without visiting every link."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, chain

from ..limits import Budget
from ..tree import Paths, Tree, packed

Span = tuple[int, int]  # The entries of the sorted ends from a start, and before a stop.


class LinkEnds:
    """The ends of all links, sorted by vertex, so that the ends below an edge make one span."""

    def __init__(self, tree: Tree, paths: Paths) -> None:
        self._tree, self._apex = tree, paths.apex
        at_vertex = [packed(()) for _ in range(tree.size)]
        for link, (u, v, _) in enumerate(paths):
            at_vertex[u].append(link)
            at_vertex[v].append(link)
        # The ends at v are the entries of `_link` from `_start[v]`, and before `_start[v + 1]`.
        self._start = packed(accumulate(map(len, at_vertex), initial=0))
        self._link = packed(())
        for links in at_vertex:
            self._link += links
        self._levels = 1 + (len(self._link) - 1).bit_length()  # Of `_least_apex`.

    @cached_property
    def _least_apex(self) -> list[list[int]]:
        """Entry [level][i] is the least apex of the links in the i-th run of 2**level ends."""
        levels = [list(map(self._apex.__getitem__, self._link))]
        while len(runs := levels[-1]) > 1:
            second_halves = [*runs[1::2], runs[-1]]  # An odd run at the end pairs with itself.
            levels.append(list(map(min, runs[::2], second_halves)))
        return levels

    def odd_links(self, edges: list[int], crossings: int, budget: Budget) -> list[int]:
        """The positions of the links with odd n(l), where `crossings` is the sum of all n(l).

        Either of two ways lists each link a number of times that has the parity of n(l). By side,
        a link is listed once for each of its ends on one side of the cut that the edges make. By
        search, it is listed once for each edge that it covers. Take the quicker.
        """
        below = [self._span_below(edge) for edge in edges]
        side = self._smaller_side(below)
        work_by_side = sum(stop - start for start, stop in side)
        work_by_search = 2 * self._levels * crossings
        budget.spend(min(work_by_side, work_by_search))
        listed: Iterable[Iterable[int]]
        if work_by_side <= work_by_search:
            listed = (self._link[start:stop] for start, stop in side)
        else:
            listed = map(self._links_through, edges, below)
        return [link for link, times in Counter(chain.from_iterable(listed)).items() if times % 2]

    def _span_below(self, edge: int) -> Span:
        return self._start[edge], self._start[self._tree.subtree_end[edge]]

    def _smaller_side(self, below: list[Span]) -> list[Span]:
        """The ends on one side of the cut that the edges make.

        A vertex is on the odd side if it is below an odd number of the edges. Crossing one of the
        edges changes the side, so n(l) is odd just when the link has one end on each side.
        Along the sorted ends, the side changes wherever a span starts or stops. So the gaps between
        those changes are odd and even by turns, and a change at the very start swaps the two.
        """
        changes = sorted(chain.from_iterable(below))
        on_odd_side = sum(changes[1::2]) - sum(changes[::2])
        if 2 * on_odd_side > len(self._link):
            changes = [0, *changes, len(self._link)]
        return list(zip(changes[::2], changes[1::2], strict=True))

    def _links_through(self, edge: int, below: Span) -> list[int]:
        """The links that cover the edge: those with an end below it and their apex above it.

        For an end below the edge, the link's apex and the edge's lower vertex are both on the way
        to the root. So the apex is above the edge just when it comes earlier in preorder.
        Halve the runs level by level, and keep those that meet the span and hold such an apex.
        """
        start, stop = below
        runs = [0]
        for level, least_apex in reversed(list(enumerate(self._least_apex))):
            first, last = start >> level, (stop - 1) >> level
            halves = [i for run in runs for i in (2 * run, 2 * run + 1) if first <= i <= last]
            runs = [i for i in halves if least_apex[i] < edge]
        return [self._link[i] for i in runs]
