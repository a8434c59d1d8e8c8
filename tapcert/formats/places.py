"""Labels and coordinates, from the attributes of nodes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from tapcert.errors import InputError, shown
from tapcert.formats.graph_file import Attributes, Hints, listed
from tapcert.formats.headings import same
from tapcert.model.instance import Node

_GEOGRAPHIC = [
    ("longitude", "latitude"),
    ("lon", "lat"),
    ("lng", "lat"),
    ("long", "lat"),
]
_PLANAR = [("x", "y"), ("easting", "northing")]
_PAIRED = ["pos", "position", "coordinates"]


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
    for names in [named] if named else _GEOGRAPHIC + _PLANAR:
        x, y = (next((key for key in keys if same(key, name)), None) for name in names)
        if x is not None and y is not None:
            pairs = {node: [at.get(x), at.get(y)] for node, at in nodes.items()}
            geographic = hints.lonlat is not None if named else names in _GEOGRAPHIC
            return Places(_points(pairs), geographic)
    if named:
        raise InputError(
            f"the nodes lack the attributes {shown(named[0])} and {shown(named[1])}; "
            f"they have {listed(keys) or 'none'}"
        )
    for key in (key for name in _PAIRED for key in keys if same(key, name)):
        return Places(_points({node: at.get(key) for node, at in nodes.items()}))
    return Places()


def as_point(pair: object) -> tuple[float, float] | None:
    if not isinstance(pair, list) or len(pair) < 2:
        return None
    try:
        x, y = float(pair[0]), float(pair[1])
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None


def _points(pairs: Mapping[Node, object]) -> dict[Node, tuple[float, float]]:
    return {node: point for node, pair in pairs.items() if (point := as_point(pair))}


def _keys(nodes: Mapping[Node, Attributes]) -> list[str]:
    return list({key: None for attributes in nodes.values() for key in attributes})
