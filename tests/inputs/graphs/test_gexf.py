"""GEXF, also where NetworkX's reader would lose an edge or add one."""

from fractions import Fraction

import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

NODES = '<node id="a" label="Weir"/><node id="b" label="Weir"/>'
BOTH_WAYS = '<edge id="0" source="a" target="b" {0}/><edge id="0" source="b" target="a" {0}/>'


def gexf(lines, graph="", nodes=NODES, attributes=""):
    body = f"{attributes}<nodes>{nodes}</nodes><edges>{lines}</edges>"
    return f"<gexf><graph {graph}>{body}</graph></gexf>"


@pytest.mark.parametrize(
    ("graph", "own"),
    [
        ('defaultedgetype="undirected"', ""),
        ("", 'type="undirected"'),
        ('defaultedgetype="mutual"', ""),
        ('defaultedgetype="directed"', 'type="mutual"'),
        ('defaultedgetype="directed"', 'type="undirected"'),
    ],
)
def test_an_undirected_or_mutual_edge_is_exactly_one_edge(graph, own):
    assert edges(gexf(BOTH_WAYS.format(own), graph)) == [("a", "b"), ("b", "a")]


@pytest.mark.parametrize(
    ("graph", "own"), [('defaultedgetype="directed"', ""), ("", 'type="directed"'), ("", "")]
)
def test_opposite_arcs_need_a_word(graph, own):
    with pytest.raises(InputError, match="--two-way"):
        edges(gexf(BOTH_WAYS.format(own), graph))
    assert edges(gexf(BOTH_WAYS.format(own), graph), two_way="merge") == [("a", "b")]


def test_a_missing_weight_is_1_and_the_others_are_exact():
    text = gexf(
        '<edge source="a" target="b" weight="100000000000000001"/><edge source="a" target="b"/>'
    )
    assert [link.cost for link in read(text, text).links] == [10**17 + 1, 1]


def test_attributes_give_costs_and_coordinates():
    attributes = (
        '<attributes class="edge"><attribute id="0" title="cost"><default>0.1</default></attribute>'
        '</attributes><attributes class="node"><attribute id="0" title="lon"/>'
        '<attribute id="1" title="lat"/></attributes>'
    )
    values = '<attvalues><attvalue for="0" value="7"/><attvalue for="1" value="50"/></attvalues>'
    nodes = f'<node id="a">{values}<viz:position x="-300" y="20"/></node><node id="b"/>'
    lines = f'<edge source="a" target="b">{values}</edge><edge source="a" target="b"/>'
    text = gexf(lines, nodes=nodes, attributes=attributes)
    instance = read(text, text)
    assert [link.cost for link in instance.links] == [7, Fraction(1, 10)]
    assert (instance.coordinates, instance.geographic) == ({"a": (7, 50)}, True)


def test_groups_are_no_nodes_and_their_edges_count():
    inner = f'<nodes>{NODES}</nodes><edges><edge source="a" target="b"/></edges>'
    nodes = f'<node id="g">{inner}</node><node id="h"/><node id="c" pid="h"/>'
    instance = read(gexf('<edge source="b" target="c"/>', nodes=nodes), "all")
    assert (instance.nodes, instance.edges) == (("a", "b", "c"), (("a", "b"), ("b", "c")))


def test_time_is_ignored_aloud_and_a_cost_that_changes_is_refused():
    values = "".join(f'<attvalue for="weight" value="{x}" start="{x}"/>' for x in (1, 2))
    text = gexf(f'<edge source="a" target="b" end="2001"><attvalues>{values}</attvalues></edge>')
    assert edges(text, notes=(notes := [])) == [("a", "b")]
    assert "times are ignored" in notes[0]
    with pytest.raises(InputError, match="changes with time"):
        read("a,b", text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (gexf('<edge source="a" target="c"/>'), "line 1: undeclared node 'c'"),
        (gexf('<edge source="a"/>'), "'target' is missing"),
        (gexf("", nodes=NODES * 2), "declared twice"),
        (gexf("", attributes="</graph><graph>"), "a second graph"),
        ("<gexf/>", "has no <graph>"),
        ('<!DOCTYPE gexf [<!ENTITY x "b">]>' + gexf(""), "XML entities such as 'x'"),
        (
            '<!DOCTYPE gexf SYSTEM "none.dtd">' + gexf('<edge source="a&x;" target="b"/>'),
            "XML entities such as 'x'",
        ),
    ],
)
def test_a_malformed_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        edges(text, name="n.gexf")
