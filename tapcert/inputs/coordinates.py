"""Labels and coordinates, from the attributes of nodes."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Attributes, Hints, listed
from tapcert.inputs.headings import same
from tapcert.inputs.nodes.degrees import (
    as_decimal,
    latitude_comes_first,
    look_drawn,
    on_the_globe,
    swapped,
)
from tapcert.inputs.nodes.places import Places
from tapcert.inputs.nodes.reference_systems import System, reference_system
from tapcert.model.instance import Node, Point, as_point

# Two attributes of one number each, or one attribute that holds both.
_GEOGRAPHIC = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")]
_GEOGRAPHIC += [("längengrad", "breitengrad"), ("longitud", "latitud")]
_OR_LENGTH_AND_WIDTH = ("länge", "breite")
_PROJECTED = [("easting", "northing"), ("rechtswert", "hochwert")]
_UNSTATED = [("x", "y"), *_PROJECTED, ("pos",), ("position",), ("coordinates",)]
_LATITUDE_FIRST = re.compile(r"lat(itude)?[\W_]*(lon|lng|long|longitude)", re.I)
_LONGITUDE_FIRST = re.compile(r"(lon|lng|long|longitude)[\W_]*lat(itude)?", re.I)
# What may stand beside an axis in a heading, as in `x_coord`, `POINT_X` or `X (m)`.
_BESIDE_AN_AXIS = re.compile(
    r"coord(inate)?s?|koord(inate)?|pos(ition)?|point|node|bus|site|geo|gps|utm|wgs|84"
    r"|m|km|ft|deg(rees)?|dd"
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")
_GLUED_AXIS = re.compile(r"^(x|y)(?=[ck]oord|pos$)", re.I)
_GEOMETRY = re.compile("wkt|geom|^(geo|shape|point|path|route|location|coords?)$", re.I)
_WKT_POINT = re.compile(r"\s*(?:(SRID=[0-9]+);\s*)?POINT\s*Z?M?\s*\(([^()]*)\)\s*", re.I)
_GEOJSON_POINT = re.compile(r"""\{.*["']coordinates["']: *[\[(]([^\[\]()]*)[\])].*\}""")
_BETWEEN_NUMBERS = re.compile(r"(?<=[0-9.])\s+(?=[-+0-9.])|\s*;\s*|,\s+")
_SAME_SPOT = 1e-4

Nodes = Mapping[Node, Attributes]


def label_attribute(nodes: Nodes) -> str | None:
    """`label` or `name`, or else a heading such as `Site name`."""
    keys = _keys(nodes)
    exact = (key for name in ("label", "name") for key in keys if same(key, name))
    usual = re.compile(r"(node|bus|site|station|stop|display)[ _-]?(name|label)", re.I)
    return next(exact, None) or next(filter(usual.fullmatch, keys), None)


def find_labels(nodes: Nodes) -> dict[Node, str]:
    if (key := label_attribute(nodes)) is None:
        return {}
    given = ((node, attributes.get(key)) for node, attributes in nodes.items())
    return {node: str(label) for node, label in given if label not in (None, "")}


def has_named_coordinates(nodes: Nodes, hints: Hints) -> bool:
    keys = _keys(nodes)
    return all(any(same(key, name) for key in keys) for name in hints.lonlat or hints.xy or ())


def find_places(nodes: Nodes, hints: Hints, crs: str | None = None) -> Places:
    """A node whose coordinates are absent or no numbers has no place."""
    keys = _keys(nodes)
    named = hints.lonlat or hints.xy
    if named and not has_named_coordinates(nodes, hints):
        raise InputError(
            f"the nodes lack the attributes {listed(named)}; they have {listed(keys) or 'none'}"
        )
    for names, axes in [(named, named)] if named else _conventions(keys):
        found = [[key for key in keys if same(key, name)] for name in names]
        if not all(found):
            continue
        places = Places(_points(nodes, found), columns=tuple(key for key, *_ in found))
        if len(names) == 1 and not hints.xy and _LATITUDE_FIRST.fullmatch(names[0]):
            places = replace(places, points=swapped(places.points))
        if hints.lonlat or (not named and places.points and axes in _GEOGRAPHIC):
            return _in_degrees(places)
        if named or places.points:
            system = _stated_system(nodes, keys, places, crs)
            if named or axes in _PROJECTED:
                return _planar(places, system if system and not system.geographic else None)
            return _by_evidence(places, system)
    return Places()


def _conventions(keys: list[str]) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """The attributes to try, each with the usual names that they stand for."""
    yield from ((names, names) for names in [*_GEOGRAPHIC, *_UNSTATED])
    worded = {_words(key): key for key in keys}
    for axes in [*_GEOGRAPHIC, *_UNSTATED[:2]]:
        first, second = axes
        for words, key in worded.items():
            partner = tuple(second if word == first else word for word in words)
            beside = [word for word in words if word != first]
            usual = axes != ("x", "y") or all(map(_BESIDE_AN_AXIS.fullmatch, beside))
            if first in words and partner in worded and usual:
                yield (key, worded[partner]), axes
    for key in keys:
        if _LATITUDE_FIRST.fullmatch(key) or _LONGITUDE_FIRST.fullmatch(key):
            yield (key,), _GEOGRAPHIC[0]
    yield from (((key,), ()) for key in keys if _GEOMETRY.search(key))
    yield _OR_LENGTH_AND_WIDTH, _GEOGRAPHIC[0]


def _words(heading: str) -> tuple[str, ...]:
    return tuple(map(str.lower, _WORD.findall(_GLUED_AXIS.sub(r"\1_", heading))))


def _stated_system(nodes: Nodes, keys: list[str], places: Places, crs: str | None) -> System | None:
    """By the headings, the file, a column of its own, or a WKT point at the same spot."""
    words = set(_words(places.columns[0]))
    if units := words & {"m", "km", "ft"}:
        return System(False, min(units))
    if words & {"deg", "degrees", "dd", "wgs", "gps"} and "utm" not in words:
        return System(True)
    stated = {crs} if crs else set()
    for key in () if crs else keys:
        if key.strip().casefold() in ("crs", "srid", "epsg"):
            stated |= {str(nodes[node][key]) for node in places.points if nodes[node].get(key)}
        elif _GEOMETRY.search(key):
            stated |= _systems_of_wkt(nodes, key, places.points)
    systems = set(map(reference_system, stated))
    return systems.pop() if len(systems) == 1 else None


def _systems_of_wkt(nodes: Nodes, key: str, points: Mapping[Node, Point]) -> set[str]:
    stated = set()
    for node, point in points.items():
        wkt = _WKT_POINT.fullmatch(str(nodes[node].get(key)))
        spot = wkt and as_point(wkt[2].split())
        if wkt and spot and math.dist(spot, point) < _SAME_SPOT:
            stated.add(wkt[1] or key.replace("_", " "))
    return stated


def _planar(places: Places, system: System | None) -> Places:
    if system and system.stretches:
        remark = "Mercator's projection stretches distances; longitude and latitude give true ones"
        return replace(places, remark=remark)
    return replace(places, unit=system.unit if system else None)


def _in_degrees(places: Places) -> Places:
    points, columns = places.points, places.columns
    if on_the_globe(points.values()):
        zero = next((node for node, point in points.items() if point == (0, 0)), None)
        remark = f"node {shown(zero)} lies at longitude 0, latitude 0; empty those cells if unknown"
        return replace(places, geographic=True, remark=None if zero is None else remark)
    turned = latitude_comes_first(points.values())
    if turned and len(columns) == 1:
        remark = f"{shown(columns[0])} is read as latitude, then longitude, as only that order fits"
        return replace(places, points=swapped(points), geographic=True, remark=remark)
    node = next(node for node, point in points.items() if not on_the_globe([point]))
    return replace(
        places,
        doubt=f"node {shown(node)} lies at {points[node]}, which is not a longitude and latitude; "
        + f"if the two are swapped, pass --lonlat {','.join(reversed(columns))}, and " * turned
        + f"for planar coordinates pass --xy {','.join(columns)}",
    )


def _by_evidence(places: Places, system: System | None) -> Places:
    points, columns = places.points, places.columns
    turned = latitude_comes_first(points.values())
    could_be_degrees = turned or on_the_globe(points.values())
    if system and system.geographic:
        if could_be_degrees:
            return _in_degrees(places)
        remark = f"{listed(columns)} are too large for the degrees that the file declares"
        return replace(places, remark=f"{remark}, so they are read as planar")
    if system or not could_be_degrees:
        return _planar(places, system)
    lonlat = f"--lonlat {','.join(columns[::-1] if turned else columns)}"
    if look_drawn(points.values()):
        return replace(
            places, remark=f"{listed(columns)} are read as planar; degrees need {lonlat}"
        )
    node, point = next(iter(points.items()))
    return replace(
        places,
        rival=swapped(points) if turned else points,
        doubt=f"{listed(columns)} could be degrees or planar, as node {shown(node)} lies at "
        f"{point}, and the distances differ; pass {lonlat} for longitude and latitude, "
        f"or --xy {','.join(columns)} for planar coordinates",
    )


def _points(nodes: Nodes, spellings: list[list[str]]) -> dict[Node, Point]:
    found = ((node, as_point(_pair(attributes, spellings))) for node, attributes in nodes.items())
    return {node: point for node, point in found if point}


def _first(attributes: Attributes, keys: list[str]) -> object:
    for key in keys:
        if key in attributes:
            return attributes[key]
    return None


def _pair(attributes: Attributes, spellings: list[list[str]]) -> object:
    values = [_first(attributes, keys) for keys in spellings]
    if len(values) == 2:
        return list(map(as_decimal, values))
    both = values[0]
    if isinstance(both, dict):
        return both.get("coordinates", [both.get("x"), both.get("y")])
    if not isinstance(both, str):
        return both
    if wkt := _WKT_POINT.fullmatch(both):
        return wkt[2].split()
    if geojson := _GEOJSON_POINT.fullmatch(both):  # As pandapower stores a bus.
        return geojson[1].split(",")
    text = both.strip("()[]! ")  # Graphviz pins a node with `!`.
    parts = _BETWEEN_NUMBERS.split(text, maxsplit=2)
    return list(map(as_decimal, parts)) if parts[1:] else text.split(",", 2)


def _keys(nodes: Nodes) -> list[str]:
    keys = dict.fromkeys(chain.from_iterable(nodes.values()))
    return [key for key in keys if isinstance(key, str)]
