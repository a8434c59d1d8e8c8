"""Packs sets of nodes into few trees, in the form that a certificate has."""

from collections.abc import Sequence

import numpy as np

from tapcert.model.tree import Ints
from tapcert.proof.connectivity import Outline


class _Nest:
    """Sets that are nested or disjoint. They are added largest first."""

    def __init__(self, size: int) -> None:
        self._innermost = np.full(size, -1, np.int32)
        self._children: dict[int, list[int]] = {-1: []}

    def add(self, index: int, nodes: Ints) -> bool:
        """Take the set unless it crosses an earlier one."""
        around = self._innermost[nodes]
        if (around != around[0]).any():
            return False
        self._children[int(around[0])].append(index)
        self._children[index] = []
        self._innermost[nodes] = index
        return True

    def in_preorder(self) -> tuple[list[int], Outline]:
        own: dict[int, list[int]] = {index: [] for index in self._children}
        listed = np.flatnonzero(self._innermost >= 0)
        for node, index in zip(listed.tolist(), self._innermost[listed].tolist(), strict=True):
            own[index].append(node)
        indices, outline = [], []
        stack = [(1, index) for index in self._children[-1]]
        while stack:
            depth, index = stack.pop()
            indices.append(index)
            outline.append((depth, own[index]))
            stack += ((depth + 1, child) for child in self._children[index])
        return indices, outline


def packed(size: int, sets: Sequence[Ints]) -> tuple[list[Outline], list[int]]:
    """The trees, and the number that each of the sets has in them. No set is empty."""
    nests: list[_Nest] = []
    for index in sorted(range(len(sets)), key=lambda index: -len(sets[index])):
        if not any(nest.add(index, sets[index]) for nest in nests):
            nests.append(_Nest(size))
            nests[-1].add(index, sets[index])
    order, trees = [], []
    for nest in nests:
        indices, outline = nest.in_preorder()
        order += indices
        trees.append(outline)
    return trees, np.argsort(order).tolist()
