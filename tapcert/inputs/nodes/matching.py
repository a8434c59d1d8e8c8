"""Decides whether another file, or `--root`, names the network's nodes by id or by label."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from functools import partial
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.coordinates import find_labels, label_attribute
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.names import Names, integer_or_text, spelling
from tapcert.model.instance import Edge, Node

Finder = Callable[[Node], Node]

CHOICE = "pass --match id or --match label"


def matched_edges(file: GraphFile, network: Names, hints: Hints) -> list[Edge]:
    """The file's edges between the network's own nodes. One rule serves the whole file."""
    ends = dict.fromkeys(chain.from_iterable(file.edges))
    find = _finder(file, ends, network, hints)
    found = {}
    for end in ends:
        try:
            found[end] = find(end)
        except InputError as error:
            raise type(error)(f"{_where(file, end)}: {error}") from None
    return [(found[u], found[v]) for u, v in file.edges]


def find_root(name: Node, network: Names, hints: Hints) -> Node:
    """JSON's spelling settles a network that has both 7 and "7": `7`, or `'"7"'`."""
    text = str(name)
    try:
        if len(text) > 2 and text[0] == text[-1] == '"' and not network.has_id(text):
            return network.by_id(text[1:-1], typed=True)
        if hints.match is None and network.clashes(text) and len(network.with_label(text)) == 1:
            raise InputError(f"{clash(text, network)}; {CHOICE}")
        if network.has_id(text) and not (hints.match == "label" and network.with_label(text)):
            return network.by_id(integer_or_text(text), typed=True)
        return network.by_id(text) if hints.match == "id" else network.by_label(text)
    except InputError as error:
        raise InputError(f"--root: {error}") from None


def note_second_names(file: GraphFile, network: Names, hints: Hints) -> None:
    """igraph numbers the nodes, and may keep their names beside their labels."""
    if label_attribute(file.nodes) in (None, "name"):
        return
    for node, attributes in file.nodes.items():
        name = str(attributes.get("name", node))
        if name != str(node) and network.has_id(name) and name != network.labels.get(node):
            hints.note(
                f"node {shown(node)} has the 'name' {shown(name)}, which is another node's id; "
                "other files go by id or by label, never by that name"
            )
            return


def clash(name: Node, network: Names) -> str:
    own = network.with_id(name)[0]
    other = next(node for node in network.with_label(name) if node != own)
    called = (
        f"labelled {shown(network.labels[own])}" if own in network.labels else "without a label"
    )
    return (
        f"{shown(name)} is the id of a node {called}, "
        f"and also the label of the node with id {shown(other)}"
    )


def _finder(file: GraphFile, ends: Collection[Node], network: Names, hints: Hints) -> Finder:
    by_id = partial(network.by_id, typed=file.typed)
    if hints.match == "id":
        return by_id
    labels = {end: label for end, label in find_labels(file.nodes).items() if end in ends}
    if hints.match == "label":
        return lambda end: _strictly_by_label(labels.get(end, end), network)
    if labels and (stated := _by_own_labels(file, ends, labels, network, hints)):
        return stated
    return _by_bare_names(file, ends, network, hints) if network.labels else by_id


def _strictly_by_label(name: Node, network: Names) -> Node:
    """An id serves only for a node that no label singles out."""
    node = network.by_label(name)
    named = name in network.keys or network.with_label(name)
    if not named and _has_sole_label(node, network):
        raise InputError(
            f"no node has the label {shown(name)}, which is the id of {network.described(node)}"
        )
    return node


def _has_sole_label(node: Node, network: Names) -> bool:
    return node in network.labels and len(network.with_label(network.labels[node])) == 1


def _by_own_labels(
    file: GraphFile,
    ends: Collection[Node],
    labels: Mapping[Node, str],
    network: Names,
    hints: Hints,
) -> Finder | None:
    """NetworkX numbers the nodes of each GML file afresh, and keeps their names as labels."""

    def network_label(end: Node) -> str | None:
        return next((network.labels[x] for x in network.with_id(end) if x in network.labels), None)

    unlike = [x for x in labels if spelling(labels[x]) != spelling(network_label(x) or x)]
    if not unlike:
        confirmed = network.labels and all(map(network.has_id, ends))
        return partial(network.by_id, typed=file.typed) if confirmed else None
    if len(labels) == len(ends) and all(map(network.knows, labels.values())):
        hints.note("its ids and labels pair up unlike the network's, so nodes go by label")
        return lambda end: network.by_label(labels[end])
    for end in unlike:
        label = labels[end]
        renamed = network_label(end) not in (None, str(end)) and label != str(end)
        if network.has_id(end) and (renamed or network.knows(label)):
            stray = next((text for text in labels.values() if not network.knows(text)), None)
            raise InputError(
                f"{_where(file, end)}: id {shown(end)} is labelled {shown(label)} here, but it is "
                f"{network.described(network.with_id(end)[0])} in the network; pass --match id, "
                "or correct the labels"
                + (f": {shown(stray)} is unknown{network.suggestion(stray)}" if stray else "")
            )
    if all(map(network.has_id, ends)) and not any(map(network.knows, labels.values())):
        hints.note(
            f"nodes go by id, as the network has no label such as {shown(labels[unlike[0]])}"
        )
    return None


def _by_bare_names(file: GraphFile, ends: Collection[Node], network: Names, hints: Hints) -> Finder:
    by_id = partial(network.by_id, typed=file.typed)
    only_ids = [end for end in ends if network.has_id(end) and not network.with_label(end)]
    only_labels = [end for end in ends if network.with_label(end) and not network.has_id(end)]
    clashing = next(filter(network.clashes, ends), None)
    find: Finder = network.by_label if len(only_labels) > len(only_ids) else by_id
    if clashing is not None and all(map(network.knows, ends)):
        # The id of a node that has no label of its own says nothing, as it has no other name.
        no_labels = [x for x in only_ids if _has_sole_label(network.with_id(x)[0], network)]
        no_labels += (end for end in ends if len(network.with_label(end)) > 1)
        if bool(no_labels) == bool(only_labels) and not _same_either_way(file, ends, network):
            raise InputError(f"{_where(file, clashing)}: {clash(clashing, network)}; {CHOICE}")
        find = network.by_label if only_labels else by_id
        if no_labels and not only_labels:
            hints.note(
                f"nodes go by id, as {shown(no_labels[0])} is the label of no single node, "
                "though some of the names are also labels of other nodes"
            )
    if find is not by_id:
        hints.note(
            "nodes go by label, as the names are not the network's ids"
            + f"; only {listed(only_ids)} by id" * bool(only_ids)
        )
    return find


def _same_either_way(file: GraphFile, ends: Collection[Node], network: Names) -> bool:
    if any(len(network.with_id(end)) != 1 or len(network.with_label(end)) > 1 for end in ends):
        return False
    details = [repr(own) for own in file.edge_attributes] or [""] * len(file.edges)
    by_id, by_label = (
        Counter(zip((frozenset(map(find, edge)) for edge in file.edges), details, strict=True))
        for find in (network.by_id, network.by_label)
    )
    return by_id == by_label


def _where(file: GraphFile, end: Node) -> str:
    return file.where(next(position for position, edge in enumerate(file.edges) if end in edge))
