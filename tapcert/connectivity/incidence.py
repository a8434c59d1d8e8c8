"""Which edges or links cross a set of nodes."""

import numpy as np

from tapcert.model.tree import Ints


class Incidence:
    """Finds the pairs across a set of nodes in the time that it takes to pass those at the set."""

    def __init__(self, size: int, pairs: Ints) -> None:
        tails = pairs.ravel()
        ends = np.argsort(tails, kind="stable")
        self._starts = [0, *np.cumsum(np.bincount(tails, minlength=size)).tolist()]
        self._heads, self._pairs = tails[ends ^ 1].data, (ends // 2).data

    def across(self, nodes: list[int]) -> list[int]:
        inside, starts = set(nodes), self._starts
        ends = (end for node in nodes for end in range(starts[node], starts[node + 1]))
        return sorted(self._pairs[end] for end in ends if self._heads[end] not in inside)
