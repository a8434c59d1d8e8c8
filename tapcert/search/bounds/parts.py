"""Decomposes the tree into parts whose gaps can be closed independently.

Each part takes over the rows inside it that have a dual price. The weight of a link in the part is
its coefficient in the priced sum of those rows, plus a share of its reduced cost. We prove a lemma
on the least weight of a cover of the part, and use it in place of those rows. The work for the
parts then adds up, whereas branching on all of them at once would multiply the cases.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from tapcert.lp.covering import NOISE, Point
from tapcert.lp.cuts.cut import Cut, combined
from tapcert.model.components import components
from tapcert.model.deadline import Deadline
from tapcert.model.kernel import edges_in_a_row
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Mask
from tapcert.proof.prices import SCALE, Exact, Prices

# A link counts as undecided if its reduced cost is within gap / _UNDECIDED of 0.
_UNDECIDED = 128
_LARGEST_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Part:
    """One part of the tree, as a problem of its own.

    `edges` and `links` give their positions in the whole problem. A cost of 1 in `problem` stands
    for a cost of `unit` / SCALE in the whole.
    """

    problem: Problem
    edges: Ints
    links: Ints
    cuts: list[Cut]
    unit: int

    @property
    def weights(self) -> Exact:
        weights: Exact = np.array(self.problem.costs, object) * self.unit
        return weights


class Partition:
    """Parts start small, and grow where their covers do not fit the rest of the LP's point."""

    def __init__(self, problem: Problem, point: Point, prices: Prices, gap: int) -> None:
        self._problem, self._point, self._prices = problem, point, prices
        self._at_one = point.x > 1 - NOISE
        certain = self._at_one & (prices.reduced * _UNDECIDED < -gap)
        self._joining = ~certain & ((point.x > NOISE) | (prices.reduced * _UNDECIDED <= gap))
        self._edges = (problem.loads(point.x) < 2 - NOISE) & (problem.loads(certain * 1) == 0)
        for cut in prices.cuts:
            self._edges[cut.support] = True

    def parts(self, deadline: Deadline) -> list[Part]:
        """The parts with a fractional link, or none if one is most of the tree or time is up."""
        problem, label = self._problem, self._labels()
        fractional = np.zeros(len(problem.costs), np.int64)
        fractional[self._point.fractional] = 1
        names = np.unique(label[(problem.loads(fractional) > 0) & self._edges])
        if not names.size or np.bincount(label)[names].max() > _LARGEST_SHARE * problem.tree.size:
            return []
        cuts: dict[int, list[Cut]] = {}
        for cut in self._prices.cuts:
            cuts.setdefault(int(label[cut.support[0]]), []).append(cut)
        edges, pieces = [], []
        for name in names:
            if deadline.expired:
                return []
            edges.append(np.flatnonzero(label == name))
            pieces.append(problem.restricted(edges[-1]))
        links = [np.searchsorted(problem.link_ids, piece.link_ids) for piece in pieces]
        sharers = np.bincount(np.concatenate(links), minlength=len(problem.costs))
        shares = self._prices.reduced // np.maximum(sharers, 1)
        return [
            self._weighted(Part(piece, own, through, cuts.get(name, []), 1), shares)
            for name, piece, own, through in zip(names.tolist(), pieces, edges, links, strict=True)
        ]

    def assembled(self, covers: dict[Part, list[int]]) -> Mask:
        """Combine the parts' covers with the links outside them that have x = 1."""
        chosen = self._at_one.copy()
        for part in covers:
            chosen[part.links] = False
        for part, cover in covers.items():
            chosen[part.links[cover]] = True
        return chosen

    def grow(self, chosen: Mask) -> bool:
        """Add to the parts the edges that `chosen` misses and the links that it changes.

        Returns whether any of them was new.
        """
        problem = self._problem
        changed = chosen != self._at_one
        missed = problem.loads(chosen * 1) == 0
        missed |= (problem.loads(changed * 1) > 0) & (self._prices.edges > 0)
        missed &= ~self._edges
        missed[0] = False
        changed &= ~self._joining
        self._joining |= changed
        self._edges |= missed
        return bool(changed.any() or missed.any())

    def _labels(self) -> Ints:
        """Label each edge with its part. A joining link or a priced cut ties edges together."""
        problem = self._problem
        self._edges[0] = False
        kept = np.concatenate([[0], np.flatnonzero(self._edges)])
        rest = problem.restricted(kept)
        joining = self._joining[np.searchsorted(problem.link_ids, rest.link_ids)]
        lesser, greater, shared = edges_in_a_row(rest, joining)
        joined = (lesser > 0) & (shared > 0)
        supports = [cut.support for cut in self._prices.cuts]
        first = np.concatenate([kept[lesser[joined]], *(edges[1:] for edges in supports)])
        second = np.concatenate([kept[greater[joined]], *(edges[:-1] for edges in supports)])
        return components(problem.tree.size, first, second)

    def _weighted(self, part: Part, shares: Exact) -> Part:
        on_edges = np.concatenate([np.zeros(1, object), self._prices.edges[part.edges]])
        cuts = {_inside(cut, part): self._prices.cuts[cut] for cut in part.cuts}
        coefficients, _ = combined(part.problem, on_edges, cuts)
        weights = np.maximum(coefficients + shares[part.links], 0).tolist()
        unit = math.gcd(*weights) or SCALE
        costs = [weight // unit for weight in weights]
        return replace(part, problem=replace(part.problem, costs=costs), unit=unit)


def _inside(cut: Cut, part: Part) -> Cut:
    """Renumber a cut for the links and edges of the part."""
    links, edges = part.links.searchsorted(cut.links), 1 + part.edges.searchsorted(cut.edges)
    return Cut(links, cut.weights, edges, cut.bound)
