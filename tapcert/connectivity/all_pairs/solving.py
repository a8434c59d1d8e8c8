"""Lifts a network where every pair of nodes is a link of cost 1. See `docs/all-pairs.md`."""

from dataclasses import replace

import numpy as np

from tapcert.connectivity.all_pairs.bound import ends_proof
from tapcert.connectivity.all_pairs.ends import Ends, fewest_ends
from tapcert.connectivity.all_pairs.mending import Parallels, mended
from tapcert.connectivity.all_pairs.pairing import pair_keys
from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.reach import Groups, weakest_cut
from tapcert.methods.answer import Options
from tapcert.model.deadline import EarlyDeadline
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Mask
from tapcert.proof.connectivity import EndsProof

MOST_NODES_TO_LIST = 400
_ATTEMPTS = 8
_GAVE_UP = (
    f"a gap remains, as all pairs are listed only for up to {MOST_NODES_TO_LIST} nodes; "
    "more time would not close it, though another seed might"
)


def pair_nodes(
    graph: Multigraph, groups: Groups, options: Options, *, bar_edges: bool = False
) -> Augmentation:
    """The fewest pairs that the time allows.

    With `bar_edges` none is parallel to an edge, and the network must have more nodes than its
    connectivity. The proof speaks of every pair all the same, so it may fall short of the optimum.
    """
    if graph.size <= graph.connectivity:
        return _search_listed(graph.with_every_pair_listed(), groups, options)
    weakest = weakest_cut(graph.size, graph.edges, graph.connectivity)
    if weakest is None:
        return Augmentation(graph.edges[:0], EndsProof(0, [], []))
    run = _Run(graph, weakest.nodes, options, bar_edges)
    for attempt in range(1, _ATTEMPTS):
        if not run.is_over():
            run.pair_again(attempt)
    notes: tuple[str, ...] = ()
    if not run.is_over():
        if graph.size <= MOST_NODES_TO_LIST:
            run.search_listed(groups)
        else:
            notes = (_GAVE_UP,)
    if not bar_edges:
        run.avoid_parallels()
    return replace(run.best, notes=run.best.notes + notes)


def _search_listed(
    listed: Multigraph, groups: Groups, options: Options, first_plan: Ints | None = None
) -> Augmentation:
    from tapcert.connectivity.cutting.search import search  # It loads HiGHS.

    found = search(listed, groups, options, first_plan)
    return replace(found, plan=listed.links[found.plan])


class _Run:
    """The `best` plan and proof so far. There is one from the start, whatever the deadline."""

    def __init__(
        self, graph: Multigraph, minimum_cut: list[int], options: Options, bar_edges: bool
    ) -> None:
        self._graph, self._minimum_cut, self._options = graph, minimum_cut, options
        self._rng = np.random.default_rng(options.seed)
        self._parallels = Parallels.BARRED if bar_edges else Parallels.ALLOWED
        self._ends = ends = fewest_ends(graph, minimum_cut, self._rng)
        self._edge_keys = np.unique(pair_keys(graph.size, graph.edges))
        self._target = proof = ends_proof(graph, ends.tight_set, graph.edges[:0])
        if bar_edges:
            barred = np.column_stack(np.divmod(self._edge_keys, graph.size))
            self._target = ends_proof(graph, ends.tight_set, barred)
        self.best = Augmentation(self._paired(ends, self._target.bound), proof)
        self._reported = len(self.best.plan) + 1, 0
        self._report(len(self.best.plan), proof.bound)

    def is_over(self) -> bool:
        return self._options.deadline.expired or self._is_within_gap(len(self.best.plan))

    def pair_again(self, attempt: int) -> None:
        """Aim in turn at the bound, halfway to the best plan, and just below that plan."""
        room = len(self.best.plan) - 1 - self._target.bound
        ends = fewest_ends(self._graph, self._minimum_cut, self._rng)
        plan = self._paired(ends, self._target.bound + room * (attempt % 3) // 2)
        if len(plan) < len(self.best.plan):
            self.best = replace(self.best, plan=plan)
            self._report(len(plan), self.best.proof.bound)

    def search_listed(self, groups: Groups) -> None:
        size, listed = self._graph.size, self._graph.with_every_pair_listed()
        is_barred = self._parallels is Parallels.BARRED
        if is_barred:
            listed = listed.with_links(listed.links[~self._is_parallel(listed.links)])
        in_plan = np.isin(pair_keys(size, listed.links), pair_keys(size, self.best.plan))
        deadline = EarlyDeadline(self._options.deadline)

        def hear(cost: int, bound: int) -> None:
            self._report(cost, 0 if is_barred else bound)
            if self._is_within_gap(cost):  # The search does not know our bound.
                deadline.expire()

        options = replace(self._options, deadline=deadline, progress=hear)
        found = _search_listed(listed, groups, options, np.flatnonzero(in_plan))
        if len(found.plan) < len(self.best.plan):
            self.best = replace(self.best, plan=found.plan)
        if not is_barred and found.proof.bound > self.best.proof.bound:
            self.best = replace(found, plan=self.best.plan)

    def avoid_parallels(self) -> None:
        """A link beside an edge is likely to fail with it, so prefer a plan with fewer of them."""
        plan = self.best.plan
        if self._is_parallel(plan).any() and not self._options.deadline.expired:
            other = self._mended(self._ends, plan, Parallels.AVOIDED)
            best = min(plan, other, key=lambda links: (len(links), self._is_parallel(links).sum()))
            self.best = replace(self.best, plan=best)

    def _paired(self, ends: Ends, links: int) -> Ints:
        """Pair the ends at random, with enough spare ones to make so many links, and mend that."""
        nodes = np.arange(self._graph.size)
        needed = np.repeat(nodes, ends.at_node)
        # A spare end in a set of the proof would lift the plan above the bound.
        counted = [node for nodes in (*self._target.half, *self._target.whole) for node in nodes]
        places = np.delete(nodes, counted) if len(counted) < len(nodes) else nodes
        spare = np.resize(self._rng.permutation(places), 2 * links - len(needed))
        pairs = self._rng.permutation(np.concatenate([needed, spare])).reshape(-1, 2)
        return self._mended(ends, pairs, self._parallels)

    def _mended(self, ends: Ends, links: Ints, parallels: Parallels) -> Ints:
        seed, deadline = int(self._rng.integers(2**32)), self._options.deadline
        plan = mended(self._graph, ends.tight_set, links, parallels, seed, deadline)
        keys = np.sort(pair_keys(self._graph.size, plan))
        return np.column_stack(np.divmod(keys, self._graph.size))

    def _is_parallel(self, links: Ints) -> Mask:
        return np.isin(pair_keys(self._graph.size, links), self._edge_keys)

    def _is_within_gap(self, cost: int) -> bool:
        return self._target.bound >= self._options.enough(cost)

    def _report(self, cost: int, bound: int) -> None:
        figures = min(cost, self._reported[0]), max(bound, self._reported[1])
        if figures != self._reported and self._options.progress is not None:
            self._options.progress(*figures)
        self._reported = figures
