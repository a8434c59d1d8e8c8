"""The dynamic program: the least cost inside a cluster, for each choice of its boundary links.

A table has one axis of length 2 for each link of an ascending list. Index 1 takes the link.
"""

import numpy as np

from tapcert.proof.prices import Exact
from tapcert.search.bounds.clusters.hierarchy import Cluster

# No sum in a table, an inequality or a case has this many terms, each at most `Tables.infinite`.
_MOST_TERMS = 2**10
_EITHER = slice(None)


class Tables:
    """`least[cluster]` is a table on the boundary. It holds exact integers, however large."""

    def __init__(self, costs: list[int]) -> None:
        self.costs, self.infinite = costs, sum(costs) + 1
        self.dtype: type = np.int64 if self.infinite * _MOST_TERMS < 2**63 else object
        self.least: dict[Cluster, Exact] = {}

    def fill(self, cluster: Cluster) -> None:
        """The children must have been filled."""
        settled = axes_without(cluster.links, cluster.boundary)
        self.least[cluster] = np.asarray(self.total(cluster).min(settled), self.dtype)

    def total(self, cluster: Cluster) -> Exact:
        """The least cost inside for each choice of `cluster.links`.

        It is `infinite` or more where the choice leaves one of the cluster's rows uncovered.
        """
        links = cluster.links
        table: Exact = np.zeros((2,) * len(links), self.dtype)
        for link in cluster.settled:
            table[(_EITHER,) * links.index(link) + (1,)] += self.costs[link]
        for row in cluster.rows.values():
            table[tuple(0 if link in row else _EITHER for link in links)] = self.infinite
        for child in cluster.children:
            table += widened(self.least[child], child.boundary, links)
        return table

    def choose(self, cluster: Cluster, taken: set[int]) -> None:
        """Put the best settled links in `taken`, given the boundary links that it has."""
        given = tuple(
            int(link in taken) if link in cluster.boundary else _EITHER for link in cluster.links
        )
        if cluster.settled:
            taken.difference_update(cluster.settled)
            choices = self.total(cluster)[given]
            best = np.unravel_index(choices.argmin(), choices.shape)
            taken.update(link for link, bit in zip(cluster.settled, best, strict=True) if bit)


def widened(table: Exact, own: list[int], links: list[int]) -> Exact:
    """Shape a table on `own` so that it broadcasts to a table on `links`."""
    return table.reshape([2 if link in own else 1 for link in links])


def axes_without(links: list[int], kept: list[int]) -> tuple[int, ...]:
    return tuple(axis for axis, link in enumerate(links) if link not in kept)
