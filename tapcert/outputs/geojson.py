"""The chosen links as GeoJSON, to lay over a map."""

import json
from collections.abc import Sequence

from tapcert.errors import InputError
from tapcert.model.instance import Instance, Link, Node
from tapcert.verifier.text import number_text


def geojson_notes(instance: Instance) -> list[str]:
    """What a map of this network will get wrong. Without any coordinates there is no map."""
    if not instance.coordinates:
        raise InputError(
            "--geojson needs coordinates, and no node has any; give them with --nodes FILE, "
            "or name their attributes with --lonlat"
        )
    notes = []
    if not instance.geographic:
        notes.append(
            "--geojson: the coordinates are planar and are written as they are, "
            "so tell your map their reference system"
        )
    if unplaced := len(instance.nodes) - len(instance.coordinates):
        notes.append(
            f"--geojson: {unplaced:,} of the nodes have no coordinates, "
            "so a link to one of them is listed without a line"
        )
    return notes


def links_as_geojson(instance: Instance, links: Sequence[Link]) -> bytes:
    """One straight line for each link, with its ends, its cost and any labels and unit."""
    features = ",\n".join(_feature(instance, link) for link in links)
    return f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n'.encode()


def _feature(instance: Instance, link: Link) -> str:
    ends: dict[str, Node] = {"source": link.u, "target": link.v}
    properties: dict[str, object] = dict(ends)
    if instance.labels:
        properties |= {f"{end}_label": instance.labels.get(node) for end, node in ends.items()}
    if instance.provenance and instance.provenance.unit:
        properties["unit"] = instance.provenance.unit
    points = [instance.coordinates.get(node) for node in ends.values()]
    line = {"type": "LineString", "coordinates": points} if all(points) else None
    # `json` would write a float. A decimal is a JSON number as it stands, and 1/3 is a string.
    cost = number_text(link.cost)
    cost = json.dumps(cost) if "/" in cost else cost
    members = json.dumps(properties).removesuffix("}")
    return (
        f'{{"type": "Feature", "properties": {members}, "cost": {cost}}}, '
        f'"geometry": {json.dumps(line)}}}'
    )
