"""How an instance was read from a user's files. It changes no answer, and is not certified."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tapcert.errors import InputError

COUNT_OF_LINKS = "links"
COORDINATE_UNITS = "coordinate units"
_LINK_ROLES = ("link ends", "cost")


class Doubt(NamedTuple):
    """A reader's guess that changes no bridge of a connected network, but may change other cuts.

    To ask for a `connectivity` of so much or more earns the `refusal`, which names the way out.
    """

    refusal: str
    connectivity: int = 3


@dataclass(frozen=True)
class Provenance:
    """`columns` maps a role, such as "ends" or "cost", to the columns or attributes that fill it.

    `sources` names each source of candidate links. `unit` is what costs count: one that the files
    state, such as "km", or `COUNT_OF_LINKS`, or `COORDINATE_UNITS`. It is None if it is unknown
    or the sources differ. `notes` tell of all that the readers assumed or skipped.
    """

    format: str
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sources: tuple[str, ...] = ()
    unit: str | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    # In tapcert's JSON, `nodes` adds nodes without an edge only where a connectivity is asked for.
    has_optional_nodes: bool = False

    @property
    def columns_text(self) -> str:
        return "; ".join(f"{role}: {', '.join(names)}" for role, names in self.columns.items())

    def refuse_doubts(self, connectivity: int) -> None:
        for doubt in self.doubts:
            if connectivity >= doubt.connectivity:
                raise InputError(f"{doubt.refusal}. That matters for connectivity {connectivity}")

    def without_links(self) -> "Provenance":
        """What stays true when other links replace those that were read."""
        columns = {role: names for role, names in self.columns.items() if role not in _LINK_ROLES}
        return replace(self, columns=columns, sources=(), unit=None)
