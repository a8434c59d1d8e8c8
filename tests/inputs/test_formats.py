"""A format that is not read is refused by name, and no table is mistaken for one."""

import bz2
import io
import json
import lzma
import sqlite3
import tarfile
import zipfile

import pytest

from tapcert import InputError
from tests.inputs.files import edges


def zipped(*names):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "1,2\n")
    return data.getvalue()


def database(application_id=0):
    connection = sqlite3.connect(":memory:")
    connection.executescript(f"PRAGMA application_id = {application_id}; CREATE TABLE edges (u, v)")
    data = connection.serialize()
    connection.close()
    return data


def tarred():
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo("edges.csv"))
    return data.getvalue()


TEXTS = [
    ("TNTP", "<NUMBER OF ZONES> 2\n<END OF METADATA>\n~\tinit_node\tterm_node\t;\n\t1\t2\t;\n"),
    ("TNTP", "~ Init node\tTerm node\tLength ;\n1\t2\t5 ;\n"),
    ("EPANET", "[TITLE]\nTown\n\n[JUNCTIONS]\n;ID Elev\n10 710\n[PIPES]\n1 10 11\n"),
    ("EPANET", "[pipes]\n1 10 11\n"),
    ("MATPOWER", "function mpc = case3\n% three buses\nmpc.branch = [\n1 2 0.1;\n];\n"),
    ("MATPOWER", "%% data\nmpc.bus = [\n1 3 0;\n];\n"),
    ("SNDlib", "?SNDlib native format; type: network; version: 1.0\nNODES (\n A ( 1 2 )\n)\n"),
    ("SNDlib", '<?xml version="1.0"?>\n<network xmlns="http://sndlib.zib.de/network"></network>'),
    ("DIMACS", "c a comment\np edge 3 2\ne 1 2\ne 2 3\n"),
    ("DIMACS", "p tw 3 2\n1 2\n2 3\n"),
    ("DOT", "// drawn\nstrict digraph G {\n a -> b\n}\n"),
    ("DOT", 'graph "a net"\n{ a -- b }'),
    ("KML", '<?xml version="1.0"?>\n<!-- <gexf> -->\n<kml><Placemark/></kml>'),
    ("KML", "<kml>\n<Document/>\n</kml>\n"),
    ("OSM", '<?xml version="1.0"?><osm version="0.6"><node id="1"/></osm>'),
    ("OSM", json.dumps({"osm3s": {}, "elements": [{"type": "node", "id": 1}]})),
    ("Geography Markup", '<?xml version="1.0"?><ogr:FeatureCollection></ogr:FeatureCollection>'),
    ("CIM", '<?xml version="1.0"?><rdf:RDF></rdf:RDF>'),
    ("MATSim", '<!DOCTYPE network SYSTEM "matsim/network_v2.dtd"><network></network>'),
    ("SUMO", '<net version="1.9">\n<edge id="a" from="1" to="2"/></net>'),
    ("HTML", "<!doctype html>\n<html><body>Not found</body></html>"),
    ("HTML", '<table border="1">\n<tr><td>1</td><td>2</td></tr>\n</table>'),
    ("not GraphML or GEXF", "<plant>\n<pipe/>\n</plant>"),
    ("TopoJSON", json.dumps({"type": "Topology", "objects": {}, "arcs": []})),
    ("Esri JSON", json.dumps({"geometryType": "esriGeometryPolyline", "features": []})),
    ("pandapower", json.dumps({"_module": "pandapower", "_class": "pandapowerNet", "_object": {}})),
    ("PowerModels", json.dumps({"bus": {}, "branch": {}})),
    ("JSON Graph Format", json.dumps({"graph": {"nodes": {}, "edges": []}})),
    ("Cytoscape CX", json.dumps([{"numberVerification": []}, {"edges": []}])),
    ("JSON Lines", '{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n'),
    ("OpenDSS", "Clear\nNew Line.L1 Bus1=a Bus2=b\nNew Line.L2 Bus1=b Bus2=c\n"),
    ("PSS/E", "0, 100.00, 33, 0, 0, 60.00 / PSS(R)E-33\ntitle\n"),
    ("STP", "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nE 1 2 1\n"),
    ("TSPLIB", "NAME: a\nNODE_COORD_SECTION\n1 2 3\n2 3 1\n"),
    ("GDF", "nodedef>name VARCHAR\na\nedgedef>node1,node2\na,b\n"),
    ("UCINET", "DL N=3 format=edgelist1\ndata:\n1 2\n"),
    ("DXF", "  0\nSECTION\n  2\nHEADER\n"),
    ("WKT", "LINESTRING (0 0, 1 1)\nLINESTRING (1 1, 2 2)\n"),
    ("YAML", "edges:\n  - [1, 2]\n  - [2, 3]\n"),
]
BINARIES = [
    ("GeoPackage", database(int.from_bytes(b"GPKG"))),
    ("SQLite", database()),
    ("Shapefile", (9994).to_bytes(4) + bytes(96)),
    ("Parquet", b"PAR1\x15\x04\x10\0\0\0PAR1"),
    ("Zipped shapefile", zipped("pipes.dbf", "pipes.shp")),
    ("KMZ", zipped("doc.kml")),
    ("GTFS", zipped("stops.txt", "stop_times.txt")),
    ("zip archive", zipped("edges.csv")),
    ("OSM", b"\0\0\0\x0d\x0a\x09OSMHeader\x18"),
    ("MATLAB", b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"),
    ("HDF5", b"\x89HDF\r\n\x1a\n\0\0"),
    ("PDF", b"%PDF-1.4\n1 0 obj\n"),
    ("bzip2", bz2.compress(b"1,2\n", 1)),
    ("xz", lzma.compress(b"1,2\n")),
    ("tar", tarred()),
]


@pytest.mark.parametrize(("known", "text"), TEXTS)
@pytest.mark.parametrize("name", ["net.txt", "net.gml"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_foreign_text_is_named_by_its_content(known, text, name, encoding):
    with pytest.raises(InputError, match=f"{known}.*; (export|keep|save|build|convert|download)"):
        edges(text.replace("\n", "\r\n").encode(encoding), name=name)


@pytest.mark.parametrize(("known", "data"), BINARIES, ids=[known for known, _ in BINARIES])
def test_a_foreign_binary_is_named_by_its_content(known, data):
    with pytest.raises(InputError, match=f"{known}.*; (export|unpack|build)"):
        edges(data, name="net.csv")


@pytest.mark.parametrize(
    ("name", "known"),
    [("a.lgl", "LGL"), ("a.TGF", "TGF"), ("a.tntp.gz", "TNTP"), ("a.adjlist", "Adjacency list")],
)
def test_a_suffix_names_a_format_that_looks_like_a_table(name, known):
    with pytest.raises(InputError, match=f"{known}.* files are not read"):
        edges("# 1\n2 3\n3 4\n", name=name)


@pytest.mark.parametrize(
    "u",
    ["PAR1", "BZh", "graph", "digraph", "<hub>", "NODES", "[PIPES]", "mpc.bus", "p", "dl", "*net"],
)
@pytest.mark.parametrize("line", ["{},{}", "{} {}", "{} {} {{}}", "{} {} {{'weight': 1}}"])
def test_a_table_may_start_with_any_name(u, line):
    text = "\n".join(line.format(*edge) for edge in [(u, "b"), ("b", "c"), ("c", u)])
    assert edges(text, name="net.m") == [(u, "b"), ("b", "c"), ("c", u)]


@pytest.mark.parametrize("key", ["elements", "features", "adjacency", "graphs", "type", "data"])
def test_tapcerts_json_may_have_any_other_key(key):
    document = {"edges": [[0, 1]], "bus": 1, "line": 2, "nodes": [], key: "FeatureCollection"}
    assert edges(json.dumps(document), name="net.json") == [(0, 1)]


@pytest.mark.parametrize("name", ["edges.net", "edges.paj", "edges.inp", "edges.m"])
def test_a_list_of_edges_may_have_another_formats_suffix(name):
    assert edges("1 2\n2 3\n", name=name) == [(1, 2), (2, 3)]


def test_addresses_in_angle_brackets_are_no_xml():
    assert edges("<urn://a> <urn://b/>\n", name="net.txt") == [("<urn://a>", "<urn://b/>")]
