"""C(i, R): the cheapest in-links that complete a set R of cross-links to a local solution.

By shadow-minimality, no link of C may pass through the edge above an end of R. So C splits into
independent covers: one for the edges below each end, and one for the edges that are neither above
nor below any end.
"""

from collections.abc import Iterable, Sequence
from functools import cache

from tapcert.errors import LimitError
from tapcert.model.deadline import Deadline
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.shadows import Shadow, shadow_of

EdgeSet = int  # Bit i stands for the edge top + i.

_MAX_STEPS = 2_000_000
# This bounds the memory for all sets of edges, which is quadratic in the size of a deep subtree.
_MAX_BITS = 6 * 10**9


class TooManyStatesError(LimitError):
    """The subset dynamic program has outgrown its budget."""

    def __init__(self, instance: WideInstance, top: int) -> None:
        leaves = sum(not instance.tree.children[v] for v in instance.subtree(top))
        super().__init__(
            f"a principal subtree of width {leaves} with {len(instance.subtree(top)):,} bridges "
            "has too many local solutions"
        )


class Completions:
    """Finds cheapest covers of sets of edges in one principal subtree.

    It uses dynamic programming over the sets, and always breaks ties in the same way.
    """

    def __init__(self, instance: WideInstance, top: int, deadline: Deadline) -> None:
        self._instance, self._top, self._deadline = instance, top, deadline
        self._subtree = instance.subtree(top)
        self._best: dict[EdgeSet, tuple[int, int]] = {0: (0, -1)}  # The cost, and a first link.
        self._steps = self._bits = 0
        self._spend(0, len(self._subtree) ** 2 // 2)
        self._above = {0: 0}
        for v in self._subtree:
            self._above[v] = self._above[instance.tree.parents[v]] | 1 << v - top
        self._links_over = cache(instance.links_over)

    def below(self, v: int) -> EdgeSet:
        return (1 << self._instance.tree.ends[v] - v - 1) - 1 << v + 1 - self._top

    def beside(self, ends: Iterable[int]) -> EdgeSet:
        """The edges that are neither above nor below any of `ends`."""
        edges = (1 << len(self._subtree)) - 1
        for end in ends:
            edges &= ~(self._above[end] | self.below(end))
        return edges

    def complete(self, ends: Sequence[int]) -> list[Shadow]:
        """C(i, R), given R's ends in the subtree."""
        parts = [self.beside(ends), *map(self.below, ends)]
        return [shadow for part in parts for shadow in self.cover(part)]

    def cover(self, edges: EdgeSet) -> list[Shadow]:
        self._deadline.check()
        self._solve(edges)
        links, left = [], edges
        while left:
            links.append(self._best[left][1])
            left &= ~self._path(links[-1])
        return self._shortened(links, edges)

    def _spend(self, steps: int, bits: int) -> None:
        self._deadline.check()
        self._steps += steps
        self._bits += bits
        size = len(self._instance.problem.costs) + len(self._subtree)
        if self._steps > _MAX_STEPS + 10 * size or self._bits > _MAX_BITS:
            raise TooManyStatesError(self._instance, self._top)

    def _path(self, link: int) -> EdgeSet:
        u, v = self._instance.problem.pairs[link]
        return self._above.get(u, 0) ^ self._above.get(v, 0)

    def _solve(self, target: EdgeSet) -> None:
        costs, best = self._instance.problem.costs, self._best
        stack: list[tuple[EdgeSet, list[tuple[int, EdgeSet]]]] = [(target, [])]
        while stack:
            edges, choices = stack.pop()
            if choices:
                best[edges] = min((costs[link] + best[left][0], link) for link, left in choices)
            elif edges not in best:
                choices = self._choices(edges)
                stack += [(edges, choices), *((left, []) for _, left in choices)]

    def _choices(self, edges: EdgeSet) -> list[tuple[int, EdgeSet]]:
        """List the undominated links over the last edge, each with the edges left uncovered."""
        costs = self._instance.problem.costs
        links = self._links_over(self._top + edges.bit_length() - 1)
        self._spend(len(links), len(links) * edges.bit_length())
        options = [(link, edges & ~self._path(link)) for link in links]
        options.sort(key=lambda option: (costs[option[0]], option[1].bit_count()))
        choices: list[tuple[int, EdgeSet]] = []
        for link, left in options:
            if all(earlier & ~left for _, earlier in choices):
                choices.append((link, left))
        return choices

    def _shortened(self, links: list[int], edges: EdgeSet) -> list[Shadow]:
        """Shorten each link to its least shadow that still has the edges that only it covers."""
        later = [0]
        for link in reversed(links):
            later.append(later[-1] | self._path(link))
        later.pop()
        shadows = []
        for link in links:
            if own := self._path(link) & edges & ~later.pop():
                u, v = self._span(own)
                shadows.append((u, v))
                edges &= ~(self._above[u] ^ self._above[v])
        return shadows

    def _span(self, edges: EdgeSet) -> Shadow:
        """The shortest path through edges that lie on one path."""
        last = self._top + edges.bit_length() - 1
        if other_branch := edges & ~self._above[last]:
            return shadow_of(self._top + other_branch.bit_length() - 1, last)
        highest = self._top + (edges & -edges).bit_length() - 1
        return self._instance.tree.parents[highest], last
