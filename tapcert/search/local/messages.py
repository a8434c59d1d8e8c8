"""What the two processes say to each other. The worker answers each request with a report.

If it fails, its last answer is a string with the cause.
"""

from dataclasses import dataclass

from tapcert.model.tree import Ints

# The worker's first line. The interpreter may have printed something before it.
GREETING = b"tapcert's local search\n"


@dataclass(frozen=True, eq=False)
class Start:
    """Asks to search from this cover. A request of None asks to go on."""

    cover: list[int]
    seed: int


@dataclass(frozen=True, eq=False)
class Found:
    cover: Ints
    cost: int


@dataclass(frozen=True, eq=False)
class Report:
    """The work done since the last report, and the best cover if it is new."""

    work: int
    found: Found | None = None
