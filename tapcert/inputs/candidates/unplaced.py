"""What to tell a user whose nodes lack the coordinates that `nearest:K` and `parallel` need."""

from collections.abc import Hashable, Iterable, Sequence, Set
from itertools import chain

from tapcert.errors import Pair, WeakCut, counted
from tapcert.inputs.names import Names
from tapcert.model.instance import Instance, Node

_NAMED = 20


def advice(instance: Instance, uncoverable: Iterable[Pair]) -> str:
    """Sentences to follow an `InfeasibleError`, or none if coordinates are not its cause."""
    ends = set(chain.from_iterable(uncoverable))
    return _about_unplaced(instance, ends, "at these bridges", "leave their bridges unprotected")


def cut_advice(instance: Instance, cut: WeakCut) -> str:
    """The same for a cut, where the sources may also just offer too few links."""
    way_out = "lift each cut as far as it goes"
    if instance.links == "all":
        return (
            "Every pair is already a candidate, and is bought at most once. "
            f"Ask for a lower connectivity, or {way_out} with --partial"
        )
    if unplaced := _about_unplaced(instance, set(cut.nodes), "in this cut", way_out):
        return unplaced
    if not (measured := _measured_sources(instance)):
        return ""
    if measured == ["parallel"]:
        cause = "parallel offers only one link beside each bridge. Add --links nearest:N"
    else:
        cause = "nearest:N offers a node only its N nearest, which may be on its own side. Raise N"
    listing = "list links across this cut in a further --links FILE"
    return f"{cause}, {listing}, or {way_out} with --partial"


def _about_unplaced(instance: Instance, nodes: Set[Hashable], where: str, way_out: str) -> str:
    measured = _measured_sources(instance)
    unplaced = [x for x in instance.nodes if x in nodes and x not in instance.coordinates]
    if not measured or not unplaced:
        return ""
    return (
        f"{counted(len(unplaced), 'node')} {where} {'has' if len(unplaced) == 1 else 'have'} "
        f"no coordinates, and so no link from {' or '.join(measured)}: "
        f"{named(instance, unplaced)}. Give the coordinates in a table with --nodes FILE, "
        f"list links to those nodes in a further --links FILE, or {way_out} with --partial"
    )


def named(instance: Instance, nodes: Sequence[Node]) -> str:
    described = Names(instance.nodes, instance.labels).described
    rest = f" and {len(nodes) - _NAMED:,} more" if len(nodes) > _NAMED else ""
    return ", ".join(map(described, nodes[:_NAMED])) + rest


def _measured_sources(instance: Instance) -> list[str]:
    sources = dict.fromkeys(instance.provenance.sources if instance.provenance else ())
    return [source for source in sources if source == "parallel" or source.startswith("nearest:")]
