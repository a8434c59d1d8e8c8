"""Rooted trees, and sums over paths that never walk a path."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate

Path = tuple[int, int, int]  # Two ends, and their lowest common ancestor.


class Tree:
    """In preorder from the root 0: edge v is above vertex v, whose subtree is range(v, ends[v])."""

    def __init__(self, parents: list[int]) -> None:
        self.parents, self.size = parents, len(parents)
        self.ends = ends = list(range(1, self.size + 1))
        for v in range(self.size - 1, 0, -1):
            if ends[v] > ends[parents[v]]:
                ends[parents[v]] = ends[v]
        # A chain continues into a child with over half the subtree, so a climb meets few chains.
        self._heads = heads = list(range(self.size))
        for v, parent in enumerate(parents):
            if 2 * (ends[v] - v) > ends[parent] - parent:
                heads[v] = heads[parent]

    def is_above(self, top: int, v: int) -> bool:
        return top <= v < self.ends[top]

    def path(self, first: int, second: int) -> Path:
        u, v, heads = first, second, self._heads
        while heads[u] != heads[v]:
            if heads[u] > heads[v]:
                u = self.parents[heads[u]]
            else:
                v = self.parents[heads[v]]
        return first, second, u if u < v else v

    def loads(self, paths: Iterable[Path]) -> list[int]:
        """For each edge, how many of the paths run through it."""
        marks = [0] * self.size
        for u, v, apex in paths:
            marks[u] += 1
            marks[v] += 1
            marks[apex] -= 2
        before = [0, *accumulate(marks)]
        return [before[end] - before[v] for v, end in enumerate(self.ends)]

    def path_sums(self, values: list[int], paths: Iterable[Path]) -> list[int]:
        """For each path, the sum of its edges' values."""
        above = [0] * self.size
        for v in range(1, self.size):
            above[v] = above[self.parents[v]] + values[v]
        return [above[u] + above[v] - 2 * above[apex] for u, v, apex in paths]

    def contracted(self, kept: list[int]) -> tuple["Tree", Callable[[int], int]]:
        """Contract all but the ascending edges `kept`, which become 1, 2, ..., in time that
        depends on them alone. The function takes an old vertex to its new one.
        """
        parents, stack = [0], [(0, self.size + 1)]
        starts, owners = [0], [0]
        for v in [*kept, self.size]:
            while stack[-1][1] <= v:
                starts.append(stack.pop()[1])
                owners.append(stack[-1][0])
            if v < self.size:
                starts.append(v)
                owners.append(len(parents))
                parents.append(stack[-1][0])
                stack.append((owners[-1], self.ends[v]))
        return Tree(parents), lambda v: owners[bisect_right(starts, v) - 1]
