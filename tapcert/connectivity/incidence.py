"""Which edges or links cross a set of nodes."""

from collections.abc import Sequence

import numpy as np

from tapcert.model.tree import Ints, ints

_GATHERING_COST = 8  # Of a pair that is found from its end, against one in a scan of all.
_SCAN_IS_FREE = 3000


class Incidence:
    """Looks at the pairs at the set's nodes, or at all pairs where that is quicker."""

    def __init__(self, size: int, pairs: Ints) -> None:
        self._first, self._second = np.ascontiguousarray(pairs.T)
        ends = np.argsort(pairs.ravel(), kind="stable")
        self._pair_at, self._far_end = ends // 2, pairs.ravel()[ends ^ 1]
        self._degree = np.bincount(pairs.ravel(), minlength=size)
        self._stop = np.cumsum(self._degree)
        self._inside = np.zeros(size, bool)

    def across(self, side: Sequence[int] | Ints) -> Ints:
        """The indices of the pairs with one end among these nodes, in ascending order."""
        nodes, inside, pairs = ints(side), self._inside, len(self._first)
        inside[nodes] = True
        degrees = self._degree[nodes]
        if pairs < _SCAN_IS_FREE or pairs < _GATHERING_COST * (total := int(degrees.sum())):
            crossing = np.flatnonzero(inside[self._first] != inside[self._second])
        else:
            ends = (self._stop[nodes] - degrees.cumsum()).repeat(degrees) + np.arange(total)
            crossing = np.sort(self._pair_at[ends[~inside[self._far_end[ends]]]])
        inside[nodes] = False
        return crossing
