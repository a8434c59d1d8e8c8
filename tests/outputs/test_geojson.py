"""`--geojson` puts each link where its ends are, with its exact cost."""

import json
from decimal import Decimal

import pytest

import tapcert
from tapcert.outputs.geojson import geojson_notes, links_as_geojson
from tests.cli.running import run

EDGES = [[0, 1], [1, 2]]
PLACES = {0: (10.5, 59.0), 1: (10.6, 59.1), 2: (10.7, 59.3)}


def test_a_link_is_a_line_from_longitude_and_latitude_with_names_as_text():
    name = '"}]<script>\u2028'
    instance = tapcert.Instance(
        EDGES,
        [(0, 2, "0.100000000000000000001"), (0, 1, "1/3")],
        labels={0: name},
        coordinates=PLACES,
        geographic=True,
    )
    written = links_as_geojson(instance, instance.links)
    first, second = json.loads(written)["features"]
    assert first["geometry"] == {"type": "LineString", "coordinates": [[10.5, 59.0], [10.7, 59.3]]}
    assert (first["properties"]["source_label"], second["properties"]["cost"]) == (name, "1/3")
    exact = json.loads(written, parse_float=Decimal)["features"][0]["properties"]["cost"]
    assert exact == Decimal("0.100000000000000000001")
    assert geojson_notes(instance) == []


def test_a_link_with_an_unplaced_end_is_kept_without_a_line():
    instance = tapcert.Instance(EDGES, [(0, 2)], coordinates={0: (0, 0), 1: (1, 1)})
    (feature,) = json.loads(links_as_geojson(instance, instance.links))["features"]
    assert (feature["geometry"], feature["properties"]["target"]) == (None, 2)
    planar, unplaced = geojson_notes(instance)
    assert ("planar" in planar, "1 of the nodes" in unplaced) == (True, True)


@pytest.mark.parametrize(("places", "code"), [(PLACES, 0), ({}, 2)])
def test_the_map_of_a_plan_is_itself_a_plan(tmp_path, monkeypatch, places, code):
    monkeypatch.chdir(tmp_path)
    rows = [[node, *place] for node, place in places.items()]
    network = {"edges": EDGES, "links": [[0, 1], [0, 2]], "coordinates": rows, "geographic": True}
    (tmp_path / "net.json").write_text(json.dumps(network))
    done = run("solve", "net.json", "--geojson", "plan.geojson")
    assert done.code == code
    if code:
        assert "--geojson needs coordinates" in done.errors
    else:
        assert run("certify", "net.json", "--plan", "plan.geojson", "--json").json["links"] == [
            [0, 2]
        ]
