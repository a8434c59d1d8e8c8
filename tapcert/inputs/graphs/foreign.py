"""Formats that tapcert knows and does not read. Most would pass for a table, and be misread."""

import re
from typing import Any, NamedTuple

from tapcert.errors import InputError, shown

_HEAD = 2**16
_GRAPH = "export GraphML, GML or an edge list"
_MAP = "export the lines as GeoJSON"
_TABLE = "export the table of edges as CSV"
_UNPACK = "unpack it, or use gzip"
_STREETS = "build the street network with OSMnx, and save it as GraphML"


def _rows(things: str, ends: str) -> str:
    return f"export {things} as CSV, with {ends} under the header from,to"


_GRID = _rows("the lines and transformers in service", "their two buses")


class _Format(NamedTuple):
    name: str
    advice: str

    def refusal(self) -> InputError:
        return InputError(f"{self.name} files are not read; {self.advice}")


_ADJACENCY = _Format("Adjacency list", "write one edge a line, or export GraphML")
_DOT = _Format("Graphviz DOT", _GRAPH)
_EPANET = _Format("EPANET and SWMM .inp", _rows("the pipes, pumps and valves", "Node1 and Node2"))
_HTML = _Format("HTML", "download the data itself, or save the page's table as CSV")
_OSM = _Format("OpenStreetMap (OSM)", _STREETS)
_PANDAPOWER = _Format("pandapower", _rows("net.line and net.trafo", "their two buses"))
_SHAPEFILE = _Format("Shapefile (.shp)", _MAP)
_SNDLIB = _Format("SNDlib", _rows("the links", "source and target"))
_TNTP = _Format("TNTP", _rows("the links", "init_node and term_node") + ", for --two-way merge")

# Each pattern must match at the start of a line near the top of the file.
_LINES = {
    r"<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>|~\s*(?i:init.node)": _TNTP,
    r"(?i:\[(?:junctions|pipes|conduits|reservoirs)\])[ \t]*(?:;.*)?$": _EPANET,
    r"function\s+(?:mpc|\[baseMVA.*\])\s*=|mpc\.(?:version|bus|branch)\s*=|ppc\[.bus.\]\s*=": (
        _Format("MATPOWER", _rows("the branches in service", "fbus and tbus"))
    ),
    r"\?SNDlib native|(?:NODES|LINKS) \([ \t]*$": _SNDLIB,
    r"# GMT \w{3} \w{3} [ \d]\d [\d:]{8} \d{4}$": _ADJACENCY,
    r"33[Dd]32945 STP|(?i:section graph)\s+(?i:nodes) \d": _Format("SteinLib STP", _GRAPH),
    r"(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION[ \t]*$": _Format("TSPLIB", _GRAPH),
    r"LEDA\.GRAPH$": _Format("LEDA", _GRAPH),
    r"nodedef>": _Format("GUESS GDF", _GRAPH),
    r"@(?:nodes|arcs|edges)[ \t]*\n\s*label\b": _Format("LEMON LGF", _GRAPH),
    r"(?i:\*(?:node|tie) data)[ \t]*$": _Format("Netdraw VNA", _GRAPH),
    r"(?i:new\s+\"?(?:object=)?(?:circuit|line|transformer)\.\S+\s+\w+\s*=)": (
        _Format("OpenDSS", _GRID)
    ),
    r"0\s*/\s*(?i:end of (?:bus|system-wide) data)|[01],[ \d.,]+/\s*(?i:pss)": (
        _Format("PSS/E RAW", _GRID)
    ),
    r"BUS DATA FOLLOWS": _Format("IEEE Common Data Format", _GRID),
    r"##N[ \t]*\n##Z": _Format("UCTE", _GRID),
    r"\$\$General;": _Format("PowerFactory DGS", _GRID),
    r"object \w+(?::\d+)?\s*\{\s*\w": _Format("GridLAB-D", _GRID),
    r"\$VISION[ \t]*$": _Format("PTV Visum", _rows("the links", "their two nodes")),
    r"0[ \t]*\nSECTION[ \t]*\n\s*2[ \t]*$": _Format("AutoCAD DXF", _MAP),
}
# These must match at the start of the file.
_STARTS = {
    r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+(?i:(?:strict\s+)?(?:di)?graph)\b"
    r'\s*+(?:"[^"]*+"|[\w.]++)?\s*+\{(?![\'}])': _DOT,
    r"(?:\s++|c\b.*+)*+p[ \t]+(?:edges?|col|sp|max|min|asn|mat|tw|cep|ds)[ \t]+\d+[ \t]+\d+\s*$": (
        _Format("DIMACS", "keep just the two nodes of each edge")
    ),
    r"%%MatrixMarket matrix array": _Format("Dense Matrix Market", "write one edge a line"),
    r"\s*(?i:dl[\s,]+n[rc]?\s*=)": _Format("UCINET DL", _GRAPH),
    r'\s*\(tlp\s+"': _Format("Tulip", _GRAPH),
    r">>(?:graph|sparse|digraph)6<<": _Format("graph6 and sparse6", _GRAPH),
    r'\s*"?(?:SRID=\d+;)?(?:MULTI)?LINESTRING ?Z?M? ?\(.*\)"?\s*$': _Format("WKT", _MAP),
    r"(?i:version \d+\s+charset )": _Format("MapInfo MIF", _MAP),
    r"\x1e\s*\{": _Format("GeoJSON sequence", "export one FeatureCollection"),
    r"(?:\s++|#.*+|---)*+(?:nodes|edges|links):[ \t]*\n\s*- ": _Format(
        "YAML", "convert it to JSON"
    ),
}
# Formats whose content cannot be told from a table's.
_SUFFIXES = {
    ".adjlist": _ADJACENCY,
    ".dot": _DOT,
    ".gv": _DOT,
    ".lgl": _Format("LGL", _GRAPH),
    ".sif": _Format("Cytoscape SIF", "export Cytoscape JSON or GraphML"),
    ".tgf": _Format("Trivial Graph Format (TGF)", _GRAPH),
    ".tntp": _TNTP,
}
_XML_ROOTS = {
    "kml": _Format("KML", _MAP),
    "gpx": _Format("GPX", _MAP),
    "osm": _OSM,
    "FeatureCollection": _Format("Geography Markup Language", _MAP),
    "LandXML": _Format("LandXML", _MAP),
    "OpenDRIVE": _Format("OpenDRIVE", _MAP),
    "RDF": _Format("CIM, CGMES and other RDF", _GRID),
    "net": _Format("SUMO", _rows("the edges", "their two junctions")),
    "graph": _Format("XGMML", "export Cytoscape JSON or GraphML"),
    "gxl": _Format("GXL", _GRAPH),
    "mxfile": _Format("draw.io", _GRAPH),
    "svg": _Format("SVG", _GRAPH),
    "html": _HTML,
    "HTML": _HTML,
    "table": _HTML,
    "Workbook": _Format("Excel 2003 XML", "save it as .xlsx or CSV"),
}
_NETWORK_NAMESPACES = {
    "sndlib": _SNDLIB,
    "<networkStructure": _SNDLIB,
    "matsim": _Format("MATSim", _rows("the links", "their two nodes")),
    "iidm": _Format("PowSyBl XIIDM", _GRID),
}
_MAGIC = {
    rb"SQLite format 3\0.{52}GP": _Format("GeoPackage", _MAP),
    rb"SQLite format 3\0": _Format("SQLite", _TABLE),
    rb"\0\0\x27\x0a": _SHAPEFILE,
    rb"PAR1": _Format("Parquet", _TABLE),
    rb"ARROW1|FEA1": _Format("Arrow and Feather", _TABLE),
    rb"MATLAB \d\.\d MAT": _Format("MATLAB .mat", _TABLE),
    rb"\x89HDF|CDF[\1\2\5]": _Format("HDF5 and NetCDF", _TABLE),
    rb"\x93NUMPY": _Format("NumPy", _TABLE),
    rb"\x80[\2-\5]": _Format("Python pickle", _GRAPH),
    rb"RD[XA]\d\n|X\n\0\0\0": _Format("R data", _GRAPH),
    rb".{6}OSMHeader": _OSM,
    rb"fgb.fgb": _Format("FlatGeobuf", _MAP),
    rb"AC10\d\d\0": _Format("AutoCAD DWG", _MAP),
    rb".{4}Standard (?:Jet|ACE) DB": _Format("Access", _TABLE),
    rb"[\3\x30\x83\x8b].[\1-\x0c][\1-\x1f].{8}\0\0": _Format("dBase (shapefile .dbf)", _MAP),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": _Format("Image", _TABLE),
    rb"\xfd7zXZ": _Format("xz", _UNPACK),
    rb"7z\xbc\xaf": _Format("7-Zip", _UNPACK),
    rb"Rar!\x1a": _Format("RAR", _UNPACK),
    rb"\x28\xb5\x2f\xfd": _Format("Zstandard", _UNPACK),
    rb".{257}ustar": _Format("tar", "unpack it"),
}
_ZIP_MEMBERS = {
    b".shp": _Format("Zipped shapefile", _MAP),
    b".kml": _Format("KMZ (zipped KML)", _MAP),
    b".gdbtable": _Format("File geodatabase", _MAP),
    b"stop_times.txt": _Format("GTFS", _rows("each pair of consecutive stops", "their ids")),
    b"word/document.xml": _Format("Word", _TABLE),
    b"visio/document.xml": _Format("Visio", _TABLE),
    b".npy": _Format("NumPy", _TABLE),
    b"Project_xml": _Format("Gephi project", "export GEXF"),
    b".cys": _Format("Cytoscape session", "export Cytoscape JSON"),
}
_JSON_KEYS = {
    ("_module", "_class", "_object"): _PANDAPOWER,
    ("bus", "line"): _PANDAPOWER,
    ("bus", "branch"): _Format("PowerModels and MATPOWER JSON", _GRID),
    ("arcs", "objects"): _Format("TopoJSON", _MAP),
    ("features", "geometryType"): _Format("Esri JSON", _MAP),
    ("features", "spatialReference"): _Format("Esri JSON", _MAP),
    ("elements", "osm3s"): _OSM,
    ("graphs",): _Format("JSON Graph Format", "export node-link JSON"),
    ("numberVerification",): _Format("Cytoscape CX", "export Cytoscape JSON (.cyjs)"),
    ("CXVersion",): _Format("Cytoscape CX", "export Cytoscape JSON (.cyjs)"),
}


def refuse_binary(data: bytes) -> None:
    if data.startswith(b"%PDF-"):
        raise _Format("PDF", _TABLE).refusal()
    if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        raise _Format("bzip2", _UNPACK).refusal()
    if data.startswith((b"PK\3\4", b"PK\5\6")):
        directory = data[-16 * _HEAD :]
        for member, known in _ZIP_MEMBERS.items():
            if member in directory:
                raise known.refusal()
        raise InputError("the file is a zip archive; unpack it, or save the sheet as CSV")
    # Text may start with a node called PAR1, but only UTF-16 and UTF-32 have a NUL.
    if b"\0" in data:
        for magic, known in _MAGIC.items():
            if re.match(magic, data, re.S):
                raise known.refusal()


def refuse_text(text: str, suffix: str) -> None:
    """For text that is about to be read as a table."""
    head = text[:_HEAD]
    for pattern, known in _STARTS.items():
        if re.match(pattern, head, re.M):
            raise known.refusal()
    if found := re.search(rf"^[ \t]*+(?:({')|('.join(_LINES)}))", head, re.M):
        raise list(_LINES.values())[(found.lastindex or 1) - 1].refusal()
    if suffix in _SUFFIXES:
        raise _SUFFIXES[suffix].refusal()


def xml_refusal(root: str, text: str) -> InputError:
    marked = (known for mark, known in _NETWORK_NAMESPACES.items() if mark in text[:_HEAD])
    if known := _XML_ROOTS.get(root) or next(marked, None):
        return known.refusal()
    return InputError(f"the XML is not GraphML or GEXF: it starts with {shown(root)}; {_GRAPH}")


def refuse_json(document: Any) -> None:
    """For a document that has neither `edges` nor `links`."""
    first = document[0] if isinstance(document, list) and document else document
    if not isinstance(first, dict):
        return
    for keys, known in _JSON_KEYS.items():
        # In a list, only CX has keys that no record of an edge would.
        if all(key in first for key in keys) and (first is document or "CX" in known.name):
            raise known.refusal()
    if first is document and isinstance(graph := first.get("graph"), dict) and "edges" in graph:
        raise _JSON_KEYS["graphs",].refusal()


def refuse_keyed_json(document: dict[str, Any]) -> None:
    """For an object that no reader has claimed."""
    if len(document) > 1 and all(isinstance(value, list | dict) for value in document.values()):
        neighbours = (x for value in document.values() for x in value if isinstance(x, int | str))
        if any(str(neighbour) in document for neighbour in neighbours):
            raise _ADJACENCY.refusal()
