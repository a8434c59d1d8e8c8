"""How an instance was read from a user's files. It changes no answer, and is not certified."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Provenance:
    """`columns` maps a role, such as "ends" or "cost", to the columns or attributes that fill it.

    `sources` names each source of candidate links. `unit` is what costs count, such as "km",
    where the files say so. `notes` tell of all that the readers assumed or skipped.
    """

    format: str
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sources: tuple[str, ...] = ()
    unit: str | None = None
    notes: tuple[str, ...] = ()
