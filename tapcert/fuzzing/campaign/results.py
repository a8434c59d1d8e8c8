"""Turns the messages of a campaign's shards into files and counts."""

from collections import Counter
from pathlib import Path

from tapcert.fuzzing.campaign.messages import Drawn, Found, Halted, Message, Shrunk
from tapcert.fuzzing.campaign.summary import Summary
from tapcert.fuzzing.drawing.certificates import save_draw
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.failures.folder import Origin, save_finding
from tapcert.fuzzing.finding import Finding, Key
from tapcert.model.instance import Instance

DRAWS = "draws"


class Results:
    """What a campaign has found so far.

    `failures` holds the smallest failure of each key. `shrunk` holds the keys whose shrinking has
    ended, and `minimal` those among them that did not run out of time. `halt_reason` says why a
    shard stopped early. `replays` counts the saved instances that come before the draws.
    """

    def __init__(self, folder: Path, origin: Origin, seed: int) -> None:
        self.folder = folder
        self.summary = Summary(
            origin.solver,
            origin.ratio,
            seed,
            is_property=origin.is_property,
            connectivity=origin.connectivity,
        )
        self.failures: dict[Key, Failure] = {}
        self.shrunk: set[Key] = set()
        self.minimal: set[Key] = set()
        self.halt_reason: str | None = None
        self.replays = 0
        self._origin = origin
        self._counted = Counter[int]()
        self._live: set[tuple[Key, Instance]] = set()

    @property
    def is_shrinking(self) -> bool:
        return not self.shrunk.issuperset(self.failures)

    def record(self, shard: int, message: Message) -> None:
        match message:
            # A shard that was started again repeats its first draws.
            case Drawn() if message.position > self._counted[shard]:
                self._counted[shard] = message.position
                self.summary.count(
                    message.instance,
                    message.ratio,
                    message.cases,
                    message.slacks,
                    message.unreached,
                    message.skipped,
                )
                if message.certificate is not None:
                    save_draw(self.folder / DRAWS, message.certificate)
            case Found(finding):
                self._save(finding)
            case Shrunk(key, minimal):
                self.shrunk.add(key)
                if minimal:
                    self.minimal.add(key)
            case Halted(reason):
                self.halt_reason = self.halt_reason or reason

    def _save(self, finding: Finding) -> None:
        self._live.add((finding.key, finding.instance))
        held = self.failures.get(finding.key)
        if held is None or finding.size <= held.size:
            failure = save_finding(self.folder, finding, self._origin, self._competes)
            self.failures[finding.key] = failure
            self.summary.failures = sorted(each.id for each in self.failures.values())

    def _competes(self, saved: Failure) -> bool:
        """Tell whether a smaller finding may replace this saved failure.

        It may only if this campaign saw the saved case fail, with the same solver and ratio. Any
        other case may be a regression test that the user wants to keep.
        """
        same_ratio = saved.invariant != "ratio" or saved.ratio == self._origin.ratio
        is_live = (saved.key, saved.instance) in self._live
        return is_live and same_ratio and saved.solver == self._origin.solver
