"""The work that a campaign hands out, and what it hears back."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.fuzzing.finding import Finding, Key
from tapcert.fuzzing.judging.requirements import Limits, Terms
from tapcert.model.instance import Instance


@dataclass(frozen=True)
class Shard:
    """A share of a campaign. It gives the same draws whenever and wherever it runs.

    `replays` holds saved instances with their seeds, and `settled` the causes already shrunk.
    """

    number: int
    seed: int
    examples: int
    terms: Terms
    limits: Limits
    shrink_seconds: float
    keep_going: bool
    replays: tuple[tuple[Instance, int], ...] = ()
    settled: frozenset[Key] = frozenset()


@dataclass(frozen=True)
class Drawn:
    """The shard has judged its draw of this `position`, counting from 1."""

    position: int
    instance: Instance
    ratio: Fraction | None
    cases: Mapping[str, bool]
    slacks: Mapping[str, Fraction]
    certificate: dict[str, Any] | None


@dataclass(frozen=True)
class Found:
    """A finding, or a smaller one of its cause. The shard is at work on it until `Shrunk`."""

    finding: Finding


@dataclass(frozen=True)
class Shrunk:
    """`minimal` is False when the time for shrinking ran out."""

    key: Key
    minimal: bool


@dataclass(frozen=True)
class Halted:
    """The shard sees no use in further draws."""

    reason: str


Message = Drawn | Found | Shrunk | Halted
