"""Rooted trees, and sums over paths that never walk a path."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate

Path = tuple[int, int, int]  # Two ends, and their apex: the lowest common ancestor.

_PAIRS_PER_PATH = 16


def packed(numbers: Iterable[int]) -> "array[int]":
    """Vertices or indices side by side in memory, where a list would point all over it."""
    return array("I", numbers)


class Paths:
    """A list of paths, held as three columns."""

    def __init__(self, first: Iterable[int], second: Iterable[int], apex: Iterable[int]) -> None:
        self.first, self.second, self.apex = packed(first), packed(second), packed(apex)

    def __len__(self) -> int:
        return len(self.apex)

    def __getitem__(self, index: int) -> Path:
        return self.first[index], self.second[index], self.apex[index]

    def __iter__(self) -> Iterator[Path]:
        return zip(self.first, self.second, self.apex, strict=True)

    def at(self, indices: Sequence[int]) -> "Paths":
        columns = self.first, self.second, self.apex
        return Paths(*(map(column.__getitem__, indices) for column in columns))

    def in_blocks(self, block: Callable[[int], int]) -> "Paths":
        """The same paths in a contracted tree."""
        return Paths(map(block, self.first), map(block, self.second), map(block, self.apex))


class Tree:
    """The vertices are numbered in preorder from the root 0, which is its own parent.

    So the subtree of v is `range(v, subtree_end[v])`. Edge v joins v to its parent. There is no
    edge 0, and lists by edge have an unused first entry.
    """

    def __init__(self, parents: list[int]) -> None:
        self.parents, self.size = parents, len(parents)
        self.subtree_end = end = list(range(1, self.size + 1))
        for v in range(self.size - 1, 0, -1):
            if end[v] > end[parents[v]]:
                end[parents[v]] = end[v]
        # A heavy path goes on into the child that has over half of the subtree, if there is one.
        # The way from a vertex to the root then meets at most log2(size) + 1 heavy paths.
        self._heavy_top = top = packed(range(self.size))
        for v, parent in enumerate(parents):
            if 2 * (end[v] - v) > end[parent] - parent:
                top[v] = top[parent]
        self._above_heavy_top = packed(map(parents.__getitem__, top))

    def is_above(self, ancestor: int, v: int) -> bool:
        """A vertex counts as above itself."""
        return ancestor <= v < self.subtree_end[ancestor]

    def apex(self, u: int, v: int) -> int:
        """Climb until both ends are on one heavy path, where the higher one is the apex.

        Let u come first in preorder. An ancestor of v is above u too just when it comes no later
        than u. So v climbs to the first heavy path whose top is above both, and u then joins it.
        """
        top, above_top = self._heavy_top, self._above_heavy_top
        if u > v:
            u, v = v, u
        while (shared_top := top[v]) > u:
            v = above_top[v]
        while top[u] > shared_top:
            u = above_top[u]
        return u if u < v else v

    def path(self, first: int, second: int) -> Path:
        return first, second, self.apex(first, second)

    def paths(self, first: Sequence[int], second: Sequence[int]) -> Paths:
        if self.size**2 > _PAIRS_PER_PATH * len(first):
            return Paths(first, second, map(self.apex, first, second))
        # So many paths pay for a table of every apex. The apex of v and w is v if w is in the
        # subtree of v, and otherwise that of v's parent and w.
        table = [packed([0]) * self.size]
        for v, end in enumerate(self.subtree_end[1:], 1):
            table.append(table[self.parents[v]][:])
            table[v][v:end] = packed([v]) * (end - v)
        return Paths(first, second, [table[u][v] for u, v in zip(first, second, strict=True)])

    def loads(self, paths: Iterable[Path]) -> list[int]:
        """For each edge, how many of the paths run through it.

        A path marks its ends with 1 and its apex with -2. Over the subtree below an edge, these
        marks sum to 1 if it holds exactly one end, and to 0 if it holds both or neither.
        """
        marks = [0] * self.size
        for u, v, apex in paths:
            marks[u] += 1
            marks[v] += 1
            marks[apex] -= 2
        before = [0, *accumulate(marks)]
        return [before[end] - before[v] for v, end in enumerate(self.subtree_end)]

    def path_sums(self, values: list[int], paths: Iterable[Path]) -> list[int]:
        """For each path, the sum of the values of its edges."""
        from_root = [0] * self.size
        for v in range(1, self.size):
            from_root[v] = from_root[self.parents[v]] + values[v]
        sums: Sequence[int] = from_root
        with suppress(OverflowError):  # Sums past 64 bits stay in the list.
            sums = array("q", from_root)
        return [sums[u] + sums[v] - 2 * sums[apex] for u, v, apex in paths]

    def leaves(self) -> list[int]:
        """The vertices of degree 1, which may include the root."""
        degrees = [0] + [1] * (self.size - 1)
        for parent in self.parents[1:]:
            degrees[parent] += 1
        return [v for v, degree in enumerate(degrees) if degree == 1]

    def contracted(self, kept: list[int]) -> tuple["Tree", Callable[[int], int]]:
        """Contract all edges but those of the ascending list `kept`, which become 1, 2, and so on.

        Return the new tree, and a function from each old vertex to its block: the new vertex
        below the lowest kept edge above it. Contracting keeps a path's upward and downward halves,
        so the block of its apex is the new path's apex.

        The time depends on `kept` alone. The old vertices fall into runs of consecutive numbers
        that share a block, and a run starts only where the subtree of a kept edge starts or ends.
        """
        parents = [0]
        run_starts, run_blocks = [0], [0]
        entered = [(0, self.size + 1)]  # The blocks above the current vertex, with their ends.

        def leave_subtrees_before(v: int) -> None:
            while entered[-1][1] <= v:
                run_starts.append(entered.pop()[1])
                run_blocks.append(entered[-1][0])

        for block, v in enumerate(kept, 1):
            leave_subtrees_before(v)
            parents.append(entered[-1][0])
            entered.append((block, self.subtree_end[v]))
            run_starts.append(v)
            run_blocks.append(block)
        leave_subtrees_before(self.size)
        return Tree(parents), lambda v: run_blocks[bisect_right(run_starts, v) - 1]
