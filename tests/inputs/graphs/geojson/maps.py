"""Writes small maps."""

import json


def feature(kind, coordinates, properties):
    geometry = kind and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(*positions, ends=None, **properties):
    named = dict(zip(("from", "to"), ends or (), strict=False))
    return feature("LineString" if positions else None, positions, named | properties)


def point(position, **properties):
    return feature("Point", position, properties)


def geojson(*features, crs=None):
    stated = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **stated, "features": features})


# The corners of a square about a kilometre wide, and the middle of its first side.
A, B, C, D, MIDDLE = (8, 50), (8.01, 50), (8.01, 50.01), (8, 50.01), (8.005, 50)
