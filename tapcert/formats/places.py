"""Labels and coordinates, from the attributes of nodes."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tapcert.errors import InputError
from tapcert.formats.graph_file import Attributes, Hints, listed
from tapcert.formats.headings import same
from tapcert.model.instance import Node

# Two attributes of one number each, or one attribute that holds both.
_GEOGRAPHIC = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")]
_PLANAR = [("x", "y"), ("easting", "northing"), ("pos",), ("position",), ("coordinates",)]


@dataclass(frozen=True)
class Places:
    """`geographic` points are (longitude, latitude) in degrees."""

    points: dict[Node, tuple[float, float]] = field(default_factory=dict)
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
            return Places({node: point for node, point in points.items() if point}, geographic)
    if named:
        raise InputError(
            f"the nodes lack the attributes {listed(named)}; they have {listed(keys) or 'none'}"
        )
    return Places()


def as_point(pair: object) -> tuple[float, float] | None:
    if not isinstance(pair, list) or len(pair) < 2:
        return None
    try:
        x, y = float(pair[0]), float(pair[1])
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None


def _pair(attributes: Attributes, spellings: list[list[str]]) -> object:
    values = [next((attributes[x] for x in keys if x in attributes), None) for keys in spellings]
    if len(values) == 2:
        return values
    both = values[0]
    if isinstance(both, dict):
        return [both.get("x"), both.get("y")]
    return re.split(r"[\s,]+", both.strip("()[] "), maxsplit=2) if isinstance(both, str) else both


def _keys(nodes: Mapping[Node, Attributes]) -> list[str]:
    return list({key: None for attributes in nodes.values() for key in attributes})
