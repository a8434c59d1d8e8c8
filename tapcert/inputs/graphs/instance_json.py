"""tapcert's own instance format."""

from collections.abc import Iterator, Mapping
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.model.instance import Instance, Node, as_point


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
    places = _rows(document, "coordinates", 3)
    declared = declared_nodes(document)
    is_whole = declared and set(declared).issuperset(Instance(document["edges"], ()).nodes)
    return Instance(
        document["edges"],
        document["links"],
        document.get("root"),
        nodes=declared if is_whole else (),
        labels={node: text for node, text in _rows(document, "labels", 2) if type(text) is str},
        coordinates={row[0]: point for row in places if (point := as_point(row[1:]))},
        geographic=document.get("geographic") is True,
    )


def declared_nodes(document: Mapping[str, Any]) -> list[Node]:
    """The key `nodes`, if it is a list of names. It counts only if it has every end of an edge."""
    nodes = document.get("nodes")
    return nodes if isinstance(nodes, list) and set(map(type, nodes)) <= {int, str} else []


def _rows(document: Mapping[str, Any], key: str, width: int) -> Iterator[list[Any]]:
    """The rows of an optional table. In any other shape the key is someone else's, and ignored."""
    table = document.get(key)
    for row in table if isinstance(table, list) else ():
        if isinstance(row, list) and len(row) == width and type(row[0]) in (int, str):
            yield row
