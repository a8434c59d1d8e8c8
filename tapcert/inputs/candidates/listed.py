"""Turns a file's edges into candidate links of a network."""

from collections.abc import Callable
from itertools import chain

from tapcert.errors import InputError
from tapcert.inputs.coordinates import find_labels
from tapcert.inputs.decimals import is_number
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.headings import UNIT_COSTS, cost_heading
from tapcert.inputs.names import Names, spelling
from tapcert.model.costs import Cost, exact_cost
from tapcert.model.instance import Link, Node


def as_links(file: GraphFile, network: Names, hints: Hints) -> list[Link]:
    find = _finder(file, network, hints)
    heading = _cost_attribute(file, hints)
    found: dict[Node, Node] = {}
    links = []
    for position, (u, v) in enumerate(file.edges):
        try:
            for end in (u, v):
                if end not in found:
                    found[end] = find(end)
            cost = 1 if heading is None else _cost(file.edge_attributes[position].get(heading))
        except InputError as error:
            raise type(error)(f"{file.where(position)}: {error}") from None
        links.append(Link(found[u], found[v], cost))
    return links


def _finder(file: GraphFile, network: Names, hints: Hints) -> Callable[[Node], Node]:
    """One rule serves the whole file: ids where they fit, and otherwise labels."""
    ends = dict.fromkeys(chain.from_iterable(file.edges))
    labels = find_labels(file.nodes)
    # NetworkX numbers the nodes of each GML file afresh, and keeps their names as labels.
    if ends and all(end in labels and network.knows(labels[end]) for end in ends):
        own = {spelling(node): label for node, label in network.labels.items()}
        if any(labels[end] != own.get(spelling(end), spelling(end)) for end in ends):
            hints.note("its ids and labels pair up unlike the network's, so nodes go by label")
            return lambda end: network.by_label(labels[end])
    ids, labelled = sum(map(network.has_id, ends)), sum(bool(network.with_label(x)) for x in ends)
    if labelled > ids:
        hints.note("nodes go by label, as the names are not the network's ids")
        return network.by_label
    if any(spelling(node) != spelling(end) for end in ends for node in network.with_label(end)):
        hints.note("nodes go by id, though some of the names are also labels of other nodes")
    return lambda end: network.by_id(end, file.typed)


def _cost_attribute(file: GraphFile, hints: Hints) -> str | None:
    entries = file.edge_attributes
    keys = list(dict.fromkeys(chain.from_iterable(entries)))
    numeric = (key for entry in entries for key, value in entry.items() if is_number(str(value)))
    return cost_heading(keys, hints, numeric) if file.edges else None


def _cost(value: object) -> Cost:
    if value is None or value == "":
        raise InputError(f"the cost is empty; fill it in, or pass --cost {UNIT_COSTS} for 1 each")
    return exact_cost(value)
