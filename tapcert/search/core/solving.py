"""Solves a dense problem: the LP by pricing, then the usual search on the links that survive."""

import random
from collections.abc import Callable

import numpy as np

from tapcert.model.deadline import Deadline, EarlyDeadline
from tapcert.model.kernel import kernel
from tapcert.model.tree import Ints
from tapcert.search.core.lifting import Lifted, Lifter
from tapcert.search.core.pricing import CoreRelaxation
from tapcert.search.covers.diving import dive
from tapcert.search.incumbent import Incumbent

Search = Callable[[Incumbent, Deadline], None]

_MAX_STALLS = 3
_STALL_DIVISOR = 50  # A round has stalled if it closes less than 1 / 50 of the gap.
_SURVIVORS_PER_VERTEX = 8
_LIFTING_SHARE, _MOST_LIFTING_SECONDS = 0.1, 3.0


class CoreSearch:
    """Improves an incumbent with many links. `search` does that for one with few."""

    def __init__(self, incumbent: Incumbent, deadline: Deadline, seed: int, search: Search) -> None:
        self._incumbent, self._search = incumbent, search
        self._deadline, self._rng = EarlyDeadline(deadline), random.Random(seed)
        self._for_lifting = min(_LIFTING_SHARE * deadline.remaining, _MOST_LIFTING_SECONDS)
        lots = np.random.default_rng(self._rng.getrandbits(64))
        self._relaxation = CoreRelaxation(incumbent.problem, incumbent.cover, lots)

    @property
    def _finished(self) -> bool:
        return self._incumbent.is_gap_closed or self._deadline.expired

    def run(self) -> None:
        """Search ever larger cores. If their proofs do not lift, search all the links."""
        lifter = self._cut()
        per_vertex, links = _SURVIVORS_PER_VERTEX, self._relaxation.links
        wanted = np.arange(len(self._incumbent.problem.costs))
        while lifter and wanted.size and not self._finished:
            survives = lifter.pricing.survivors(self._incumbent.target)
            if np.count_nonzero(survives) <= 2 * per_vertex * self._incumbent.problem.tree.size:
                links = np.flatnonzero(survives)
            else:
                added = self._relaxation.best(wanted[survives[wanted]], per_vertex)
                links = np.union1d(links[survives[links]], added)
            wanted = self._search_core(np.union1d(links, self._incumbent.cover), lifter)
            per_vertex *= 2
        if not self._finished and self._deadline.remaining > self._for_lifting:
            self._search(self._incumbent, self._deadline)

    def _cut(self) -> Lifter | None:
        """Price, dive and add odd-set rows in turn. Return the lifter of the best bound."""
        incumbent, relaxation = self._incumbent, self._relaxation
        best, stalls = None, 0
        while not self._finished:
            point = relaxation.solve(self._deadline)
            cover = dive(relaxation.core, point, self._rng, self._deadline)
            incumbent.offer_cover(relaxation.links[cover].tolist())
            if self._finished:
                break
            lifter = Lifter(incumbent.problem, incumbent.whole, relaxation.proof(point))
            if not self._offer(lifter.root):
                break
            gain = lifter.pricing.bound - (best.pricing.bound if best else 0)
            best = lifter if best is None or gain >= 0 else best
            stalls += gain * _STALL_DIVISOR < incumbent.target - incumbent.bound
            if self._finished or stalls >= _MAX_STALLS or not relaxation.cut_off(point):
                break
        return best

    def _search_core(self, links: Ints, lifter: Lifter) -> Ints:
        """Search among `links`, and return the others that kept a proof from lifting, if any."""
        incumbent, problem = self._incumbent, self._incumbent.problem
        core = kernel(problem.with_links(links))
        deadline = EarlyDeadline(self._deadline, self._for_lifting)
        blocking, tried = links[:0], incumbent.bound

        def lift() -> None:
            nonlocal blocking, tried
            tried = own.bound
            if lifted := lifter.lift(core, own.write_proof(), self._deadline):
                self._offer(lifted)
                blocking = lifted.blocking

        def pass_on(cost: int, bound: int) -> None:
            if cost < incumbent.cost:
                incumbent.offer_cover(problem.lifted(core, own.cover))
            # Lifting takes a pass over all links, so it waits until the gap has halved.
            if bound > tried and 2 * bound >= tried + incumbent.target:
                lift()
            if incumbent.is_gap_closed or blocking.size:
                deadline.expire()

        cover = np.flatnonzero(np.isin(core.link_ids, problem.link_ids[incumbent.cover])).tolist()
        own = Incumbent(core, cover, lambda _: incumbent.target, pass_on, incumbent.whole)
        self._search(own, deadline)
        if own.bound > tried and not self._finished:
            lift()
        return blocking

    def _offer(self, lifted: Lifted) -> bool:
        """Return whether the proof can be verified in time. If it is taken, reserve that time."""
        size, deadline = lifted.size, self._deadline
        fits = size.fits(self._incumbent.whole, deadline.final.remaining)
        if fits and lifted.proof.bound > self._incumbent.bound:
            deadline.reserve = size.seconds
            self._incumbent.offer_bound(lifted.proof.bound, lambda: lifted.proof)
        return fits
