"""Checks that a certificate is about the instance that the user gave."""

from collections.abc import Sequence
from itertools import zip_longest

from .pairs import beyond, unordered
from .records import Instance
from .verdict import require


def check_same_instance(own: Instance, given: Instance) -> None:
    _check_same_edges(own, given)
    _check_same_links(own, given)


def _check_same_edges(own: Instance, given: Instance) -> None:
    own_edges, given_edges = unordered(own.edges), unordered(given.edges)
    lacks, adds = beyond(own_edges, given_edges), beyond(given_edges, own_edges)
    require(not (lacks or adds), "other-edges", "it lacks the edges {}, and adds {}", lacks, adds)


def _check_same_links(own: Instance, given: Instance) -> None:
    """Their order matters, because the solution goes by their indices."""
    for index, (theirs, ours) in enumerate(zip_longest(_links(given), _links(own))):
        same = theirs == ours or _reversed(theirs) == ours
        message = "link {} is {}, but the certificate has {}"
        require(same, "other-links", message, index, theirs, ours)


def _links(instance: Instance) -> Sequence[object]:
    return ["all"] if instance.links is None else instance.links


def _reversed(link: object) -> object:
    return (link[1], link[0], link[2]) if isinstance(link, tuple) else link
