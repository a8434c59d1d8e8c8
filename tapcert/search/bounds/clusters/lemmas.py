"""Writes the dynamic program as a proof: a few lemmas per cluster, each from its children's.

A lemma for every entry of every table would be far too many. So we go down from the roots, and
ask of each cluster only what its parent's lemmas need.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, reduce
from itertools import product

import numpy as np

from tapcert.proof.prices import Exact
from tapcert.proof.size import MAX_NUMBERS, Size
from tapcert.proof.steps import Combine, Lemma, OddRow, Step
from tapcert.search.bounds.clusters.cases import closing_steps
from tapcert.search.bounds.clusters.hierarchy import Cluster
from tapcert.search.bounds.clusters.lifting import Inequality, inequalities
from tapcert.search.bounds.clusters.tables import Tables, axes_without, widened
from tapcert.search.bounds.cutting_planes import CuttingPlaneLoop

_ONE = Fraction(1)
_MOST_INEQUALITIES = 100
_MOST_OPERATIONS = 2 * MAX_NUMBERS


class GaveUpError(Exception):
    """The time is up, or the proof is growing too large to verify."""


class LemmaWriter:
    """Adds to `rows` the lemmas that prove an inequality about a cluster."""

    def __init__(self, loop: CuttingPlaneLoop, tables: Tables) -> None:
        problem = loop.incumbent.problem
        self.rows: list[OddRow | Lemma] = []
        self._loop, self._tables = loop, tables
        self._edge_ids: list[int] = problem.edge_ids.tolist()
        self._link_ids: list[int] = problem.link_ids.tolist()
        self._claims: dict[Cluster, list[Inequality]] = {}
        self._first_row: dict[Cluster, int] = {}
        self._size = Size()  # An underestimate, to give up early.

    def prove(self, root: Cluster, claims: list[Inequality]) -> range:
        """Return the rows of some claims that `root`'s table bears out."""
        self._claims[root] = claims
        clusters, waiting = [], [(root, reduce(np.maximum, map(self._shown_by, claims)))]
        while waiting:
            cluster, shown = waiting.pop()
            clusters.append(cluster)
            waiting += self._ask_children(cluster, shown)
        inside: dict[Cluster, tuple[list[int], list[int]]] = {}
        for cluster in reversed(clusters):
            self._check()
            ids = [self._link_ids[link] for link in cluster.settled]
            costs = [self._tables.costs[link] for link in cluster.settled]
            for child in cluster.children:
                more_ids, more_costs = inside.pop(child)
                ids += more_ids
                costs += more_costs
            inside[cluster] = ids, costs
            self._write(cluster, ids, costs)
        return range(self._first_row[root], len(self.rows))

    def _shown_by(self, claim: Inequality) -> Exact:
        shown: Exact = np.array([claim.bound], self._tables.dtype)
        for weight in reversed(claim.weights):
            shown = np.concatenate([shown, shown - weight])
        return shown

    def _ask_children(self, cluster: Cluster, shown: Exact) -> Iterator[tuple[Cluster, Exact]]:
        """Choose the children's claims. The larger has longer lemmas, so it gets the slack."""
        self._check()
        links, tables = cluster.links, self._tables
        slack = tables.total(cluster) - widened(shown, cluster.boundary, links)
        for child in sorted(cluster.children, key=lambda child: -child.size):
            least = tables.least[child]
            needed = least - slack.min(axes_without(links, child.boundary))
            best = self._choose_claims(child, np.asarray(needed, tables.dtype))
            slack -= widened(np.asarray(least - best, tables.dtype), child.boundary, links)
            yield child, best

    def _choose_claims(self, cluster: Cluster, needed: Exact) -> Exact:
        """Return the table of what the claims show together."""
        found: dict[Inequality, Exact] = {}
        for claim, shown in inequalities(self._tables.least[cluster], needed):
            found[claim] = shown
            self._check(len(found) <= _MOST_INEQUALITIES)
        if len(found) > 1:
            wanted = needed > 0
            meets = [shown[wanted] >= needed[wanted] for shown in found.values()]
            times_met = np.sum(meets, axis=0)
            for claim, met in zip(list(found), meets, strict=True):
                if (times_met > met).all():
                    times_met -= met
                    del found[claim]
        self._claims[cluster] = list(found)
        self._size.numbers += len(found) * cluster.size
        best = np.zeros_like(needed)
        for shown in found.values():
            np.maximum(best, shown, out=best)
        return best

    def _write(self, cluster: Cluster, inside: list[int], costs: list[int]) -> None:
        self._first_row[cluster] = len(self.rows)
        bridges = [self._edge_ids[edge] for edge in cluster.rows]
        links = inside + [self._link_ids[link] for link in cluster.boundary]
        if claims := self._claims[cluster]:
            sums = self._sums(cluster)
            for claim in claims:
                steps = self._steps(cluster, claim, *sums)
                self.rows.append(Lemma(bridges, links, costs + claim.weights, claim.bound, steps))

    def _sums(self, cluster: Cluster) -> tuple[list[tuple[int | None, ...]], Exact]:
        """Each way to cite at most one lemma per child, with the sum's weights and then bound."""
        width, dtype = len(cluster.links) + 1, self._tables.dtype
        sums: Exact = np.zeros((1, width), dtype)
        options: list[list[int | None]] = []
        for child in cluster.children:
            claims, first = self._claims[child], self._first_row[child]
            own: Exact = np.zeros((len(claims) + 1, width), dtype)
            columns = [*map(cluster.links.index, child.boundary), -1]
            for row, claim in enumerate(claims, 1):
                own[row, columns] = np.array([*claim.weights, claim.bound], dtype)
            sums = (sums[:, None] + own).reshape(-1, width)
            options.append([None, *range(first, first + len(claims))])
        return list(product(*options)), sums

    def _steps(
        self, cluster: Cluster, claim: Inequality, cited: list[tuple[int | None, ...]], sums: Exact
    ) -> list[Step]:
        """A case is closed by the children's lemmas, or else leaves one of the rows uncovered."""
        edges, costs = list(cluster.rows), self._tables.costs
        on_boundary = dict(zip(cluster.boundary, claim.weights, strict=True))
        goal = [*(on_boundary.get(link, costs[link]) for link in cluster.links), claim.bound]
        uncovered = [
            [*(-(link in row) for link in cluster.links), 0] for row in cluster.rows.values()
        ]
        matrix: Exact = np.array([*uncovered, goal], sums.dtype)
        matrix = np.concatenate([matrix[:-1], matrix[-1] - sums])

        @cache
        def combination(number: int) -> Combine:
            if number < len(edges):
                return Combine(_ONE, [(self._edge_ids[edges[number]], claim.bound)])
            rows = cited[number - len(edges)]
            return Combine(_ONE, [], [(row, 1) for row in rows if row is not None])

        ids, steps = [self._link_ids[link] for link in cluster.links], []
        for step in closing_steps(ids, matrix[:, :-1], -matrix[:, -1], combination):
            steps.append(step)
            self._size.steps += 1
            self._size.operations += cluster.size
            self._check()
        return steps

    def _check(self, fits: bool = True) -> None:
        size, deadline = self._size, self._loop.deadline
        fits = fits and size.numbers <= MAX_NUMBERS and size.operations <= _MOST_OPERATIONS
        if not fits or size.seconds > deadline.final.remaining or deadline.expired:
            raise GaveUpError
