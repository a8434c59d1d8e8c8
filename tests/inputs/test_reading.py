"""Graph files of each format, with the quirks of published ones."""

import gzip
import io
import json
from fractions import Fraction

import networkx as nx
import pytest

from tapcert import InputError
from tapcert.inputs.reading import read_instance
from tapcert.model.network import contract
from tests.inputs.files import edges, read, shared

ZOO_GML = """Creator "a tool"
graph [
  # Parallel edges though it is no multigraph, a loop, and one label twice.
  label "Zoo" Note "brackets [ and # in text"
  node [ id 0 label "Köln" Longitude 6.95 Latitude 50.93 ]
  node [ id 1 label "None" ]
  node [ id 2 label "None" ]
  node [ id 3 label "A &amp; B" ]
  edge [ source 0 target 1 id "e0" ] edge [ source 0 target 1 id "e0" ]
  edge [ source 1 target 2 ] edge [ source 2 target 2 ] edge [ source 2 target 3 ]
]"""


def graphml(body, keys="", prolog=""):
    return f'{prolog}<graphml>{keys}<graph edgedefault="undirected">\n{body}</graph></graphml>'


def written_by(write):
    def text(graph):
        write(graph, file := io.BytesIO())
        return file.getvalue().decode()

    return text


WRITERS = {
    "net.graphml": written_by(nx.write_graphml),
    "net.gml": written_by(nx.write_gml),
    "edges.json": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "links.json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.parametrize("name", WRITERS)
def test_what_networkx_writes_serves_as_network_and_as_links(name):
    network = nx.MultiGraph([("a", "é"), ("a", "é"), ("é", "c"), ("c", "d")])
    links = nx.Graph([("d", "a", {"weight": 0.1}), ("c", "a", {"weight": 3.0})])
    instance = read(
        WRITERS[name](network), WRITERS[name](links), name=name, links_name=name + ".gz"
    )

    def named(*nodes):
        return "".join(sorted(instance.labels.get(node, node) for node in nodes))

    assert [named(*edge) for edge in instance.edges] == ["aé", "aé", "cé", "cd"]
    assert {named(u, v): cost for u, v, cost in instance.links} == {"ad": Fraction(1, 10), "ac": 3}


SAMPLES = {
    "net.gml": ZOO_GML,
    "net.graphml": '<?xml version="1.0" encoding="utf-8"?>'
    + graphml('<edge source="ö" target="b"/>'),
    "net.json": '{"edges": [["ö", 1]],\n"links": []}',
    "net.graph": "% ö\n2 1\n2\n1\n",
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_every_format_survives_windows_and_gzip(name, encoding):
    data = gzip.compress(SAMPLES[name].replace("\n", "\r\n").encode(encoding))
    saved, clean = (
        read(data, "all", name=name.upper() + ".GZ"),
        read(SAMPLES[name], "all", name=name),
    )
    assert (saved.edges, saved.labels) == (clean.edges, clean.labels)


@pytest.mark.parametrize("name", ["net.gml", "net.graphml", "net.json"])
def test_content_outranks_the_suffix(name):
    assert edges(SAMPLES[name], name="net.txt") == edges(SAMPLES[name], name=name)


def test_gml_keeps_parallel_edges_and_repeated_labels():
    instance = read(ZOO_GML, "all", name="net.gml")
    assert instance.edges == ((0, 1), (0, 1), (1, 2), (2, 2), (2, 3))
    assert instance.labels == {0: "Köln", 1: "None", 2: "None", 3: "A & B"}
    assert (instance.coordinates, instance.geographic) == ({0: (6.95, 50.93)}, True)
    assert len(contract(instance).problem.tree.edges) == 2


def test_gml_needs_no_labels():
    assert edges("graph[node[id 5]node[id 6]edge[source 5 target 6]]", name="n.gml") == [(5, 6)]


def test_graphml_keeps_edges_that_share_an_id_and_reads_costs_exactly():
    keys = (
        '<key id=" c " for="edge" attr.name="cost" attr.type="double"><default>0.1</default></key>'
    )
    text = graphml(
        '<edge id="e" source="7" target="b"><data key="c">100000000000000001</data></edge>'
        '<edge id="e" source="7" target="b"/>',
        keys,
    )
    instance = read(text, text, name="net.graphml", links_name="links.graphml")
    assert instance.edges == (("7", "b"), ("7", "b"))
    assert [link.cost for link in instance.links] == [10**17 + 1, Fraction(1, 10)]


def test_graphml_from_yed_has_labels_places_and_groups():
    shape = '<y:ShapeNode><y:Geometry x="1" y="2"/><y:NodeLabel>Hub</y:NodeLabel></y:ShapeNode>'
    group = f'<node id="g"><graph><node id="a"><data key="d">{shape}</data></node></graph></node>'
    text = graphml(group + '<node id="b"/><edge source="a" target="b"/>')
    instance = read(text, "all", name="net.graphml")
    assert instance.nodes == ("a", "b")
    assert (instance.labels, instance.coordinates) == ({"a": "Hub"}, {"a": (1, 2)})


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE graphml [<!ENTITY x "b">]>',
        '<!DOCTYPE graphml [<!ENTITY x SYSTEM "{secret}">]>',
        '<!DOCTYPE graphml SYSTEM "{secret}">',
    ],
)
@pytest.mark.parametrize("body", ['<edge source="a&x;" target="c"/>', '<node id="a">&x;</node>'])
def test_xml_entities_are_neither_expanded_nor_fetched(tmp_path, doctype, body):
    (secret := tmp_path / "secret.dtd").write_text('<!ENTITY x "b">')
    with pytest.raises(InputError, match="XML entities such as 'x' are not allowed"):
        edges(graphml(body, prolog=doctype.format(secret=secret)), name="net.graphml")


def test_a_doctype_and_xml_own_escapes_are_fine():
    prolog = '<!DOCTYPE graphml SYSTEM "graphml.dtd">'
    text = graphml('<edge source="a&amp;b" target="&#233;"/>', prolog=prolog)
    assert edges(text, name="net.graphml") == [("a&b", "é")]


@pytest.mark.parametrize(
    "text",
    [
        "3 2\n2 3\n1\n1\n",
        "% comment\n3 2 0\n2 3 \n% another\n1 \n1 \n\n\n",
        "3 2 1\n2 9 3 8\n1 9\n1 8",
        "3 2 011 2\n5 5 2 9 3 8\n5 5 1 9\n5 5 1 8",
        "3 2\n2 3 1\n1\n1",
    ],
    ids=["plain", "trailing spaces", "edge weights", "node weights", "uncounted loop"],
)
def test_metis(text):
    assert [(u, v) for u, v in edges(text, name="net.graph") if u != v] == [(1, 2), (1, 3)]


def test_metis_weights_are_the_costs_of_links():
    instance = read("1,2\n2,3", "3 1 1\n3 9\n\n1 9\n", links_name="links.graph")
    assert instance.links == ((1, 3, 9),)


def test_json_keeps_1_and_the_string_1_apart():
    network = '{"edges": [[1, "1"], ["1", 2]], "links": [[1, 2]]}'
    assert read(network, name="net.json").nodes == (1, "1", 2)
    assert read(network, '[["1", 2]]', name="net.json", links_name="l.json").links == (("1", 2, 1),)
    assert read(network, name="net.json", root="1").root == 1
    assert read(network, name="net.json", root='"1"').root == "1"
    with pytest.raises(InputError, match="line 1: 1 could be any of the nodes 1, '1'"):
        read(network, "1,2", name="net.json")


def test_json_reads_decimals_exactly_and_ignores_other_keys():
    text = '{"edges": [[0, 1]], "labels": 3, "nodes": 2, "links": [[0, 1, 0.10000000000000000001]]}'
    assert read(text, name="net.json").links[0].cost == Fraction(10**19 + 1, 10**20)
    assert read(text, name="net.json", cost="none").links == ((0, 1, 1),)


@pytest.mark.parametrize("seven", ["7", '"7"'])
def test_7_in_a_table_is_the_networks_7(seven):
    instance = read(f'{{"edges": [[{seven}, "a"]]}}', "7,a", name="net.json")
    assert instance.links == ((json.loads(seven), "a", 1),)


def test_links_and_the_root_may_go_by_label_unless_it_repeats():
    instance = read(ZOO_GML, "Köln,A & B,2", name="net.gml", root="A & B")
    assert (instance.links, instance.root) == (((0, 3, 2),), 3)
    with pytest.raises(InputError, match="line 1: 'None' could be any of the nodes 1, 2"):
        read(ZOO_GML, "Köln,None", name="net.gml")


@pytest.mark.parametrize("flags", ["", '"directed": false, "multigraph": false,'])
def test_node_link_json_with_every_edge_both_ways_needs_a_word(flags):
    text = f'{{{flags} "links": [{{"source": 0, "target": 1}}, {{"source": 1, "target": 0}}]}}'
    with pytest.raises(InputError, match="listed both ways; pass --two-way"):
        edges(text, name="net.json")


@pytest.mark.parametrize(("key", "u", "v"), [("name", 0, 1), ("name", "a", "b"), ("key", "a", "b")])
def test_nodes_without_ids_go_by_name_or_by_position(key, u, v):
    document = {"nodes": [{key: "a"}, {key: "b"}], "links": [{"source": u, "target": v}]}
    assert edges(json.dumps(document), name="net.json") == [(u, v)]


def test_a_directed_file_with_opposite_arcs_needs_a_word():
    text = WRITERS["net.graphml"](nx.DiGraph([("a", "b"), ("b", "a"), ("b", "c")]))
    with pytest.raises(InputError, match="listed both ways; pass --two-way"):
        edges(text, name="net.graphml")
    assert edges(text, name="net.graphml", two_way="merge") == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("n.json", '{"edges": [[0, 1]],\n"links": [[0, 1],]}', "malformed JSON at line 2"),
        ("n.json", '{"edges": [], "edges": [[0, 1]]}', "the key 'edges' appears twice"),
        ("n.json", '{"links": []}', 'the instance has no "edges"'),
        ("n.json", '{"edges": [[0, 1, 2]]}', r"edge \[0, 1, 2\] is not a pair"),
        ("n.json", '{"edges": [[0, true]]}', "node True is neither"),
        ("n.json", '{"edges": [[0, 1.0]]}', "node 1.0 is neither"),
        ("n.json", '{"nodes": [1], "edges": [{"source": 1, "target": 2}]}', "undeclared node 2"),
        ("n.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: node id 1 is declared twice"),
        ("n.gml", "graph [ node [ id 1 ]\nedge [ source 1 ] ]", "line 2: expected exactly one"),
        ("n.gml", "graph [\nnode [ id 1 ]", "line 1: the list 'graph' is never closed"),
        ("n.gml", "graph [ ] graph [ ]", "expected one `graph"),
        ("n.graphml", graphml("<node id='a'>"), "line 2: malformed XML"),
        ("n.graphml", graphml("<hyperedge/>"), "line 2: cannot read a <hyperedge>"),
        ("n.graphml", graphml("</graph><graph>"), "line 2: a second graph"),
        ("n.xml", "<gexf/>", "no <graph>"),
        ("n.xml", '<?xml version="1.0" encoding="punycode"?><a/>', "unknown encoding"),
        ("n.graph", "3 2\n2 3\n1\n", "promises 3 nodes|does not list 1"),
        ("n.graph", "2 2\n2\n1", "promises 2 edges, but the file lists 1"),
        ("n.graph", "2 1\n1\n0", "line 3: '0' is not a node from 1 to 2"),
        ("n.dot", "graph { a -- b }", "DOT files are not read"),
        ("n.csv", b"PK\x03\x04", "save the sheet as CSV"),
        ("n.csv", b"1,2\n2,\x003", "line 2 holds a NUL"),
        ("n.csv", " \n", "the file is empty"),
        ("n.csv.gz", gzip.compress(b"1,2\n", mtime=0)[:-5], "the gzip data is damaged"),
    ],
)
def test_a_malformed_file_is_refused_by_name_and_cause(name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*({message})"):
        edges(content, name=name)


def test_another_instance_file_lends_its_links():
    assert read("0,1", '{"edges": [], "links": [[0, 1, 2]]}').links == ((0, 1, 2),)
    assert read("0,1", '{"links": "all"}').links == "all"
    with pytest.raises(InputError, match="expected a list of node pairs"):
        read("0,1", '{"edges": [], "links": {}}')


def test_a_network_without_links_says_where_to_get_them():
    with pytest.raises(InputError, match="--links FILE, --links nearest:K or --links all"):
        read(ZOO_GML, name="net.gml")


@pytest.mark.parametrize(
    ("name", "bridges"),
    [
        ("Interoute.graphml", 6),
        ("Garr201201.gml", 30),
        ("Ulaknet.gml", 79),
        ("power.graph", 1611),
        ("star-10.graph", 9),
    ],
)
def test_published_files_have_their_bridges(name, bridges):
    network = contract(read_instance(shared("files") / name, "all"))
    assert len(network.problem.tree.edges) == bridges
