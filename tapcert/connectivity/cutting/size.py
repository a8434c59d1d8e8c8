"""Estimates the verifier's work on a proof, so that the search stays within its limits.

The figures follow "Limits" in `docs/certificate-format-2.md`.
"""

import numpy as np

from tapcert.connectivity.cutting.prices import Multiples
from tapcert.connectivity.cutting.rows import Rounding, Row, with_ancestors
from tapcert.connectivity.outlines import packed
from tapcert.model.multigraph import Multigraph
from tapcert.proof.size import Size

_PER_END_IN_A_TREE, _PER_LINK_OF_A_SET, _PER_LINK_OF_A_ROUNDED_ROW = 5, 50, 4


class ProofSize:
    """The size of the rows and the steps that have been added."""

    def __init__(self, graph: Multigraph) -> None:
        self._graph, self._size = graph, Size()
        self._rows: dict[Row, None] = {}
        self._degrees = np.bincount(np.append(graph.edges, graph.links), minlength=graph.size)
        self._ends_in_trees = self._nodes_in_trees = 0

    @property
    def seconds(self) -> float:
        return self._total().seconds

    def add_step(self, reason: Multiples, times: int = 1) -> None:
        """With `times` -1, take a step away. Its rows stay."""
        for row in with_ancestors(reason, self._rows):
            self._add_row(row)
        size = self._size
        size.operations += times * (len(self._graph.costs) + _links_cited(reason))
        size.numbers += times * 2 * len(reason)
        size.terms += times * len(reason)
        size.steps += times

    def is_verifiable(self) -> bool:
        """Sets that are nested share their nodes, but we find out how many only if it matters."""
        graph = self._graph
        items = graph.size + len(graph.edges) + len(graph.costs)
        if not self._total().is_within_limits(items, max(graph.costs)):
            sets = [row.source for row in self._rows if not isinstance(row.source, Rounding)]
            listed = [v for tree in packed(graph.size, sets)[0] for _, own in tree for v in own]
            self._nodes_in_trees = len(listed)
            self._ends_in_trees = int(self._degrees[listed].sum())
        return self._total().is_within_limits(items, max(graph.costs))

    def _total(self) -> Size:
        size = self._size
        operations = size.operations + _PER_END_IN_A_TREE * self._ends_in_trees
        return Size(operations, size.numbers + self._nodes_in_trees, size.terms, size.steps)

    def _add_row(self, row: Row) -> None:
        size, source = self._size, row.source
        if isinstance(source, Rounding):
            size.operations += _links_cited(source.multiples)
            size.operations += _PER_LINK_OF_A_ROUNDED_ROW * (1 + len(row.links))
            size.numbers += 2 * len(source.multiples) + len(source.down)
            size.terms += len(source.multiples)
        else:
            ends = int(self._degrees[source].sum())
            size.operations += min(ends, _PER_LINK_OF_A_SET * len(row.links))
            self._ends_in_trees += ends
            self._nodes_in_trees += len(source)


def _links_cited(multiples: Multiples) -> int:
    return sum(1 + len(row.links) for row in multiples)
