"""Chooses the sets of an `ends` proof, among the tight sets and the single nodes."""

from collections.abc import Iterator

import numpy as np

from tapcert.connectivity.all_pairs.ends import lacking
from tapcert.connectivity.all_pairs.loops import NO_SET
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Mask, ints
from tapcert.proof.connectivity import EndsProof


def ends_proof(graph: Multigraph, tight_set: Ints, barred: Ints) -> EndsProof:
    """A bound on plans without the `barred` pairs. The verifier's rule is that with none barred.

    The network must have more nodes than its connectivity, so that a cut can get all that it lacks.
    """
    sets = _Sets(graph, tight_set, barred)
    twice, whole = max(sets.choices(), key=lambda choice: choice[0])
    _, half = sets.best_half(whole)
    return EndsProof((twice + 1) // 2, members(half), members(whole))


def members(set_of: Ints) -> list[list[int]]:
    by_set: dict[int, list[int]] = {}
    nodes = np.flatnonzero(set_of != NO_SET)
    for node, name in zip(nodes.tolist(), set_of[nodes].tolist(), strict=True):
        by_set.setdefault(name, []).append(node)
    return list(by_set.values())


class _Sets:
    """A family of disjoint sets is an array that names each node's set by one of its nodes."""

    def __init__(self, graph: Multigraph, tight_set: Ints, barred: Ints) -> None:
        self._need, self._tight_set = graph.connectivity, tight_set
        self._nodes, self._is_tight = np.arange(graph.size), tight_set != NO_SET
        self._set_lacks = lacking(tight_set, graph.edges, self._need)
        self._node_lacks = lacking(self._nodes, graph.edges, self._need)
        barred = barred[self._is_tight[barred].all(axis=1)]
        self._tails, self._heads = barred.ravel(), barred[:, ::-1].ravel()

    def choices(self) -> Iterator[tuple[int, Ints]]:
        """Families for `whole`, each after twice its bound. They lack the most for their size."""
        nothing = np.full(len(self._nodes), NO_SET)
        yield self.best_half(nothing)[0], nothing
        single = np.where(self._is_tight, self._nodes, NO_SET)
        for family, lacks in (self._tight_set, self._set_lacks), (single, self._node_lacks):
            sizes = np.bincount(family[self._is_tight], minlength=len(family))
            names = np.flatnonzero((sizes > 0) & (sizes <= lacks))
            names = names[np.argsort(-lacks[names] / sizes[names], kind="stable")]
            whole, bound_of_whole = nothing, 0
            for name in names[: self._need]:
                is_new = family == name
                bound_of_whole += int(lacks[name] - self._pairs_to(whole != NO_SET)[is_new].sum())
                whole = np.where(is_new, name, whole)
                yield 2 * bound_of_whole + self.best_half(whole)[0], whole

    def best_half(self, whole: Ints) -> tuple[int, Ints]:
        """What `half` adds to twice the bound, and its family: tight sets, or their nodes."""
        is_whole = whole != NO_SET
        pairs = self._pairs_to(is_whole)
        node_gain = np.where(is_whole, 0, np.maximum(self._node_lacks - pairs, 0))
        split_gain = self._sum_by_set(node_gain)
        set_gain = self._set_lacks - self._sum_by_set(pairs)
        is_kept = (set_gain > split_gain) & (self._sum_by_set(is_whole) == 0)
        is_kept &= self._tight_set == self._nodes
        half = np.where(self._is_tight & (node_gain > 0), self._nodes, NO_SET)
        half = np.where(self._is_tight & is_kept[self._tight_set], self._tight_set, half)
        return int(np.where(is_kept, set_gain, split_gain).sum()), half

    def _pairs_to(self, is_target: Mask) -> Ints:
        """For each other node, how many links join it to the targets."""
        barred = np.bincount(self._heads[is_target[self._tails]], minlength=len(is_target))
        return ints(is_target.sum() - barred)

    def _sum_by_set(self, values: Ints | Mask) -> Ints:
        tight = self._is_tight
        return ints(np.bincount(self._tight_set[tight], values[tight], len(tight)))
