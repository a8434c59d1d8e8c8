"""What to tell a user whose nodes lack the coordinates that `nearest:K` and `parallel` need."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain

from tapcert.inputs.names import Names
from tapcert.model.instance import Instance, Node

_NAMED = 20


def advice(instance: Instance, uncoverable: Iterable[tuple[Hashable, Hashable]]) -> str:
    """Sentences to follow an `InfeasibleError`, or none if coordinates are not its cause."""
    sources = instance.provenance.sources if instance.provenance else ()
    measured = [source for source in dict.fromkeys(sources) if _is_measured(source)]
    if not measured:
        return ""
    ends = set(chain.from_iterable(uncoverable))
    unplaced = [x for x in instance.nodes if x in ends and x not in instance.coordinates]
    if not unplaced:
        return ""
    count = len(unplaced)
    return (
        f"{count:,} node{' at these bridges has' if count == 1 else 's at these bridges have'} "
        f"no coordinates, and so no link from {' or '.join(measured)}: "
        f"{named(instance, unplaced)}. Give the coordinates in a table with --nodes FILE, "
        "list links to those nodes in a further --links FILE, or leave their bridges "
        "unprotected with --partial"
    )


def named(instance: Instance, nodes: Sequence[Node]) -> str:
    described = Names(instance.nodes, instance.labels).described
    rest = f" and {len(nodes) - _NAMED:,} more" if len(nodes) > _NAMED else ""
    return ", ".join(map(described, nodes[:_NAMED])) + rest


def _is_measured(source: str) -> bool:
    return source == "parallel" or source.startswith("nearest:")
