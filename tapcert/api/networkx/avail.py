"""Reads `avail` as NetworkX does: which pairs are on offer, and at what weights."""

import math
import numbers
from collections.abc import Hashable, Iterator, Mapping, Set
from decimal import Decimal
from typing import Any, NamedTuple

import networkx as nx

from tapcert.errors import InputError, Pair, shown


class UnknownNodeError(nx.NetworkXError, KeyError):  # type: ignore[misc]
    """NetworkX raises the one or the other, depending on k."""

    __str__ = Exception.__str__


class Offer(NamedTuple):
    """The `pair` is as the caller wrote it. The `weight` may be negative or infinite."""

    pair: Pair
    weight: Any


def read_offers(graph: nx.Graph, avail: Any, weight: Hashable) -> list[Offer]:
    """Leave out loops and the graph's own edges, and keep the lightest offer of each other pair."""
    lightest: dict[frozenset[Hashable], Offer] = {}
    for (u, v), value in _entries(avail):
        for node in u, v:
            if node not in graph:
                raise UnknownNodeError(f"avail names {shown(node)}, which is no node of the graph")
        ends = frozenset((u, v))
        if len(ends) == 2 and not graph.has_edge(u, v):
            offer = Offer((u, v), _weight(value, "weight" if weight is None else weight, (u, v)))
            if ends not in lightest or offer.weight < lightest[ends].weight:
                lightest[ends] = offer
    return list(lightest.values())


def _entries(avail: Any) -> Iterator[tuple[Any, Any]]:
    # An edge view is a mapping too, but NetworkX reads it as its pairs.
    if isinstance(avail, Mapping) and not isinstance(avail, Set):
        yield from avail.items()
        return
    for entry in avail:
        if not hasattr(entry, "__len__") or len(entry) < 2:
            raise InputError(f"{shown(entry)} in avail is neither (u, v) nor (u, v, weight)")
        u, v, *rest = entry
        yield (u, v), rest[-1] if rest else 1


def _weight(value: Any, key: Hashable, pair: Pair) -> Any:
    if isinstance(value, Mapping):
        value = value[key]  # Without it NetworkX raises the same KeyError.
    if isinstance(value, numbers.Integral):
        return int(value)
    is_number = isinstance(value, numbers.Real | Decimal)
    if not is_number or (not isinstance(value, numbers.Rational) and math.isnan(value)):
        raise InputError(f"the weight of {shown(pair)} is {shown(value)}, which is no number")
    return value
