"""What a method for any connectivity returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tapcert.model.tree import Ints
from tapcert.proof.connectivity import ConnectivityProof


@dataclass(frozen=True, eq=False)
class Augmentation:
    """A plan, with the evidence for it.

    `plan` holds indices of links, or rows of two nodes where every pair is a link.
    `details` holds JSON values and `notes` sentences about the run. Neither is certified.
    """

    plan: Ints
    proof: ConnectivityProof
    details: Mapping[str, object] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    trace: Mapping[str, object] | None = None  # Of `rewire` on the tree instance, as JSON.
