"""The rows that a proof combines, written out over the links of one scope."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import chain
from types import SimpleNamespace as Record

from .tree import Path, Tree
from .verdict import require

# Doubled, to stay in integers: edges that each add 1 to every link through them, further
# (link position, coefficient) terms, and the right-hand side.
Row = tuple[list[int], list[tuple[int, int]], int]


class Scope:
    """What steps may speak of: the whole instance, or the bridges and links of one lemma.

    Link i weighs `weights[i] * grain`, where the weights are coprime integers.
    """

    def __init__(
        self, tree: Tree, edge_of: dict[int, int], paths: dict[int, Path], weights: list[int]
    ) -> None:
        self.tree, self._edge_of, self.paths = tree, edge_of, list(paths.values())
        self._position = {link: position for position, link in enumerate(paths)}
        divisor = math.gcd(*weights) or 1
        self.weights, self.grain = [weight // divisor for weight in weights], Fraction(divisor)
        self.covers = tree.loads(self.paths)
        self._rows: dict[int, Row] = {}

    def edges(self, bridges: Iterable[int]) -> list[int]:
        edges = [self._edge_of.get(bridge, -bridge) for bridge in bridges]
        least = min(edges, default=1)
        require(least > 0, "bridge-scope", "edge {} is not a coverable bridge in scope", -least)
        return edges

    def position(self, link: int) -> int:
        require(link in self._position, "link-scope", "link {} is not in scope", link)
        return self._position[link]

    def row(self, table: list[Record], index: int) -> Row:
        require(index < len(table), "row-order", "row {} is not proved before this use", index)
        if index not in self._rows:
            row = table[index]
            if row.rule == "odd":
                edges = self.edges(row.bridges)
                # 2 * ceil(n / 2) is n, plus 1 where n is odd.
                self._rows[index] = edges, [(i, 1) for i in self._odd_links(edges)], len(edges) + 1
            else:
                terms = zip(map(self.position, row.links), row.weights, strict=True)
                self._rows[index] = [], [(i, 2 * weight) for i, weight in terms], 2 * row.bound
        return self._rows[index]

    def _odd_links(self, edges: list[int]) -> list[int]:
        """The links through an odd number of `edges`, found by the cheaper of two listings.

        The edges cut the vertices in two sides, and those links have one end on each.
        """
        vertices, links, _ = self._link_ends
        spans = [[bisect_left(vertices, v) for v in (e, self.tree.ends[e])] for e in edges]
        cuts = sorted(chain.from_iterable(spans))
        if 2 * (sum(cuts[1::2]) - sum(cuts[::2])) > len(links):
            cuts = [0, *cuts, len(links)]
        met: Iterable[Iterable[int]]
        if sum(cuts[1::2]) - sum(cuts[::2]) <= 64 * sum(self.covers[edge] for edge in edges):
            met = (links[start:stop] for start, stop in zip(cuts[::2], cuts[1::2], strict=True))
        else:
            met = map(self._links_through, edges, spans)
        return [link for link, times in Counter(chain.from_iterable(met)).items() if times % 2]

    def _links_through(self, edge: int, span: list[int]) -> Iterator[int]:
        """Those with an end below the edge, so in `span`, and their apex above it."""
        _, links, highest = self._link_ends
        stack = [(len(highest) - 1, 0)]
        while stack:
            level, i = stack.pop()
            if i << level < span[1] and span[0] < (i + 1) << level and highest[level][i] < edge:
                if level:
                    stack += (level - 1, 2 * i), (level - 1, 2 * i + 1)
                else:
                    yield links[i]

    @cached_property
    def _link_ends(self) -> tuple[list[int], list[int], list[list[int]]]:
        """The links' ends in order, each one's link, and the highest apex per run of 2**level."""
        ends = [end for u, v, _ in self.paths for end in (u, v)]
        order = sorted(range(len(ends)), key=ends.__getitem__)
        links = [end // 2 for end in order]
        highest = [[self.paths[link][2] for link in links]]
        while len(last := highest[-1]) > 1:
            highest.append(list(map(min, last[::2], [*last[1::2], last[-1]])))
        return [ends[end] for end in order], links, highest
