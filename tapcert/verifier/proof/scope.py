"""The rows that a proof combines, written out over the links of one scope."""

from bisect import bisect_left
from collections import Counter
from functools import cached_property
from itertools import chain
from types import SimpleNamespace as Record

from ..limits import Budget
from ..tree import Path, Tree
from ..verdict import require

# Doubled, to stay in integers: edges that each add 1 to every link through them, then
# links (by position) with what they add beyond that, and the right-hand side.
Row = tuple[list[int], list[int], list[int], int]


class Scope:
    """What steps may speak of: the whole instance, or the bridges and links of one lemma."""

    def __init__(
        self, tree: Tree, edge_of: dict[int, int], paths: dict[int, Path], budget: Budget
    ) -> None:
        self.tree, self._edge_of, self.budget = tree, edge_of, budget
        self.paths, self.covers = list(paths.values()), tree.loads(paths.values())
        self._position = {link: position for position, link in enumerate(paths)}
        self._rows: dict[int, Row] = {}

    def edge(self, bridge: int) -> int:
        known = bridge in self._edge_of
        require(known, "bridge-scope", "edge {} is not a coverable bridge in scope", bridge)
        return self._edge_of[bridge]

    def position(self, link: int) -> int:
        require(link in self._position, "link-scope", "link {} is not in scope", link)
        return self._position[link]

    def row(self, table: list[Record], index: int) -> Row:
        require(index < len(table), "row-order", "row {} is not proved before this use", index)
        if index not in self._rows:
            if (row := table[index]).rule == "odd":
                # 2 * ceil(n / 2) is n, plus 1 where n is odd.
                links = self._odd_links(edges := list(map(self.edge, row.bridges)))
                self._rows[index] = edges, links, [1] * len(links), len(edges) + 1
            else:
                links = list(map(self.position, row.links))
                self._rows[index] = [], links, [2 * w for w in row.weights], 2 * row.bound
        return self._rows[index]

    def _odd_links(self, edges: list[int]) -> list[int]:
        """The edges cut the vertices in two sides. Find the links with one end on each, among
        the ends on the smaller side or among the links through the edges, whichever is quicker.
        """
        vertices, links, highest = self._link_ends
        spans = [[bisect_left(vertices, v) for v in (e, self.tree.ends[e])] for e in edges]
        cuts = sorted(chain.from_iterable(spans))
        if 2 * (side := sum(cuts[1::2]) - sum(cuts[::2])) > len(links):
            cuts, side = [0, *cuts, len(links)], len(links) - side
        search = 2 * len(highest) * sum(self.covers[edge] for edge in edges)
        self.budget.spend(min(side, search))
        met = map(self._links_through, edges, spans)
        if side <= search:
            met = map(links.__getitem__, map(slice, cuts[::2], cuts[1::2]))
        return [link for link, times in Counter(chain.from_iterable(met)).items() if times % 2]

    def _links_through(self, edge: int, span: list[int]) -> list[int]:
        """Those with an end below the edge, so in `span`, and their apex above it."""
        (_, links, highest), runs = self._link_ends, [0]
        for level, apexes in reversed(list(enumerate(highest))):
            first, last = span[0] >> level, (span[1] - 1) >> level
            halves = [i for run in runs for i in (2 * run, 2 * run + 1) if first <= i <= last]
            runs = [i for i in halves if apexes[i] < edge]
        return [links[i] for i in runs]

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
