"""A table of nodes gives each id its own row, or a refusal with the cause."""

import csv
import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import InputError, LimitError
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.names import Names
from tapcert.inputs.tables.node_table import read_node_table
from tapcert.inputs.tables.rows import Table
from tests.inputs.test_properties import NAMES, damaged


def nodes(text, network=None, **hints):
    return read_node_table(Table(text), Hints(**hints), network and Names(network, {}))


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("node_id,name,x,y,zone_id,parent_node_id\n7,,1.5,2,1,\n8,,3,4,1,7", "node_id"),
        ("name,x,y,wkt\n7,1.5,2,SRID=4326;POINT(1 2)\n8,3,4,SRID=4326;POINT(3 4)", "name"),
        ('osmid,y,x,geometry\n7,2,1.5,"POINT (1 2)"\n8,4,3,"POINT (3 4)"', "osmid"),
        ("Id,Label,timeset,x,y\n7,a,,1.5,2\n8,b,,3,4", "Id"),
        ("Buses\nname,x,y,kv\n7,1.5,2,220;110\n8,3,4,380;220;110", "name"),
        (",x,y\n7,1.5,2\n8,3,4", ""),
        ("fid,Bus,x,y\n1,7.0,1.5,2\n2,8.0,3,4", "Bus"),
        ("Masts\nmast;x;y\n;m;m\n7;1,5;2\n8;3;4\nTotal;2", "mast"),
        ("# id x y\n7 1.5 2\n8 3 4", "id"),
    ],
)
def test_the_ids_are_found(text, heading):
    graph = nodes(text)
    assert graph.columns == {"id": (heading,)}
    assert {id: (at["x"], at["y"]) for id, at in graph.nodes.items()} == {
        7: ("1.5", "2"),
        8: ("3", "4"),
    }


def test_the_network_settles_which_column_its_edges_use():
    text = ",name,x,y\n0,1,0,0\n1,2,5,5"
    assert nodes(text, [1, 2]).nodes[1]["x"] == "0"
    assert nodes(text, [0, 1]).nodes[1]["x"] == "5"


def test_two_columns_that_both_fit_the_network_are_refused():
    with pytest.raises(InputError, match=r"which of .* holds the ids"):
        nodes("no,name,x,y\n1,2,0,0\n2,1,5,5", [1, 2])


def test_decimal_marks():
    assert nodes("id;lon;lat\n1;9,125;52,375").nodes[1] == {"lon": "9.125", "lat": "52.375"}
    assert nodes("id;x;y\n1;9,125;2", decimal="comma").nodes[1]["x"] == "9.125"
    assert nodes("id;name;people\n1;1,5;1,234").nodes[1] == {"name": "1,5", "people": "1,234"}


def test_a_node_called_total_is_kept():
    assert "Total" in nodes("id,x,y\na,0,0\nTotal,1,1").nodes
    assert "Total" in nodes("id,x,y\na,0,0\nTotal", ["a", "Total"]).nodes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,x,y\n1,0,0\n2,1,1\n1,2,2", "line 4: node id 1 is declared twice"),
        ("id,x,y\n1,0,0\n,1,1", "line 3: there is no id under 'id'"),
        ("1,0,0\n2,1,1", "needs a header"),
        ("from,to,cost\n1,2,3", "heads a table of edges"),
        ("owner,mast,x,y\na,b,0,0", "which of 'owner', 'mast' holds the ids"),
        ("id;x;y\n1;9,125;2", "line 2: '9,125' is ambiguous"),
        ("id,x,y\n1,9,5,2,5", "line 2: 5 cells under a header of 3"),
        ("id,x,y,x\n1,9,5,2", "repeat a heading"),
        ("id,x,y", "no nodes"),
    ],
)
def test_a_doubtful_table_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        nodes(text)


def test_nodes_are_counted(monkeypatch):
    monkeypatch.setattr("tapcert.inputs.tables.node_table.MAX_NODES", 1)
    with pytest.raises(LimitError, match="too many nodes"):
        nodes("id,x\n1,0\n2,0")


@settings(max_examples=40)
@given(st.dictionaries(NAMES, st.integers(-99, 99), min_size=1), st.sampled_from(",;\t"))
def test_nodes_come_back_as_written(places, delimiter):
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=csv.QUOTE_ALL)
    writer.writerows([("id", "x"), *places.items()])
    found = nodes(text.getvalue().replace("\r", "")).nodes
    assert {id: int(at["x"]) for id, at in found.items()} == places


@settings(max_examples=80)
@given(damaged('Sites\nid,name,lon,lat\n,,deg,deg\n1,"a\nb",9.5,52\n2,c,"9,5",1\nTotal,2\n'))
def test_any_text_gives_nodes_or_a_refusal(data):
    with suppress(InputError):
        assert nodes(data.decode(errors="replace")).nodes
