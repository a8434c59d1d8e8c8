"""A rooted problem as the paper sees it: principal subtrees, and every shadow as a link."""

from collections.abc import Iterable
from enum import Enum
from functools import cached_property

import numpy as np

from tapcert.model.problem import Problem
from tapcert.model.tree import Mask, ints
from tapcert.rewiring.ratios import CostGroups
from tapcert.rewiring.shadows import Shadow, end_edges, shadow_of, shadows_of


class Kind(Enum):
    """Four disjoint classes of links (Sections 2 and 2.2).

    The paper's in-links are the first two classes, and its cross-links are the last two. A
    cross-link is critical if neither of its ends has degree 2.
    """

    UP = "up"
    IN_NOT_UP = "in, not up"
    CRITICAL = "critical"
    NON_CRITICAL = "non-critical"


IN = (Kind.UP, Kind.IN_NOT_UP)
CROSS = (Kind.CRITICAL, Kind.NON_CRITICAL)


class WideInstance:
    """A rooted problem, made shadow-complete as in Section 2.

    A principal subtree is identified by its top, which is a child of the root. A shadow costs as
    much as the cheapest link whose path contains it, even when it is a given link itself. Shadows
    are found on demand, since a long link has quadratically many.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.tree = tree = problem.tree
        self.tops = tree.children[0]
        self.top_of = [0, *(top for top in self.tops for _ in self.subtree(top))]
        self.critical = frozenset(v for v in tree.edges if len(tree.children[v]) != 1)
        self.groups = CostGroups(problem.costs)
        self._cheapest_first = ints(
            sorted(range(len(problem.costs)), key=problem.costs.__getitem__)
        )
        self._first = problem.first[self._cheapest_first]
        self._second = problem.second[self._cheapest_first]
        self._sources: dict[Shadow, int] = {}

    def subtree(self, top: int) -> range:
        """The vertices at and below `top`, which also number the edges above them."""
        return range(top, self.tree.ends[top])

    def is_cross(self, shadow: Shadow) -> bool:
        u, v = shadow
        return u != 0 and self.top_of[u] != self.top_of[v]

    def kind(self, shadow: Shadow) -> Kind:
        if self.is_cross(shadow):
            return Kind.CRITICAL if self.critical.issuperset(shadow) else Kind.NON_CRITICAL
        return Kind.UP if self.tree.is_above(*shadow) else Kind.IN_NOT_UP

    def near_and_far(self, top: int, shadow: Shadow) -> tuple[int, int]:
        """The ends of a cross-link, first the one under `top`."""
        u, v = shadow
        return (u, v) if self.top_of[u] == top else (v, u)

    def source(self, shadow: Shadow) -> int:
        """The cheapest of the problem's links whose path contains the shadow's path."""
        if shadow not in self._sources:
            first, last = end_edges(self.tree, shadow)
            holding = np.flatnonzero(self._crossing(first) & self._crossing(last))
            self._sources[shadow] = int(self._cheapest_first[holding[0]])
        return self._sources[shadow]

    def price(self, shadow: Shadow) -> int:
        return self.problem.costs[self.source(shadow)]

    def group(self, shadow: Shadow) -> int:
        return self.groups.of(self.price(shadow))

    def cost(self, shadows: Iterable[Shadow]) -> int:
        return sum(map(self.price, shadows))

    def links_over(self, edge: int) -> list[int]:
        """The problem's links that cover an edge, cheapest first."""
        links: list[int] = self._cheapest_first[self._crossing(edge)].tolist()
        return links

    @cached_property
    def cross_shadows(self) -> list[Shadow]:
        pairs = self.problem.pairs
        links = ((link, shadow_of(*pairs[link])) for link in self._cheapest_first.tolist())
        sources = shadows_of(self.tree, links, self.is_cross)
        self._sources.update(sources)
        return sorted(sources)

    @cached_property
    def cross_shadows_at(self) -> dict[int, list[Shadow]]:
        """The cross-links with an end in each principal subtree."""
        touching: dict[int, list[Shadow]] = {top: [] for top in self.tops}
        for shadow in self.cross_shadows:
            for end in shadow:
                touching[self.top_of[end]].append(shadow)
        return touching

    def in_shadows(self, top: int) -> list[Shadow]:
        inside = self.subtree(top)
        clipped = (
            (link, shadow_of(u * (u in inside), v * (v in inside)))
            for link, (u, v) in enumerate(self.problem.pairs)
        )
        return sorted(shadows_of(self.tree, clipped, lambda _: True))

    def _crossing(self, edge: int) -> Mask:
        end, first, second = self.tree.ends[edge], self._first, self._second
        crossing: Mask = ((edge <= first) & (first < end)) != ((edge <= second) & (second < end))
        return crossing
