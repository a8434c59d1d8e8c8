"""Makes a failing instance smaller, for as long as it fails for the same cause."""

from collections.abc import Callable, Iterable
from itertools import islice

from tapcert.fuzzing.drawing.engine import Enough, search
from tapcert.fuzzing.drawing.mixture import Strategy
from tapcert.fuzzing.finding import Finding, size_of
from tapcert.fuzzing.shrinking.edits import Editor, tidied
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance

Edits = Callable[[Instance], Iterable[Instance | None]]

# Hypothesis needs many more calls than the edits do, so it only gets the first few.
_HYPOTHESIS_OFFERS = 150
_HYPOTHESIS_SHARE = 0.08
_GAMBLING_SHARE = 0.25
_REDRAWS = 300


class Shrinker:
    """`probe` gives the finding of this cause on an instance, if it has one."""

    def __init__(
        self, finding: Finding, probe: Callable[[Instance], Finding | None], deadline: Deadline
    ) -> None:
        self.best = finding
        self._probe = probe
        self._deadline = deadline
        self._verdicts = {finding.instance: True}
        self._offers = 0
        self._offers_end = deadline.share(_HYPOTHESIS_SHARE)

    def consider(self, instance: Instance) -> bool:
        """Tell Hypothesis whether its candidate fails, or end its turn. Costs must wait."""
        self._offers += 1
        if self._offers > _HYPOTHESIS_OFFERS or self._offers_end.expired:
            raise Enough
        if size_of(instance)[:-1] < self.best.size[:-1]:
            self._adopts(instance)
        return self._verdicts.get(instance, False)

    def finish(self, editor: Editor, smaller: Callable[[Instance], Strategy | None]) -> bool:
        """Edit until no single step keeps the failure. False if time ran out before that.

        Costs fall last, as a ratio that only just fails survives few other changes.
        """
        structure = (editor.contractions, editor.omissions, editor.refills)
        self._exhaust(structure)
        gambling = self._deadline.share(_GAMBLING_SHARE)
        while self._sweep(editor.detours, gambling) or self._redraw(smaller, gambling):
            self._exhaust(structure)
        every_edit = (*structure, editor.mergers, editor.discounts)
        self._exhaust(every_edit)
        if self._tidy():
            self._exhaust(every_edit)
        return not self._deadline.expired

    def _exhaust(self, passes: Iterable[Edits]) -> None:
        before = None
        while before is not self.best:
            before = self.best
            for edits in passes:
                self._sweep(edits, self._deadline)

    def _sweep(self, edits: Edits, deadline: Deadline) -> bool:
        """After a success, go on from the same place among the edits of the new instance."""
        start, failed, before = self.best, 0, None
        while before is not self.best:
            before = self.best
            for candidate in islice(edits(before.instance), failed, None):
                if deadline.expired or (candidate is not None and self._adopts(candidate)):
                    break
                failed += 1
        return self.best is not start

    def _redraw(self, smaller: Callable[[Instance], Strategy | None], deadline: Deadline) -> bool:
        """Look for the same failure among fresh draws, where no chain of edits may lead."""
        start = self.best

        def fails(instance: Instance) -> bool:
            if deadline.expired or self._adopts(instance):
                raise Enough
            return False

        if (strategy := smaller(start.instance)) is not None:
            search(strategy, fails, _REDRAWS, start.seed + len(self._verdicts))
        return self.best is not start

    def _tidy(self) -> bool:
        for neat in tidied(self.best.instance):
            if neat == self.best.instance or self._deadline.expired:
                break
            if self._tries(neat):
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
