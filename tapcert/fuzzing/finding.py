"""What a check found wrong on one instance."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tapcert.invariants.comparison import Comparison
from tapcert.model.costs import Cost
from tapcert.model.instance import Instance, Link
from tapcert.verifier.text import number_text

if TYPE_CHECKING:
    from tapcert.invariants.audit import Audit, Violation

PROPERTY = "property"
PROVED_BOUND = "proved-bound"
RECOMPUTED = "recomputed"

_CAUSE_CHARACTERS = 120
_NAMING_NODES = ("offered", "covered")
_EXACT_NUMBER = re.compile(r"(?<![\w./])\d{1,2000}(/[1-9]\d{0,2000})?(?![\w./])", re.ASCII)

Key = tuple[str, str]
Size = tuple[int, int, int, Cost]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One check that failed on one instance.

    `cause` tells apart different faults that break one invariant, and is the same on every instance
    that shows the fault. `returned` is the solver's answer as JSON values. `certificate` proves a
    cheaper cover. `varied` holds a changed instance on which the solver paid differently, and that
    answer. A fault that `worst-case` met in tapcert's own code has the `quantity` that it was
    computing, and for a ratio the `method`.
    """

    invariant: str
    cause: str
    message: str
    instance: Instance
    seed: int
    returned: object = None
    comparison: Comparison | None = None
    certificate: dict[str, Any] | None = None
    varied: dict[str, Any] | None = None
    quantity: str | None = None
    method: str | None = None

    @property
    def key(self) -> Key:
        """Findings with equal keys count as the same fault, and only the smallest is kept."""
        return self.invariant, self.cause

    @property
    def text(self) -> str:
        """The message for a person. Files and JSON keep `message`, which spells 1.5 as 3/2."""
        if self.comparison is None or self.invariant in _NAMING_NODES:
            return self.message
        subject, verb, numbers = self.message.rpartition(": expected ")
        return subject + verb + _EXACT_NUMBER.sub(lambda n: number_text(Fraction(n[0])), numbers)

    @property
    def size(self) -> Size:
        return size_of(self.instance)


def links_of(instance: Instance) -> tuple[Link, ...]:
    assert instance.links != "all", "draws and saved failures list their links"
    return instance.links


def size_of(instance: Instance) -> Size:
    """Instances are compared by nodes, then edges, then links, then total cost."""
    links = links_of(instance)
    return len(instance.nodes), len(instance.edges), len(links), sum(link.cost for link in links)


def audited(instance: Instance, seed: int, connectivity: int | None) -> "Audit":
    """Check the built-in methods. Their invariants take long to load, so they load only now."""
    if connectivity is None:
        from tapcert.invariants.audit import audit

        return audit(instance, seed)
    from tapcert.invariants.connectivity.audit import audit as audit_connectivity

    return audit_connectivity(instance, connectivity, seed)


def finding_of(violation: "Violation", instance: Instance, seed: int) -> Finding:
    comparison = violation.comparison
    subject = violation.message.partition(":")[0] if comparison is None else comparison.what
    return Finding(
        invariant=violation.invariant,
        cause=re.sub(r"\d+", "N", subject)[:_CAUSE_CHARACTERS],
        message=violation.message,
        instance=instance,
        seed=seed,
        comparison=comparison,
    )
