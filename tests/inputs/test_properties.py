"""Each parser reads back what was written, and meets any bytes with a result or a refusal."""

import csv
import io
import json
from collections import Counter
from contextlib import suppress
from xml.sax.saxutils import quoteattr

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import InputError, Instance
from tapcert.inputs.decimals import with_decimal_points
from tapcert.inputs.names import integer_or_text
from tapcert.outputs.certificate import instance_as_json
from tapcert.outputs.plans import exact_text
from tests import steady
from tests.inputs.files import read
from tests.inputs.graphs.geojson.maps import MIDDLE, A, B, C, geojson, line, point
from tests.inputs.test_reading import SAMPLES

QUICK = settings(max_examples=40)
NAMES = steady.text("abé東 ,;|#%\"'<&[]{}\\.017", max_size=5).map(lambda text: f"{text}x".strip())
COSTS = steady.decimals(0, 10**20, places=4).map(lambda cost: f"{cost:f}")


@st.composite
def priced_edges(draw):
    nodes = st.sampled_from(
        draw(st.lists(NAMES | steady.integers(-3, 10**20).map(str), min_size=1))
    )
    return draw(st.lists(st.tuples(nodes, nodes, COSTS), min_size=1, max_size=6))


def as_table(delimiter):
    def write(rows):
        writer = csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=csv.QUOTE_ALL)
        writer.writerows([("source", "target", "cost"), *rows])
        return text.getvalue()

    return write


def as_gml(rows):
    def quoted(name):
        return '"' + name.replace("&", "&amp;").replace('"', "&quot;") + '"'

    lists = (f"edge [ source {quoted(u)} target {quoted(v)} cost {cost} ]" for u, v, cost in rows)
    return "graph [\n" + "\n".join(lists) + "]"


def as_graphml(rows):
    elements = (
        f'<edge source={quoteattr(u)} target={quoteattr(v)}><data key="cost">{cost}</data></edge>'
        for u, v, cost in rows
    )
    return f"<graphml><graph>{''.join(elements)}</graph></graphml>"


def as_node_link(rows):
    return json.dumps({"edges": [{"source": u, "target": v, "cost": cost} for u, v, cost in rows]})


def as_gexf(rows):
    elements = (
        f'<edge source={quoteattr(u)} target={quoteattr(v)} weight="{x}"/>' for u, v, x in rows
    )
    return f"<gexf><graph><edges>{''.join(elements)}</edges></graph></gexf>"


def as_cytoscape(rows):
    edges = [{"data": {"source": u, "target": v, "cost": cost}} for u, v, cost in rows]
    return json.dumps({"elements": {"edges": edges}})


def as_geojson(rows):
    return geojson(*(line(ends=(u, v), cost=cost) for u, v, cost in rows))


WRITERS = {
    "net.gexf": as_gexf,
    "net.cyjs": as_cytoscape,
    "net.geojson": as_geojson,
    "commas.csv": as_table(","),
    "semicolons.csv": as_table(";"),
    "tabs.tsv": as_table("\t"),
    "net.gml": as_gml,
    "net.graphml": as_graphml,
    "net.json": as_node_link,
}


@pytest.mark.parametrize("name", WRITERS)
@QUICK
@given(rows=priced_edges())
def test_edges_and_costs_come_back_as_written(name, rows):
    text = WRITERS[name](rows)
    instance = read(text, text, name=name, links_name=name + ".gz", two_way="keep")
    expected = Instance([row[:2] for row in rows], rows)
    assert tuple((str(u), str(v)) for u, v in instance.edges) == expected.edges
    assert tuple((str(u), str(v), cost) for u, v, cost in instance.links) == expected.links


@QUICK
@given(rows=priced_edges())
def test_pajek_comes_back_as_written(rows):
    number = {name: i for i, name in enumerate({end: 0 for row in rows for end in row[:2]}, 1)}
    vertices = "".join(f'{i} "{name.replace(chr(34), "&#34;")}"\n' for name, i in number.items())
    lines = "".join(f"{number[u]} {number[v]} {cost}\n" for u, v, cost in rows)
    text = f"*Vertices {len(number)}\n{vertices}*Edges\n{lines}"
    instance = read(text, text, name="net.net", links_name="links.net")
    named = tuple((instance.labels[u], instance.labels[v], cost) for u, v, cost in instance.links)
    assert named == Instance([row[:2] for row in rows], rows).links
    assert instance.edges == tuple(link[:2] for link in instance.links)


GRID = st.tuples(st.integers(0, 3), st.integers(0, 3))


@QUICK
@given(st.lists(st.lists(GRID, min_size=2, max_size=4, unique=True), min_size=1, max_size=5))
def test_a_map_is_read_without_a_word_only_if_both_rules_give_as_many_bridges(paths):
    text = geojson(*(line(*path) for path in paths))

    def cuts(edges):
        graph = nx.MultiGraph(list(edges))
        return nx.number_connected_components(graph), len(list(nx.bridges(graph)))

    by_ends = read(text, "all", two_way="keep", junctions="ends").edges
    assert by_ends == tuple(tuple(f"POINT({x} {y})" for x, y in (p[0], p[-1])) for p in paths)
    with suppress(InputError):
        assert read(text, "all", two_way="keep").edges == by_ends
        assert cuts(read(text, "all", two_way="keep", junctions="vertices").edges) == cuts(by_ends)


@QUICK
@given(st.lists(st.sets(st.integers(1, 7), min_size=2, max_size=2).map(sorted), min_size=1))
def test_metis_comes_back_as_written(pairs):
    rows = [[u + v - node for u, v in pairs if node in (u, v)] for node in range(1, 8)]
    text = f"7 {len(pairs)}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)
    assert Counter(read(text, "all", name="net.graph").edges) == Counter(map(tuple, pairs))


@QUICK
@given(
    st.lists(
        st.tuples(*[steady.integers() | steady.text()] * 2, steady.fractions(0, 10**30)), max_size=5
    )
)
def test_an_instance_comes_back_from_its_json(links):
    instance = Instance([link[:2] for link in links], links)
    assert read(json.dumps(instance_as_json(instance)), name="net.json") == instance


@given(
    steady.decimals(0, 10**9, places=3), st.sampled_from([",.", ".,", " ,", "'."]), st.booleans()
)
def test_a_number_is_read_rightly_or_refused(number, marks, semicolons):
    cell = f"{number.normalize():,f}".translate(str.maketrans(",.", marks))
    stated = "point" if marks[1] == "." else "comma"
    delimiter = ";" if semicolons else ","
    assert with_decimal_points([(1, cell)], stated, delimiter) == [exact_text_of(number)]
    # Outside a table of semicolons, `1.234` is what it is in every program's output.
    if semicolons or marks != ".,":
        with suppress(InputError):
            assert with_decimal_points([(1, cell)], None, delimiter) == [exact_text_of(number)]


def exact_text_of(number):
    return exact_text(Instance([(0, 1)], [(0, 1, number)]).links[0].cost)


@given(steady.text("-0123456789 +_٣", max_size=4))
def test_two_spellings_never_become_one_node(text):
    assert str(integer_or_text(text)) == text


SEEDS = {
    **SAMPLES,
    "net.csv": 'Title\nfrom,to,cost\n0,1,"2,5"\n# note\n1,"a\nb",3\n',
    "net.gexf": '<gexf><graph><attributes class="edge"><attribute id="0" title="cost"><default>1'
    '</default></attribute></attributes><nodes><node id="0"/><node id="1"/></nodes><edges><edge '
    'source="0" target="1"><attvalues><attvalue for="0" value="2"/></attvalues></edge></edges>'
    "</graph></gexf>",
    "net.net": '*Vertices 3\n1 "a" 0 1\n*Edges\n1 2 3 c Red\n*Arcslist\n2 3\n'
    "*Matrix\n0 1 0\n1 0 0\n0 0 0",
    "net.cyjs": '{"multigraph": true, "elements": [{"data": {"id": 0, "value": 0}}, {"data": '
    '{"id": 1, "value": 1}, "position": {"x": 1}}, {"data": {"source": 0, "target": 1}}]}',
    "adjacency.json": '{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}',
    "lines.geojson": geojson(line(A, MIDDLE, (*B, 3)), line(B, C), point(A, id=0), crs="EPSG:4326"),
    "named.geojson": geojson(line(A, B, ends="01", cost=2), line(B, C, ends="12"), point(C, id=2)),
    "net.txt": "0 1 {'weight': 2}\n1 2 {'weight': 3} # note\n",
    "node-link.json": '{"nodes": [{"id": 0, "x": 1, "y": 2}, {"id": [1], "pos": [0, 1]}], '
    '"links": [{"source": 0, "target": [1], "weight": 2}]}',
}
SPLINTERS = steady.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([mark]) for mark in b"\n\t ,;\"'#[]{}<>&-.0"),
        *b"null NaN 1e999 \\ud800 \xff\xfe \x1f\x8b </graph> <node/> <default/> node[] id".split(),
    ]
)


@st.composite
def damaged(draw, seed):
    data = bytearray(seed.encode())
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 8))] = draw(SPLINTERS)
    return bytes(data)


@pytest.mark.parametrize("name", SEEDS)
@settings(max_examples=80)
@given(data=st.data())
def test_any_bytes_give_an_instance_or_a_refusal_that_names_the_file(name, data):
    content = data.draw(damaged(SEEDS[name]) | steady.binary(max_size=40))
    for outcome in (
        attempt(content, "all", name=name),
        attempt("0,1\n1,2", content, name="path.csv", links_name=name),
    ):
        assert isinstance(outcome, Instance) or f"{name}: " in outcome


def attempt(*contents, **names):
    try:
        return read(*contents, **names)
    except InputError as error:
        return str(error)
