"""Reads a network and its candidate links, from files of any supported format.

The other readers are slow to load, so tapcert's own JSON is read without importing them.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from tapcert.errors import InputError
from tapcert.inputs.candidates.sources import gather, source_name
from tapcert.inputs.graph_file import Hints, ReadNetwork, listed
from tapcert.inputs.graphs.instance_json import declared_nodes, instance_from_json
from tapcert.inputs.names import Names
from tapcert.inputs.nodes.places import Places
from tapcert.inputs.opening import open_file, unpacked
from tapcert.inputs.paths import AnyPath, about, file_and_sheet
from tapcert.model.instance import Instance, Node, amended, link_columns
from tapcert.model.provenance import Doubt, Provenance
from tapcert.verifier.collector import collector_paused

_NO_HINTS = Hints()


@collector_paused()
def read_instance(
    path: AnyPath,
    links: AnyPath | Sequence[AnyPath] | None = None,
    root: Node | None = None,
    hints: Hints = _NO_HINTS,
    nodes: AnyPath | None = None,
) -> Instance:
    """`links` is one source or several. They and `root` replace the network file's own."""
    sources = [links] if isinstance(links, str | os.PathLike) else list(links or ())
    notes: list[str] = []
    doubts: list[Doubt] = []
    hints = keeping_notes(hints, notes)
    with about(path, replace(hints, doubt=doubts.append)) as (file, own_hints):
        network = _open_network(file, own_hints, needs_links=not sources)
    if network.graph or nodes is not None or hints.lonlat or hints.xy:
        from tapcert.inputs.network import described

        network = described(network, path, nodes, hints)
    places = network.places
    instance = amended(network.instance, coordinates=places.points, geographic=places.geographic)
    if root is not None:
        from tapcert.inputs.nodes.matching import find_root

        root = find_root(root, Names(instance.nodes, instance.labels), hints)
        instance = amended(instance, root=root)
    candidates = gather(sources, path, instance, places, hints)
    if candidates.links == "all":
        instance = amended(instance, links="all")
    elif candidates.links is not instance.links:
        chosen: Any = candidates.links
        instance = replace(instance, links=chosen)
    if has_optional_nodes := network.declares_nodes and _can_do_without_lone_nodes(instance):
        hints.note('some of "nodes" have no edge, and they count only with --connectivity')
    columns = {**network.columns, "coordinates": places.columns, **candidates.columns}
    provenance = Provenance(
        network.format,
        {role: names for role, names in columns.items() if names},
        tuple(map(source_name, sources or [path])),
        candidates.unit,
        tuple(notes),
        tuple(doubts),
        has_optional_nodes,
    )
    return amended(instance, provenance=provenance)


def keeping_notes(hints: Hints, notes: list[str]) -> Hints:
    """Hints that also add each note to `notes`, and say none twice."""
    said = set()

    def note(sentence: str) -> None:
        if sentence not in said:
            said.add(sentence)
            notes.append(sentence)
            hints.note(sentence)

    return replace(hints, note=note)


def stem(path: AnyPath) -> str:
    """The file's name without `.gz` and its format's suffix."""
    return unpacked(file_and_sheet(path)[0]).stem


def _open_network(path: Path, hints: Hints, needs_links: bool) -> ReadNetwork:
    opened = open_file(path, hints)
    content = opened.content
    if isinstance(content, dict):
        if needs_links and "edges" in content and "links" not in content:
            raise _no_links()
        instance = instance_from_json(content if needs_links else {**content, "links": []})
        _doubt_ignored_nodes(content.get("nodes"), instance, hints)
        places = Places(instance.coordinates, instance.geographic)
        return ReadNetwork(
            instance, opened.format, places=places, declares_nodes=bool(declared_nodes(content))
        )
    from tapcert.inputs.network import network_of

    network = network_of(content, opened.format, hints)
    if needs_links:
        raise _no_links()
    return network


def _can_do_without_lone_nodes(instance: Instance) -> bool:
    """Whether it has nodes without an edge, and no link needs them."""
    joined, links = set(chain.from_iterable(instance.edges)), link_columns(instance)
    return len(instance.nodes) > max(len(joined), 1) and joined.issuperset(links.u + links.v)


def _doubt_ignored_nodes(entries: object, instance: Instance, hints: Hints) -> None:
    """A damaged list of nodes may hide one that a connectivity would have to reach."""
    if not isinstance(entries, list):
        return
    known = set(instance.nodes)
    if ignored := [node for node in entries if type(node) in (int, str) and node not in known]:
        fault = (
            '"nodes" is no list of names with every end of an edge, so these are no part of the '
            f"network: {listed(ignored)}"
        )
        hints.note(fault)
        hints.doubt(Doubt(f'{fault}; mend "nodes", or remove it', connectivity=1))


def _no_links() -> InputError:
    return InputError(
        'the file has no candidate "links"; pass --links FILE, --links nearest:K or --links all'
    )
