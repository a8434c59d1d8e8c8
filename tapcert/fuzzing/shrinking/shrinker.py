"""Makes a failing instance smaller, for as long as it fails for the same cause."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

from tapcert.fuzzing.drawing.engine import StopSearch, search
from tapcert.fuzzing.drawing.mixture import Strategy
from tapcert.fuzzing.finding import Finding, links_of, size_of
from tapcert.fuzzing.shrinking.edits import Editor, normalised
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance

Edits = Callable[[Instance], Iterable[Instance | None]]

# Hypothesis needs many more calls than the edits do, so its turn is kept short.
_HYPOTHESIS_CALLS = 150
_HYPOTHESIS_SHARE = 0.08
_RANDOM_SEARCH_SHARE = 0.25
_REDRAWS = 300


class Shrinker:
    """Holds in `best` the smallest finding so far.

    `probe` runs the solver on an instance, and returns the finding if it fails for the same cause.
    """

    def __init__(
        self, finding: Finding, probe: Callable[[Instance], Finding | None], deadline: Deadline
    ) -> None:
        self.best = finding
        self._probe = probe
        self._deadline = deadline
        self._verdicts = {finding.instance: True}
        self._hypothesis_calls = 0
        self._hypothesis_deadline = deadline.share(_HYPOTHESIS_SHARE)

    def consider(self, instance: Instance) -> bool:
        """Tell Hypothesis whether its candidate fails, or raise `StopSearch` to end its turn.

        A candidate that only lowers costs is not tried, as `finish` lowers them last.
        """
        self._hypothesis_calls += 1
        if self._hypothesis_calls > _HYPOTHESIS_CALLS or self._hypothesis_deadline.expired:
            raise StopSearch
        if size_of(instance)[:-1] < self.best.size[:-1]:
            self._adopts(instance)
        return self._verdicts.get(instance, False)

    def finish(self, editor: Editor, smaller: Callable[[Instance], Strategy | None]) -> bool:
        """Edit until no single step keeps the failure. Return False if the time ran out first.

        Costs are lowered last, as a ratio that only just fails survives few other changes.
        """
        structure = (
            editor.edge_contractions,
            editor.link_deletions,
            editor.contractions_keeping_links,
        )
        self._repeat_to_fixpoint(structure)
        random_search = self._deadline.share(_RANDOM_SEARCH_SHARE)
        while self._sweep(editor.compound_edits, random_search) or self._redraw(
            smaller, random_search
        ):
            self._repeat_to_fixpoint(structure)
        parts = math.lcm(*(link.cost.denominator for link in links_of(self.best.instance)))
        every_edit = (*structure, editor.link_merges, partial(editor.cost_reductions, parts=parts))
        self._repeat_to_fixpoint(every_edit)
        if self._normalise():
            self._repeat_to_fixpoint(every_edit)
        return not self._deadline.expired

    def _repeat_to_fixpoint(self, passes: Iterable[Edits]) -> None:
        before = None
        while before is not self.best:
            before = self.best
            for edits in passes:
                self._sweep(edits, self._deadline)

    def _sweep(self, edits: Edits, deadline: Deadline) -> bool:
        """Try each edit once, and return whether any kept the failure.

        After a success, the sweep resumes at the same position among the new instance's edits.
        """
        start, failed, before = self.best, 0, None
        while before is not self.best:
            before = self.best
            for candidate in islice(edits(before.instance), failed, None):
                if deadline.expired or (candidate is not None and self._adopts(candidate)):
                    break
                failed += 1
        return self.best is not start

    def _redraw(self, smaller: Callable[[Instance], Strategy | None], deadline: Deadline) -> bool:
        """Look for the same failure among fresh, smaller draws, which edits may never reach."""
        start = self.best

        def fails(instance: Instance) -> bool:
            if deadline.expired or self._adopts(instance):
                raise StopSearch
            return False

        if (strategy := smaller(start.instance)) is not None:
            search(strategy, fails, _REDRAWS, start.seed + len(self._verdicts))
        return self.best is not start

    def _normalise(self) -> bool:
        for candidate in normalised(self.best.instance):
            if candidate == self.best.instance or self._deadline.expired:
                break
            if self._tries(candidate):
                return True
        return False

    def _adopts(self, instance: Instance) -> bool:
        is_new = instance not in self._verdicts
        return is_new and size_of(instance) < self.best.size and self._tries(instance)

    def _tries(self, instance: Instance) -> bool:
        finding = self._probe(instance)
        self._verdicts[instance] = finding is not None
        self.best = finding or self.best
        return finding is not None
