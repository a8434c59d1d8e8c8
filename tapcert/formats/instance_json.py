"""tapcert's own instance format."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.model.instance import Instance, Node


def instance_from_json(document: object) -> Instance:
    """Build an instance from parsed JSON, such as a certificate's `instance`.

    Parse with `parse_float=Decimal` to keep decimals that no float can hold.

    >>> instance_from_json({"edges": [[0, 1]], "links": [[0, 1, "1/10"]]}).links[0].cost
    Fraction(1, 10)
    """
    if not isinstance(document, Mapping):
        raise InputError(f'expected an object with "edges" and "links", not {shown(document)}')
    for key in ("edges", "links"):
        if key not in document:
            raise InputError(f'the instance has no "{key}"')
    return Instance(
        document["edges"],
        document["links"],
        document.get("root"),
        labels=labels_of(document),
        coordinates=coordinates_of(document),
    )


def labels_of(document: Mapping[str, Any]) -> dict[Node, str]:
    return {node: label for node, label in _rows(document, "labels", 2) if isinstance(label, str)}


def coordinates_of(document: Mapping[str, Any]) -> dict[Node, tuple[float, float]]:
    places = {}
    for node, x, y in _rows(document, "coordinates", 3):
        try:
            place = float(x), float(y)
        except (TypeError, ValueError, OverflowError):
            continue
        if all(map(math.isfinite, place)):
            places[node] = place
    return places


def _rows(document: Mapping[str, Any], key: str, width: int) -> Iterator[list[Any]]:
    """The rows of an optional table. In any other shape the key is someone else's, and ignored."""
    table = document.get(key)
    for row in table if isinstance(table, list) else ():
        if isinstance(row, list) and len(row) == width and type(row[0]) in (int, str):
            yield row
