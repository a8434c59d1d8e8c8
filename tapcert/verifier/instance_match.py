"""Checks that a certificate is about the instance that the user gave."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, zip_longest

from .pairs import beyond, unordered
from .records import Instance
from .text import Verbatim, shown
from .verdict import CheckError, require


def check_same_instance(own: Instance, given: Instance) -> None:
    """`own` is the certificate's instance, and `given` the user's."""
    _check_same_nodes(own, given)
    _check_same_edges(own, given)
    _check_same_links(own, given)
    _check_labels(own, given)


def _check_same_nodes(own: Instance, given: Instance) -> None:
    if own.nodes is None:  # In version 1, the nodes are the ends of the edges.
        return
    ends = dict.fromkeys(map(ascii, chain.from_iterable(given.edges)))
    listed = dict.fromkeys(map(ascii, given.nodes or []))
    theirs = listed if listed.keys() >= ends.keys() else ends
    ours = dict.fromkeys(map(ascii, own.nodes))
    missing = [Verbatim(node) for node in theirs if node not in ours]
    extra = [Verbatim(node) for node in ours if node not in theirs]
    message = "the nodes {} are only in this file, and {} only in the certificate"
    require(not (extra or missing), "other-nodes", message, missing, extra)


def count_unconfirmed_labels(own: Instance, given: Instance) -> int:
    """How many nodes the certificate labels and the user's file does not."""
    return len({ascii(node) for node, _ in own.labels} - {ascii(node) for node, _ in given.labels})


def _check_same_edges(own: Instance, given: Instance) -> None:
    own_edges, given_edges = unordered(own.edges), unordered(given.edges)
    extra, missing = beyond(own_edges, given_edges), beyond(given_edges, own_edges)
    message = "the edges {} are only in this file, and {} only in the certificate"
    require(not (extra or missing), "other-edges", message, missing, extra)


def _check_same_links(own: Instance, given: Instance) -> None:
    """Their order matters, because the solution goes by their indices."""
    for index, (theirs, ours) in enumerate(zip_longest(_links(given), _links(own))):
        if theirs != ours and _reversed(theirs) != ours:
            message = "link {} is {}, but the certificate has {}"
            raise CheckError("other-links", message, index, _link_text(theirs), _link_text(ours))


def _check_labels(own: Instance, given: Instance) -> None:
    """People read a plan by its labels, so swapped ones would show links that were never proved."""
    label_of = {ascii(node): label for node, label in given.labels}
    node_of = {label: node for node, label in given.labels}
    confirmed = {(ascii(node), label) for node, label in given.labels}
    for node, label in own.labels:
        if (ascii(node), label) in confirmed:
            continue
        if (theirs := label_of.get(ascii(node))) is not None:
            message = "node {} is labelled {}, but in the certificate {}"
            raise CheckError("other-labels", message, node, theirs, label)
        if label in node_of:
            message = "{} is the label of node {}, but in the certificate of node {}"
            raise CheckError("other-labels", message, label, node_of[label], node)


def _links(instance: Instance) -> Sequence[object]:
    return ["all"] if instance.links is None else instance.links


def _reversed(link: object) -> object:
    return (link[1], link[0], link[2]) if isinstance(link, tuple) else link


def _link_text(link: object) -> object:
    if not isinstance(link, tuple):
        return link
    u, v, cost = link
    return Verbatim(f"({shown(u)}, {shown(v)}, {shown(Fraction(cost))})")
