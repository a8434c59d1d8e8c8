"""GraphML's directions, its foreign elements, and what yEd writes."""

from collections import Counter
from fractions import Fraction

import pytest

from tapcert import InputError
from tests.inputs.files import edges, read


def graphml(body, default="undirected", keys="", root=""):
    stated = "" if default is None else f' edgedefault="{default}"'
    return f"<graphml {root}>{keys}<graph{stated}>{body}</graph></graphml>"


def edge(ends, directed=None):
    own = "" if directed is None else f' directed="{directed}"'
    return f'<edge source="{ends[0]}" target="{ends[1]}"{own}/>'


def pairs(text, **hints):
    return Counter("".join(sorted(pair)) for pair in edges(text, name="n.graphml", **hints))


@pytest.mark.parametrize(
    ("default", "own"),
    [
        *(("undirected", flag) for flag in ("true", "1", "True", " true ")),
        *((default, None) for default in ("directed", "Directed", None)),
    ],
)
def test_opposite_arcs_need_a_word_however_direction_is_spelled(default, own):
    text = graphml(
        edge("ab", own) + edge("ba", own) + edge("bc") + edge("cd") + edge("de"), default
    )
    with pytest.raises(InputError, match="listed both ways; pass --two-way"):
        pairs(text)
    assert pairs(text, two_way="merge")["ab"] == 1


@pytest.mark.parametrize(
    ("default", "own"),
    [("directed", "false"), ("directed", "0"), (None, "0"), ("undirected", None)],
)
def test_undirected_edges_are_parallel_whichever_way_they_are_written(default, own):
    assert pairs(graphml(edge("ab", own) + edge("ba", own), default)) == {"ab": 2}


def test_in_a_mixed_graph_only_arcs_can_be_halves_of_one_edge():
    plain = edge("ab", 0) + edge("ba", 0) + edge("bc", 1) + edge("cb", 0)
    assert pairs(graphml(plain)) == {"ab": 2, "bc": 2}
    text = graphml(plain + edge("cd", 1) + edge("dc", 1) + edge("dc", 0) + edge("cd", 0))
    with pytest.raises(InputError, match="--two-way"):
        pairs(text)
    assert pairs(text, two_way="merge") == {"ab": 2, "bc": 2, "cd": 3}


def test_a_nested_graph_has_its_own_default():
    nested = (
        '<node id="g"><graph edgedefault="directed"><node id="a"/><node id="b"/>{}</graph></node>'
    )
    assert pairs(graphml(nested.format("") + edge("ab") + edge("ba"))) == {"ab": 2}
    with pytest.raises(InputError, match="--two-way"):
        pairs(graphml(nested.format(edge("ab") + edge("ba"))))


@pytest.mark.parametrize(
    "foreign",
    [
        '<data key="d"><o:node ref="7"/></data>',
        '<data key="d"><graph><node id="z"/><edge source="a" target="b"/></graph></data>',
        '<o:edge source="a" target="b"/>',
        '<edge xmlns="urn:other" source="a" target="b"/>',
    ],
)
def test_elements_of_another_vocabulary_are_no_nodes_or_edges(foreign):
    body = f'<node id="a">{foreign}</node><node id="b"/>{foreign}{edge("ab")}'
    instance = read(graphml(body, root='xmlns:o="urn:other"'), "all", name="n.graphml")
    assert (instance.nodes, instance.edges) == (("a", "b"), (("a", "b"),))


def test_graphml_may_have_a_prefix_of_its_own():
    text = (
        '<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns"><g:graph>'
        '<g:edge source="a" target="b"/></g:graph></g:graphml>'
    )
    assert pairs(text) == {"ab": 1}


def drawn(node, shape):
    return f'<node id="{node}"><data key="g"><y:ShapeNode>{shape}</y:ShapeNode></data></node>'


@pytest.mark.parametrize(
    "label",
    [
        "<y:NodeLabel>Weir<y:LabelModel>\n<y:Smart/>\n</y:LabelModel></y:NodeLabel>",
        '<y:NodeLabel hasText="false"/><y:NodeLabel>Weir</y:NodeLabel><y:NodeLabel>2</y:NodeLabel>',
        "<y:Label><y:Label.Text>Weir</y:Label.Text></y:Label>",
        '<y:Label Text="Weir"/>',
    ],
)
def test_yeds_labels_and_the_centres_of_its_shapes(label):
    box = '<y:Geometry x="10" y="20" width="30" height="4"/>'
    nodes = drawn("a", box + label) + drawn("b", "<y:NodeLabel>Lock</y:NodeLabel>")
    instance = read(graphml(nodes + edge("ab")), "from,to,cost\nWeir,Lock,5", name="n.graphml")
    assert (instance.labels, instance.coordinates) == ({"a": "Weir", "b": "Lock"}, {"a": (25, 22)})
    assert instance.links == (("a", "b", 5),)


def test_a_number_on_a_link_in_yed_is_not_taken_for_a_mere_name():
    label = '<data key="g"><y:PolyLineEdge><y:EdgeLabel>7</y:EdgeLabel></y:PolyLineEdge></data>'
    links = graphml(f'<edge source="a" target="b">{label}</edge>')
    with pytest.raises(InputError, match="'EdgeLabel'; name it with --cost"):
        read("a,b", links)
    assert read("a,b", links, cost="EdgeLabel").links == (("a", "b", 7),)


@pytest.mark.parametrize(
    ("default", "data"), [("", '<data key="c">EPSG:4326</data>'), ("<default>4326</default>", "")]
)
def test_the_graphs_crs_makes_x_and_y_degrees(default, data):
    keys = f'<key id="c" for="graph" attr.name="crs">{default}</key>'
    nodes = "".join(
        f'<node id="{node}"><data key="x">0</data><data key="y">{y}</data></node>'
        for y, node in enumerate("abc")
    )
    text = graphml(nodes + edge("ab") + edge("bc") + data, keys=keys)
    # Two degrees of a meridian.
    assert read(text, "nearest:1", name="n.graphml").links[0].cost == Fraction("222.390")


def test_ends_may_name_two_attributes():
    body = '<edge source="a" target="b"><data key="A">x</data><data key="Z">y</data></edge>'
    assert pairs(graphml(body)) == pairs(graphml(body), ends=("source", "target")) == {"ab": 1}
    assert pairs(graphml(body), ends=("a", "z")) == {"xy": 1}
    with pytest.raises(InputError, match="'B' must name one attribute; there are 'A', 'Z'"):
        pairs(graphml(body), ends=("A", "B"))


def test_a_weight_on_the_element_itself_is_a_cost():
    links = graphml('<edge source="a" target="b" weight="2.5"/>')
    assert read("a,b", links).links == (("a", "b", 2.5),)


def test_the_roots_namespace_is_never_foreign():
    body = '<edge xmlns="urn:own" source="a" target="b"/>'
    assert pairs(graphml(body, root='xmlns="urn:own"')) == {"ab": 1}
