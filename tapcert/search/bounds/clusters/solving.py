"""Solves the narrow region of the tree exactly, and joins it to a search of the rest."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from tapcert.lp.covering import Point
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.model.deadline import Deadline
from tapcert.proof.size import size_of_proof
from tapcert.proof.steps import Combine, Proof
from tapcert.search.bounds.clusters.hierarchy import Cluster, hierarchy
from tapcert.search.bounds.clusters.lemmas import GaveUpError, LemmaWriter
from tapcert.search.bounds.clusters.region import narrow_region
from tapcert.search.bounds.clusters.sharing import Mixture, mixtures
from tapcert.search.bounds.clusters.tables import Tables
from tapcert.search.bounds.cutting_planes import CuttingPlaneLoop
from tapcert.search.bounds.joining import as_rows
from tapcert.search.incumbent import Incumbent

_MOST_LINKS = 20
_FEWER_WITH_HUGE_COSTS = 4  # Python's integers make a table about 2**4 times as slow.
_LEAST_LOAD = 4

_LEAST_SHARE_OF_GAP = Fraction(1, 4)
_MARGIN = 1.25
_PRECISION = 2**20

Search = Callable[[Incumbent], None]


def decompose(
    loop: CuttingPlaneLoop, point: Point, most_load: int, most_entries: int
) -> "Decomposition | None":
    """Fill tables of at most `most_entries` entries in all, and improve the cover by them.

    Returns None if they do not explain a fair share of the gap at the LP's `point`.
    """
    incumbent, tables = loop.incumbent, Tables(loop.incumbent.problem.costs)
    roots = _roots(loop, tables, most_load, most_entries)
    with suppress(GaveUpError):
        for cluster in _until(loop.deadline, reversed(_within(roots))):
            tables.fill(cluster)
        if sum(root.size for root in roots) < incumbent.problem.tree.size - 1:
            gains = {root: _gain(root, tables, point) for root in _until(loop.deadline, roots)}
            roots = [root for root in roots if gains[root] > 0]
            gap = incumbent.cost - incumbent.bound
            if sum(gains[root] for root in roots) < _LEAST_SHARE_OF_GAP * gap:
                return None
        found = Decomposition(loop, roots, tables)
        found.complete(set(incumbent.cover))
        return found
    return None


def _roots(
    loop: CuttingPlaneLoop, tables: Tables, most_load: int, most_entries: int
) -> list[Cluster]:
    """Narrow the region until its tables are affordable, and its clusters merge to the end."""
    problem, fewer = loop.incumbent.problem, _FEWER_WITH_HUGE_COSTS * (tables.dtype is object)
    most_links = _MOST_LINKS - fewer
    while most_load >= _LEAST_LOAD and (edges := narrow_region(problem, most_load)).size:
        roots = hierarchy(problem, edges, most_links, loop.deadline)
        entries = sum(2 ** len(cluster.links) for cluster in _within(roots))
        widest = max((len(root.boundary) for root in roots), default=0)
        if entries <= most_entries >> fewer and 2 * widest <= most_links:
            return roots
        most_load = 2 * most_load // 3
    return []


def _within(roots: list[Cluster]) -> list[Cluster]:
    """The roots and all clusters in them, each before its children."""
    clusters = list(roots)
    for cluster in clusters:
        clusters += cluster.children
    return clusters


def _until(deadline: Deadline, clusters: Iterable[Cluster]) -> Iterator[Cluster]:
    for cluster in clusters:
        if deadline.expired:
            raise GaveUpError
        yield cluster


def _gain(root: Cluster, tables: Tables, point: Point) -> int:
    """How much more than the LP every cover pays inside the root, at least."""
    inside = [link for cluster in _within([root]) for link in cluster.settled]
    shares = np.rint(point.x[inside] * _PRECISION).astype(np.int64).tolist()
    paid = sum(tables.costs[link] * share for link, share in zip(inside, shares, strict=True))
    return int(tables.least[root].min()) - round(Fraction(paid, _PRECISION))


class Decomposition:
    """Some disjoint clusters, and the rest: the edges whose rows are in none of them."""

    def __init__(self, loop: CuttingPlaneLoop, roots: list[Cluster], tables: Tables) -> None:
        self._loop, self._roots, self._tables = loop, roots, tables
        self._incumbent, self._problem = loop.incumbent, loop.incumbent.problem
        left = np.ones(self._problem.tree.size, bool)
        left[[edge for cluster in _within(roots) for edge in cluster.rows]] = False
        self._rest = self._problem.restricted(np.flatnonzero(left))
        self._outside: list[int] = self._problem.link_ids.searchsorted(self._rest.link_ids).tolist()

    def solve(self, search: Search) -> bool:
        """Offer a bound and covers. Return whether more effort in the rest's `search` may help."""
        loop = self._loop
        mixed, hint = mixtures(self._problem, self._rest, self._roots, self._tables, loop.deadline)
        with suppress(GaveUpError):
            self._prove(mixed, search)
            if hint is not None and not loop.finished:
                self._search_near(hint, search)
            return bool(self._outside)
        return False

    def complete(self, taken: set[int]) -> None:
        """Offer the links of `taken` that are in no cluster, with the best choice inside each."""
        for cluster in _until(self._loop.deadline.final, _within(self._roots)):
            self._tables.choose(cluster, taken)
        self._incumbent.offer_cover(sorted(taken))

    def _prove(self, mixed: dict[Cluster, Mixture], search: Search) -> None:
        """Add up the mixtures, and a lemma on the rest at the costs that they leave.

        Multipliers, costs and `paid` are all `scale` times their value, to stay in integers.
        """
        scale = math.lcm(*(share.denominator for own in mixed.values() for share in own.values()))
        writer = LemmaWriter(self._loop, self._tables)
        cited, paid, costs = [], 0, [cost * scale for cost in self._problem.costs]
        for root, mixture in mixed.items():
            for row, claim in zip(writer.prove(root, list(mixture)), mixture, strict=True):
                multiple = int(mixture[claim] * scale)
                cited.append((row, multiple))
                paid += multiple * claim.bound
                for link, weight in zip(root.boundary, claim.weights, strict=True):
                    costs[link] -= multiple * weight
        paid += sum(min(cost, 0) for cost in costs)
        rows = writer.rows
        rest = None
        if self._outside:
            # The verifier's time for the lemmas must be set aside before the rest uses it up.
            deadline, lemmas = self._loop.deadline, size_of_proof(Proof(0, [], rows), self._problem)
            reserve = deadline.reserve
            deadline.reserve = max(reserve, _MARGIN * lemmas.seconds)
            rest, unit = self._search_rest(costs, paid, scale, search)
            deadline.reserve = reserve
            rows = rows + as_rows(rest.problem, rest.write_proof(), len(rows))
            cited.append((len(rows) - 1, unit))
            paid += unit * rest.bound
        step = Combine(Fraction(1, scale), [], cited)
        self._loop.offer_proof(Proof(-(-paid // scale), [step], rows))
        if rest:
            self._complete_from(rest, costs)

    def _search_near(self, hint: set[int], search: Search) -> None:
        """Look for a cover with costs that are right for `hint`, and too high for other choices."""
        costs, paid = list(self._problem.costs), 0
        for root in self._roots:
            least = self._tables.least[root]
            paid += int(least[tuple(int(link in hint) for link in root.boundary)])
            for axis, link in enumerate(root.boundary):
                savings = -np.diff(least, axis=axis)
                saving = int(savings.max() if link in hint else savings.min())
                costs[link] -= saving
                paid += saving * (link in hint) + min(costs[link], 0)
        self._complete_from(self._search_rest(costs, paid, 1, search)[0], costs)

    def _search_rest(
        self, costs: list[int], paid: int, scale: int, search: Search
    ) -> tuple[Incumbent, int]:
        """Return the outcome, and the unit of its costs."""
        weights = [max(costs[link], 0) for link in self._outside]
        unit = math.gcd(*weights) or 1
        rest = replace(self._rest, costs=[weight // unit for weight in weights])

        def enough(cost: int) -> int:
            """The least bound on the rest that rounds up to the best that we can hope to prove."""
            whole = min(self._incumbent.target, -(-(paid + unit * cost) // scale))
            return ((whole - 1) * scale - paid) // unit + 1

        incumbent = Incumbent(rest, cover_by_up_links(rest).links, enough)
        search(incumbent)
        return incumbent, unit

    def _complete_from(self, rest: Incumbent, costs: list[int]) -> None:
        profitable = {link for link in self._outside if costs[link] < 0}
        self.complete(profitable.union(self._outside[link] for link in rest.cover))
