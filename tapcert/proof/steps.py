"""Proofs as data. `docs/certificate-format.md` gives each rule and why it is sound.

Bridges and links go by their ids in the instance, so a proof survives contraction.
Bounds and multipliers are in the integer costs of the problem.
"""

from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(frozen=True)
class Combine:
    """Closes the current case by a sum of rows, each multiplied by its multiple times `unit`."""

    unit: Fraction
    bridges: list[tuple[int, int]]
    rows: list[tuple[int, int]] = field(default_factory=list)


@dataclass(frozen=True)
class Branch:
    """The steps for the case without `link` follow, then those for the case with it."""

    link: int


@dataclass(frozen=True)
class Fix:
    """Fixes many links to 0 or to 1. For each link, `reason` rules out the opposite value."""

    reason: Combine
    zero: list[int]
    one: list[int]


@dataclass(frozen=True)
class Leaves:
    """With every pair allowed at cost 1, a link serves at most two leaves."""


Step = Combine | Branch | Fix | Leaves


@dataclass(frozen=True)
class OddRow:
    bridges: list[int]


@dataclass(frozen=True)
class Lemma:
    """In every cover, the `weights` of the `links` that it uses add up to at least `bound`.

    `links` lists every link that covers one of `bridges`.
    """

    bridges: list[int]
    links: list[int]
    weights: list[int]
    bound: int
    steps: list[Step]


@dataclass(frozen=True)
class Proof:
    """Every cover costs at least `bound`."""

    bound: int
    steps: list[Step]
    rows: list[OddRow | Lemma] = field(default_factory=list)
