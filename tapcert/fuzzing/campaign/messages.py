"""The shards that the coordinator sends to workers, and the messages that they send back."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.fuzzing.finding import Finding, Key
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements
from tapcert.model.instance import Instance


@dataclass(frozen=True)
class Shard:
    """One worker's share of a campaign. It gives the same draws whenever and wherever it runs.

    `replays` holds saved instances with their seeds. `shrunk` holds the keys of the failures that
    the campaign has already shrunk, which this shard does not report again.
    """

    number: int
    seed: int
    examples: int
    requirements: Requirements
    limits: DrawLimits
    shrink_seconds: float
    keep_going: bool
    replays: tuple[tuple[Instance, int], ...] = ()
    shrunk: frozenset[Key] = frozenset()


@dataclass(frozen=True)
class Drawn:
    """The shard has judged a draw. `position` counts the shard's draws from 1."""

    position: int
    instance: Instance
    ratio: Fraction | None
    cases: Mapping[str, bool]
    slacks: Mapping[str, Fraction]
    certificate: dict[str, Any] | None
    unreached: frozenset[str]
    skipped: frozenset[str]


@dataclass(frozen=True)
class Found:
    """The shard has a new finding, or a smaller one with the same key. `Shrunk` will follow."""

    finding: Finding


@dataclass(frozen=True)
class Shrunk:
    """The shard has finished shrinking a finding. `minimal` is False if the time ran out."""

    key: Key
    minimal: bool


@dataclass(frozen=True)
class Halted:
    """The shard has stopped early, and the campaign should stop too."""

    reason: str


Message = Drawn | Found | Shrunk | Halted
