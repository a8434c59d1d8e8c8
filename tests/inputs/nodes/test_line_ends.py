"""Coordinates from the WKT lines of a table of edges."""

import pytest

from tapcert import InputError
from tests.inputs.files import read

A, B, C = (10.25, 60.0), (10.5, 60.005), (10.25, 60.01)


def table(*lines, system="", further=""):
    def wkt(points):
        return f'"{system}LINESTRING ({", ".join(f"{x} {y}" for x, y in points)})"'

    rows = (f"{u},{v},{wkt(points)}\n" for u, v, *points in lines)
    return f"u,v,geometry{further}\n{''.join(rows)}"


def test_nodes_lie_at_the_ends_of_their_lines_whichever_way_those_were_drawn():
    instance = read(table(("a", "b", B, (3, 3), A), ("b", "c", B, C), system="SRID=4326;"), "all")
    assert (instance.coordinates, instance.geographic) == ({"a": A, "b": B, "c": C}, True)


def test_a_node_whose_lines_do_not_meet_has_no_place():
    assert "b" not in read(table(("a", "b", A, B), ("b", "c", (1, 1), C)), "all").coordinates


def test_lines_that_could_be_in_degrees_need_a_word_unless_osmnx_wrote_them():
    lines = ("a", "b", A, B), ("b", "c", B, C)
    with pytest.raises(InputError, match="--lonlat geometry"):
        read(table(*lines), "nearest:1")
    stated = read(table(*lines), "nearest:1", lonlat=("geometry",))
    assert stated.links == read(table(*lines, further=",osmid"), "nearest:1").links
    assert float(stated.links[0].cost) == 1.112
