"""What steps may speak of, and the coefficients that each row has there."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from ..limits import Budget
from ..network import Network
from ..records import Lemma, OddRow, Row
from ..tree import Paths, Tree
from ..verdict import CheckError, require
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
    its edge of `tree`, and a link by its position in `links` and `paths`. `loads` says how many of
    the paths run through each edge.
    """

    def __init__(
        self,
        tree: Tree,
        edge_of: dict[int, int],
        links: list[int],
        paths: Paths,
        loads: list[int],
        budget: Budget,
    ) -> None:
        self.tree, self.budget = tree, budget
        self.bridges, self._edge_of = list(edge_of), edge_of
        self.links, self.paths, self._loads = links, paths, loads
        self._doubled_rows: dict[int, DoubledRow] = {}

    @classmethod
    def whole(cls, network: Network) -> "Scope":
        links, paths = network.useful, network.paths
        if len(links) < len(paths):
            paths = paths.at(links)
        return cls(network.tree, network.edge_of, links, paths, network.loads, network.budget)

    def edges(self, bridges: Iterable[int]) -> list[int]:
        message = "edge {} is not a coverable bridge in scope"
        try:
            return list(map(self._edge_of.__getitem__, bridges))
        except KeyError as error:
            raise CheckError("bridge-scope", message, *error.args) from None

    def positions(self, links: Iterable[int]) -> list[int]:
        try:
            return list(map(self._position_of.__getitem__, links))
        except KeyError as error:
            raise CheckError("link-scope", "link {} is not in scope", *error.args) from None

    def position(self, link: int) -> int:
        return self.positions([link])[0]

    def count_covering(self, bridge: int) -> int:
        """How many links of the scope cover the bridge."""
        return self._loads[self._edge_of[bridge]]

    def restricted(self, bridges: list[int], links: list[int]) -> "Scope":
        """The scope of these distinct bridges, and of these links in the order given."""
        in_preorder = sorted(bridges, key=self._edge_of.__getitem__)
        tree, block = self.tree.contracted(self.edges(in_preorder))
        edge_of = {bridge: edge for edge, bridge in enumerate(in_preorder, 1)}
        paths = self.paths.at(self.positions(links)).in_blocks(block)
        return Scope(tree, edge_of, links, paths, tree.loads(paths), self.budget)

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
        edges = self.edges(row.bridges)
        odd = self._odd_links(edges)
        return DoubledRow(edges, odd, values=[1] * len(odd), right_side=len(edges) + 1)

    def _lemma_row(self, lemma: Lemma) -> DoubledRow:
        """The sum of 2 w(l) x(l) is at least twice the bound. Its links must be in scope."""
        positions = self.positions(lemma.links)
        return DoubledRow([], positions, [2 * w for w in lemma.weights], 2 * lemma.bound)

    def _odd_links(self, edges: list[int]) -> list[int]:
        crossings = sum(self._loads[edge] for edge in edges)
        return self._link_ends.odd_links(edges, crossings, self.budget)

    @cached_property
    def _position_of(self) -> dict[int, int]:
        return {link: position for position, link in enumerate(self.links)}

    @cached_property
    def _link_ends(self) -> LinkEnds:
        return LinkEnds(self.tree, self.paths)
