"""What a method is given, and what it returns."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.instance import Node
from tapcert.model.stopping import on_next_signal
from tapcert.proof.steps import Proof

# Builds the certificate's trace, given the name of each node id.
Trace = Callable[[tuple[Node, ...]], dict[str, object]]


@dataclass(frozen=True)
class Options:
    """The settings of one run.

    `keep_root` says that the user chose the root. `progress` is called with the cost and the bound
    whenever one of them improves.
    """

    deadline: Deadline = NEVER
    gap: Fraction = Fraction(0)
    keep_root: bool = False
    k: int = 17
    randomized: bool = False
    seed: int = 0
    progress: Callable[[int, int], None] | None = None
    known_cost: Fraction | None = None  # Of a cover found elsewhere, which `auto` need only prove.
    interruptible: bool = False  # A signal ends a search that has an answer, not the program.

    def enough(self, cost: int) -> int:
        """The lower bound at which a search may stop, once it has a plan of this cost.

        The gap is owed to the known plan, until a cheaper one shows that it cannot hold.
        """
        if self.known_cost is not None:
            for_known = math.ceil(self.known_cost / (1 + self.gap))
            if for_known <= cost:
                return for_known
        return math.ceil(cost / (1 + self.gap))

    def search_deadline(self, share: float = 1) -> Deadline:
        """For work that has an answer whenever it stops, so that a signal need only end it."""
        deadline = self.deadline.share(share)
        if self.interruptible:
            on_next_signal(deadline.expire)
        return deadline


@dataclass(frozen=True)
class Answer:
    """A cover, as positions of the problem's links, with the evidence for it.

    `details` holds JSON values and `notes` sentences about the run. Neither is certified.
    """

    cover: list[int]
    proof: Proof
    trace: Trace | None = None
    details: Mapping[str, object] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
