"""Tests a property on a user's own Hypothesis strategy.

The strategy runs in the caller's process, as many cannot be pickled. Only Hypothesis shrinks, and
nothing saved is replayed, since no other instance is known to be one that the strategy can draw.
"""

import time
from contextlib import closing

from hypothesis.errors import FlakyStrategyDefinition, InvalidArgument, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from tapcert.errors import InputError, shown
from tapcert.fuzzing.campaign.coordinator import CampaignSettings
from tapcert.fuzzing.campaign.messages import Found, Shrunk
from tapcert.fuzzing.campaign.results import Results
from tapcert.fuzzing.campaign.summary import ERROR, FILE_NAME, INTERRUPTED, save_summary
from tapcert.fuzzing.documents import ensure_folder
from tapcert.fuzzing.drawing.engine import StopSearch, search
from tapcert.fuzzing.finding import Finding
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.judge import judge
from tapcert.fuzzing.judging.requirements import DrawLimits
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import check_writable


def run_own_strategy(strategy: object, settings: CampaignSettings) -> Results:
    """Draw until the first failure, and shrink that."""
    if not isinstance(strategy, SearchStrategy):
        raise InputError(f"expected a Hypothesis strategy of instances, not {shown(strategy)}")
    if settings.limits != DrawLimits():
        raise InputError("the limits on draws are for tapcert's own; set them in your strategy")
    check_writable(ensure_folder(settings.out) / FILE_NAME)
    results = Results(settings.out, settings.requirements.origin, settings.seed)
    summary, started = results.summary, time.monotonic()
    summary.planned, summary.ended = settings.examples, ERROR
    with closing(Runner(settings.requirements.solver)) as runner:
        trial = _Trial(settings, runner, results)
        try:
            summary.ended = trial.run(strategy)
        except KeyboardInterrupt:
            summary.ended = INTERRUPTED
            raise
        finally:
            trial.save()
            summary.seconds = time.monotonic() - started
            if summary.examples:
                save_summary(settings.out, summary)
    return results


class _Trial:
    def __init__(self, settings: CampaignSettings, runner: Runner, results: Results) -> None:
        self._settings, self._runner, self._results = settings, runner, results
        self._best: Finding | None = None
        self._verdicts: dict[Instance, bool] = {}
        self._shrink_end = NEVER

    def run(self, strategy: SearchStrategy[Instance]) -> str:
        """Return why the draws ended."""
        examples, seed = self._settings.examples, self._settings.seed
        try:
            if examples:
                search(strategy, self._fails, examples, seed, as_guest=True)
        except Unsatisfiable:
            raise InputError("the strategy gave no draw: its filters reject too much") from None
        except (InvalidArgument, FlakyStrategyDefinition) as error:
            raise InputError(f"cannot draw from the strategy: {error}") from None
        if self._best is not None:
            return "a failure was found"
        is_complete = self._results.summary.examples == examples
        return "every example was drawn" if is_complete else "the strategy gave no more"

    def save(self) -> None:
        if self._best is not None:
            self._results.record(0, Found(self._best))
            self._results.record(0, Shrunk(self._best.key, not self._shrink_end.expired))

    def _fails(self, instance: object) -> bool:
        if not isinstance(instance, Instance):
            raise InputError(f"the strategy drew {shown(instance)}; expected a tapcert.Instance")
        if instance.links == "all":
            raise InputError("the strategy's instances must list their links")
        if self._shrink_end.expired:
            raise StopSearch
        if self._best is None or instance not in self._verdicts:
            self._verdicts[instance] = self._examine(instance)
        return self._verdicts[instance]

    def _examine(self, instance: Instance) -> bool:
        settings = self._settings
        judgement = judge(self._runner, settings.requirements, instance, settings.seed)
        finding = next(iter(judgement.findings), None)
        if self._best is None:
            self._results.summary.count(instance, None, dict.fromkeys(judgement.cases, True), {})
            if finding is not None:
                self._best, self._shrink_end = finding, Deadline(settings.shrink_seconds)
            return finding is not None
        if finding is None or finding.key != self._best.key:
            return False
        self._best = min(finding, self._best, key=lambda each: each.size)
        return True
