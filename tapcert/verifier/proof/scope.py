"""What steps may speak of, and the coefficients that each row has there."""

from functools import cached_property
from typing import NamedTuple

from ..limits import Budget
from ..records import Lemma, OddRow, Row
from ..tree import Path, Tree
from ..verdict import require
from .odd_links import LinkEnds


class DoubledRow(NamedTuple):
    """Twice a row, so that the halves of an odd row are integers.

    A link's coefficient is the number of `edges` that it covers, plus its entry of `values` if it
    is among `positions`. So a long link costs no more to write down than a short one.
    """

    edges: list[int]
    positions: list[int]
    values: list[int]
    right_side: int


class Scope:
    """The bridges and links of the whole instance, or of one lemma.

    `bridges` and `links` hold their indices in the instance. Within the scope, a bridge goes by
    its edge of `tree`, and a link by its position in `links` and `paths`.
    """

    def __init__(
        self, tree: Tree, edge_of: dict[int, int], path_of: dict[int, Path], budget: Budget
    ) -> None:
        self.tree, self.budget = tree, budget
        self.bridges, self._edge_of = list(edge_of), edge_of
        self.links, self.paths = list(path_of), list(path_of.values())
        self._position_of = {link: position for position, link in enumerate(self.links)}
        self._loads = tree.loads(self.paths)
        self._doubled_rows: dict[int, DoubledRow] = {}

    def edge(self, bridge: int) -> int:
        known = bridge in self._edge_of
        require(known, "bridge-scope", "edge {} is not a coverable bridge in scope", bridge)
        return self._edge_of[bridge]

    def position(self, link: int) -> int:
        require(link in self._position_of, "link-scope", "link {} is not in scope", link)
        return self._position_of[link]

    def count_covering(self, bridge: int) -> int:
        """How many links of the scope cover the bridge."""
        return self._loads[self.edge(bridge)]

    def restricted(self, bridges: list[int], links: list[int]) -> "Scope":
        """The scope of these distinct bridges, and of these links in the order given."""
        in_preorder = sorted(bridges, key=self.edge)
        tree, block = self.tree.contracted(list(map(self.edge, in_preorder)))
        edge_of = {bridge: edge for edge, bridge in enumerate(in_preorder, 1)}
        path_of = {}
        for link in links:
            u, v, apex = self.paths[self.position(link)]
            path_of[link] = block(u), block(v), block(apex)
        return Scope(tree, edge_of, path_of, self.budget)

    def doubled_row(self, citable: list[Row], index: int) -> DoubledRow:
        require(index < len(citable), "row-order", "row {} is not proved before this use", index)
        if index not in self._doubled_rows:
            row = citable[index]
            doubled = self._odd_row(row) if isinstance(row, OddRow) else self._lemma_row(row)
            self._doubled_rows[index] = doubled
        return self._doubled_rows[index]

    def _odd_row(self, row: OddRow) -> DoubledRow:
        """The sum of 2 ceil(n(l) / 2) x(l) is at least k + 1.

        2 ceil(n(l) / 2) is n(l), plus 1 where n(l) is odd. Its bridges must be in scope, and then
        so is every link with n(l) > 0.
        """
        edges = list(map(self.edge, row.bridges))
        odd = self._odd_links(edges)
        return DoubledRow(edges, odd, values=[1] * len(odd), right_side=len(edges) + 1)

    def _lemma_row(self, lemma: Lemma) -> DoubledRow:
        """The sum of 2 w(l) x(l) is at least twice the bound. Its links must be in scope."""
        positions = list(map(self.position, lemma.links))
        return DoubledRow([], positions, [2 * w for w in lemma.weights], 2 * lemma.bound)

    def _odd_links(self, edges: list[int]) -> list[int]:
        crossings = sum(self._loads[edge] for edge in edges)
        return self._link_ends.odd_links(edges, crossings, self.budget)

    @cached_property
    def _link_ends(self) -> LinkEnds:
        return LinkEnds(self.tree, self.paths)
