"""The lines and points of a GeoJSON document."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.nodes.reference_systems import reference_system
from tapcert.model.instance import Point
from tapcert.model.limits import MAX_EDGES, MAX_NODES, at_most

Path = tuple[Point, ...]

_TYPES = {"FeatureCollection", "Feature", "GeometryCollection", "LineString", "MultiLineString"}
_TYPES |= {"Point", "MultiPoint", "Polygon", "MultiPolygon"}
_TOTALS = ("numberMatched", "totalFeatures")
_CUT_SHORT = "exceededTransferLimit"
_NUMBERS = (int, Decimal)
_FARTHEST = 1e100  # Squared distances must stay finite.


@dataclass
class Line:
    """A feature that stands for edges. `heights` has the altitude of each end that gives one."""

    number: int
    properties: dict[str, Any]
    parts: list[Path] = field(default_factory=list)
    heights: dict[Point, float] = field(default_factory=dict)

    def ends(self) -> tuple[Point, Point] | None:
        """The two loose ends, if the parts join into one line in whatever order."""
        if len(self.parts) == 1:
            return self.parts[0][0], self.parts[0][-1]
        loose: dict[Point, None] = {}
        for end in (end for part in self.parts for end in (part[0], part[-1])):
            if end in loose:
                del loose[end]
            else:
                loose[end] = None
        ends = list(loose)
        return (ends[0], ends[1]) if len(ends) == 2 else None


@dataclass
class Site:
    """A Point feature. `id` is the feature's own, outside its properties."""

    point: Point
    properties: dict[str, Any]
    id: object


@dataclass
class Features:
    """`outlines` has the vertices of each polygon, by its feature's number."""

    lines: list[Line] = field(default_factory=list)
    sites: list[Site] = field(default_factory=list)
    outlines: dict[int, set[Point]] = field(default_factory=dict)
    crs: str | None = None

    def in_degrees(self) -> bool:
        """GeoJSON is in degrees unless it states another system, or its numbers cannot be."""
        system = reference_system(self.crs)
        if self.crs and not (system and system.geographic):
            return False
        paths = [part for line in self.lines for part in line.parts]
        paths.append(tuple(site.point for site in self.sites))
        return all(abs(x) <= 360 and abs(y) <= 90 for path in paths for x, y in path)


def is_geojson(document: Any) -> bool:
    if isinstance(document, list):
        first = document[0] if document else None
        if not isinstance(first, dict) or "source" in first:
            return False
        return first.get("type") == "Feature" and "geometry" in first
    if not isinstance(document, dict) or "edges" in document:
        return False
    if "links" in document and "features" not in document:  # A map server adds its web links.
        return False
    return isinstance(document.get("type"), str) and document["type"] in _TYPES


def read_features(document: Any) -> Features:
    if isinstance(document, list):
        document = {"type": "FeatureCollection", "features": document}
    members = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(members, list):
        raise InputError(f'"features" must be a list, not {shown(members)}')
    at_most(MAX_NODES + MAX_EDGES, len(members), "features")
    _check_whole(document, len(members))
    features = Features(crs=_crs(document))
    for number, member in enumerate(members, 1):
        try:
            _add(features, number, member)
        except InputError as error:
            raise InputError(f"feature {number}: {error}") from None
    at_most(MAX_NODES, len(features.sites), "nodes")
    at_most(MAX_EDGES, sum(len(line.parts) or 1 for line in features.lines), "edges or links")
    return features


def point_name(point: Point) -> str:
    """The point in well-known text, with the fewest digits that tell it from any other.

    >>> point_name((-0.10, 50.0))
    'POINT(-0.1 50)'
    """
    x, y = (repr(number + 0.0).removesuffix(".0") for number in point)  # -0.0 + 0.0 is 0.0.
    return f"POINT({x} {y})"


def _check_whole(document: dict[str, Any], size: int) -> None:
    """A map server answers a page at a time, and a page lacks edges that close cycles."""
    own = document.get("properties")
    stated = {**own, **document} if isinstance(own, dict) else document
    cut = [key for key in _TOTALS if type(stated.get(key)) is int and stated[key] > size]
    if stated.get(_CUT_SHORT) is True:
        cut.append(_CUT_SHORT)
    if cut:
        raise InputError(
            f"by its {shown(cut[0])} the file holds only a part of the layer, {size:,} features; "
            "download them all, or delete that key if this part is meant"
        )


def _crs(document: dict[str, Any]) -> str | None:
    crs = document.get("crs") or document.get("coordRefSys")
    if isinstance(crs, dict) and isinstance(own := crs.get("properties"), dict):
        crs = f"EPSG:{own['code']}" if "code" in own else own.get("name") or own.get("href")
    return str(crs) if crs else None


def _add(features: Features, number: int, member: object) -> None:
    if not isinstance(member, dict):
        raise InputError(f"expected an object, not {shown(member)}")
    properties = member.get("properties") or {}
    if not isinstance(properties, dict):
        raise InputError(f'"properties" must be an object, not {shown(properties)}')
    is_feature = member.get("type") == "Feature" or "geometry" in member
    line, is_line = Line(number, properties), True
    for kind, coordinates in _shapes(member.get("geometry") if is_feature else member):
        if kind == "LineString":
            _add_part(line, _list(coordinates))
            continue
        is_line = False
        if kind == "Polygon":
            corners = (corner for ring in _list(coordinates) for corner in _list(ring))
            features.outlines.setdefault(number, set()).update(map(_point, corners))
        elif coordinates != []:
            features.sites.append(Site(_point(coordinates), properties, member.get("id")))
    if line.parts or is_line:  # One without geometry may still name its ends.
        features.lines.append(line)


def _shapes(geometry: object) -> Iterator[tuple[str, object]]:
    """Each Point, LineString and Polygon within the geometry."""
    if geometry is None:
        return
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if not isinstance(geometry, dict) or not isinstance(kind, str):
        raise InputError(f"{shown(geometry)} is no geometry")
    if kind == "GeometryCollection":
        for part in _list(geometry.get("geometries")):
            yield from _shapes(part)
    elif (single := kind.removeprefix("Multi")) not in ("Point", "LineString", "Polygon"):
        raise InputError(f"cannot read a geometry of type {shown(kind)}")
    elif single == kind:
        yield kind, geometry.get("coordinates")
    else:
        yield from ((single, part) for part in _list(geometry.get("coordinates")))


def _add_part(line: Line, positions: list[Any]) -> None:
    if len(positions) == 1:
        raise InputError("a line needs two positions")
    if not positions:
        return
    points = list(map(_point, positions))
    path = [point for i, point in enumerate(points) if i == 0 or point != points[i - 1]]
    line.parts.append(tuple(path if path[1:] else path * 2))
    for end in (0, -1):
        if positions[end][2:] and type(positions[end][2]) in _NUMBERS:
            line.heights[points[end]] = float(Decimal(positions[end][2]))


def _list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list in the geometry, not {shown(value)}")
    return value


def _point(position: object) -> Point:
    if isinstance(position, list) and len(position) > 1:
        x, y = position[:2]
        if type(x) in _NUMBERS and type(y) in _NUMBERS:
            point = float(Decimal(x)), float(Decimal(y))  # A huge integer becomes inf.
            if math.hypot(*point) < _FARTHEST:
                return point
    raise InputError(f"the position {shown(position)} is not two finite numbers")
