"""What was read, with each statement kept apart by who makes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from tapcert.model.instance import Instance, count_candidates, count_parallel_edges
from tapcert.model.provenance import COUNT_OF_LINKS, Provenance


class Statement(NamedTuple):
    """`hearsay` is what only the certificate's author says."""

    text: str
    hearsay: bool


@dataclass(frozen=True)
class Reading:
    """The counts are those of the instance that the verifier judged."""

    nodes: int
    edges: int
    parallel_edges: int
    candidates: int
    format: Statement | None
    columns: Statement | None
    sources: Statement | None
    unit: Statement | None
    method: Statement | None
    notes: list[Statement]


def reading_of(instance: Instance, about: Mapping[str, Any], own: Instance | None) -> Reading:
    """How the user's `own` files were read replaces the author's account."""
    told, seen = _provenance(about.get("read")), own.provenance if own else None
    read, hearsay = seen or told, seen is None
    if instance.links == "all":
        unit = _stated(COUNT_OF_LINKS, hearsay=False)
    else:
        unit = _stated(read.unit, hearsay=hearsay) or _stated(told.unit, hearsay=True)
    own_notes = dict.fromkeys(seen.notes if seen else ())
    notes = [*own_notes, *(note for note in _texts(about.get("notes")) if note not in own_notes)]
    return Reading(
        nodes=len(instance.nodes),
        edges=len(instance.edges),
        parallel_edges=count_parallel_edges(instance, components=len(instance.nodes)),  # At most.
        candidates=count_candidates(instance),
        format=_stated(read.format, hearsay=hearsay),
        columns=_stated(read.columns_text, hearsay=hearsay),
        sources=_stated(", ".join(read.sources), hearsay=hearsay),
        unit=unit,
        method=_stated(_text(about.get("method")), hearsay=True),
        notes=[Statement(note, note not in own_notes) for note in notes],
    )


def _stated(text: str | None, *, hearsay: bool) -> Statement | None:
    return Statement(text, hearsay) if text else None


def _provenance(read: object) -> Provenance:
    """Whatever has the shape that `solve` writes. The rest is ignored."""
    fields = read if isinstance(read, dict) else {}
    columns = fields.get("columns")
    roles = columns.items() if isinstance(columns, dict) else ()
    return Provenance(
        format=_text(fields.get("format")),
        columns={role: texts for role, names in roles if (texts := _texts(names))},
        sources=_texts(fields.get("sources")),
        unit=_text(fields.get("unit")),
    )


def _text(value: object) -> str:
    return value.strip() if type(value) is str else ""


def _texts(value: object) -> tuple[str, ...]:
    return tuple(filter(_text, value)) if isinstance(value, list) else ()
