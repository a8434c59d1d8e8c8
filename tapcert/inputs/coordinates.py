"""Labels and coordinates, from the attributes of nodes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tapcert.errors import InputError
from tapcert.inputs.graph_file import Attributes, Hints, listed
from tapcert.inputs.headings import same
from tapcert.model.instance import Node, Point, as_point

# Two attributes of one number each, or one attribute that holds both.
_GEOGRAPHIC = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")]
_PLANAR = [("x", "y"), ("easting", "northing"), ("pos",), ("position",), ("coordinates",)]
_DECIMAL_COMMA = re.compile(r"\s*[-+]?[0-9]+,[0-9]+\s*")
_BETWEEN_NUMBERS = re.compile(r"(?<=[0-9.])\s+(?=[-+0-9.])|\s*;\s*|,\s+")


@dataclass(frozen=True)
class Places:
    """`geographic` points are (longitude, latitude) in degrees."""

    points: dict[Node, Point] = field(default_factory=dict)
    geographic: bool = False


def find_labels(nodes: Mapping[Node, Attributes]) -> dict[Node, str]:
    keys = _keys(nodes)
    for key in (key for name in ("label", "name") for key in keys if same(key, name)):
        given = ((node, attributes.get(key)) for node, attributes in nodes.items())
        return {node: str(label) for node, label in given if label not in (None, "")}
    return {}


def find_places(nodes: Mapping[Node, Attributes], hints: Hints) -> Places:
    """A node whose coordinates are absent or no numbers has no place."""
    keys = _keys(nodes)
    named = hints.lonlat or hints.xy
    for names in [named] if named else [*_GEOGRAPHIC, *_PLANAR]:
        found = [[key for key in keys if same(key, name)] for name in names]
        if all(found):
            points = {node: as_point(_pair(at, found)) for node, at in nodes.items()}
            geographic = hints.lonlat is not None if named else names in _GEOGRAPHIC
            if named or any(points.values()):
                return Places({node: point for node, point in points.items() if point}, geographic)
    if named:
        raise InputError(
            f"the nodes lack the attributes {listed(named)}; they have {listed(keys) or 'none'}"
        )
    return Places()


def _with_point(value: object) -> object:
    comma = isinstance(value, str) and _DECIMAL_COMMA.fullmatch(value)
    return str(value).replace(",", ".") if comma else value


def _pair(attributes: Attributes, spellings: list[list[str]]) -> object:
    values = [next((attributes[x] for x in keys if x in attributes), None) for keys in spellings]
    if len(values) == 2:
        return list(map(_with_point, values))
    both = values[0]
    if isinstance(both, dict):
        return [both.get("x"), both.get("y")]
    if not isinstance(both, str):
        return both
    text = both.strip("()[]! ")  # Graphviz pins a node with `!`.
    parts = _BETWEEN_NUMBERS.split(text, maxsplit=2)
    return list(map(_with_point, parts)) if parts[1:] else text.split(",", 2)


def _keys(nodes: Mapping[Node, Attributes]) -> list[str]:
    keys = {key: None for attributes in nodes.values() for key in attributes}
    return [key for key in keys if isinstance(key, str)]
