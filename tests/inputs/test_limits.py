"""Input past each limit is refused, before it can fill the memory."""

import gzip
import json
import re
from pathlib import Path

import pytest

from tapcert import Instance, LimitError
from tapcert.model import limits
from tapcert.model.costs import MAX_COST_DIGITS
from tests.cli.running import run_process
from tests.inputs.files import read
from tests.inputs.graphs.geojson.maps import A, B, geojson, line, point

DEEP = limits.MAX_NESTING
LONG = "9" * (MAX_COST_DIGITS + 1)
TWO_GB = 2 * 10**9


def with_cost(cost):
    return f'{{"edges": [[0, 1]], "links": [[0, 1, {cost}]]}}'


def nested(levels):
    return '{"edges": [["[[[", 1]], "links": [], "x": ' + "[" * levels + "]" * levels + "}"


PAST_A_LIMIT = {
    "deep.json": (lambda: nested(DEEP), "levels of nesting"),
    "unclosed.json": (lambda: "[" * 100_000, "levels of nesting"),
    "deep.gml": (lambda: "graph [" + " a [" * DEEP, "levels of nesting"),
    "deep.graphml": (lambda: "<graphml>" + "<a>" * DEEP, "levels of nesting"),
    "deep.gexf": (lambda: "<gexf>" + "<a>" * DEEP, "levels of nesting"),
    "deep.cyjs": (lambda: '{"elements": ' + "[" * DEEP + "]" * DEEP + "}", "nesting"),
    "deep.geojson": (lambda: '{"type": "Point", "a": ' + "[" * DEEP + "]" * DEEP + "}", "nesting"),
    "nodes.gexf": (lambda: "<gexf>" + "<node " * (limits.MAX_NODES + 1), "too many nodes"),
    "nodes.net": (lambda: f"*Vertices {limits.MAX_NODES + 1}", "too many nodes"),
    "lines.net": (lambda: "*Vertices 1" + "\n" * (limits.MAX_LINES + 1), "too many lines"),
    "wide.net": (lambda: "*Vertices 1\n1 " + "a" * limits.MAX_ROW_CHARACTERS, "in one line"),
    "cost.json": (lambda: with_cost(LONG), "digits"),
    "huge.json": (lambda: with_cost(LONG * 100), "digits"),
    "exponent.json": (lambda: with_cost("1e999999999"), "digits"),
    "tiny.json": (lambda: with_cost('"1e-999999999"'), "digits"),
    "beyond-decimal.json": (lambda: with_cost("1e" + "9" * 30), "digits"),
    "name.json": (lambda: f'{{"edges": [[0, {LONG}]], "links": []}}', "digits"),
    "nodes.graph": (lambda: f"{limits.MAX_NODES + 1} 1", "too many nodes"),
    "edges.graph": (lambda: f"2 {limits.MAX_EDGES + 1}", "too many edges"),
    "nodes.graphml": (lambda: "<graphml>" + "<node " * (limits.MAX_NODES + 1), "too many nodes"),
    "lines.txt": (lambda: "1 2\n" * (limits.MAX_LINES + 1), "too many lines"),
    "wide.csv": (lambda: "a" * (limits.MAX_ROW_CHARACTERS + 1), "characters in one line"),
    "nodes.json": (
        lambda: '{"nodes": [' + '{"pos": [0, 0]},' * limits.MAX_NODES + "never parsed]}",
        "too many nodes: the limit is 3,000,000",
    ),
    "list.json": (lambda: "[" + "0," * limits.MAX_LINKS + "[]]", "links in one list"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_file_past_a_limit_is_refused(name):
    content, message = PAST_A_LIMIT[name]
    with pytest.raises(LimitError, match=message):
        read(content(), name=name)


def test_a_file_at_a_limit_is_read():
    assert read(nested(DEEP - 1), name="net.json").edges == (("[[[", 1),)
    assert read(with_cost(LONG[1:]), name="net.json").links[0].cost == int(LONG[1:])


@pytest.mark.parametrize(
    ("module", "name", "text"),
    [
        ("inputs.tables.edge_list", "net.csv", "1,2\n2,3\n3,4"),
        ("inputs.graphs.gml", "net.gml", "graph [" + "node [ ]" * 4 + "]"),
        ("inputs.graphs.node_link", "net.json", '{"nodes": [1, 2, 3, 4], "edges": []}'),
        ("inputs.graphs.cytoscape", "net.cyjs", json.dumps([{"data": {"id": 1}}] * 4)),
        ("inputs.graphs.geojson.features", "net.geojson", geojson(*[point(A)] * 4)),
        ("model.instance", "net.json", '{"edges": [[1, 2], [3, 4]]}'),
        ("model.instance", "net.json", '{"edges": [[1, 2], [1, 2], [2, 3], [3, 4]]}'),
    ],
)
def test_each_reader_counts_nodes(monkeypatch, module, name, text):
    monkeypatch.setattr(f"tapcert.{module}.MAX_NODES", 3)
    with pytest.raises(LimitError, match="too many nodes: the limit is 3"):
        read(text, "all", name=name)


@pytest.mark.parametrize(
    ("module", "text"),
    [
        ("xml_stream", "<gexf>" + "<edge " * 4),
        ("pajek", "*Vertices 2\n*Edgeslist\n1 2 2 2 2"),
        ("pajek", "*Vertices 2\n*Matrix\n1 1\n1 1"),
        ("cytoscape", json.dumps([{"data": {"source": 1, "target": 2}}] * 4)),
        ("node_link", json.dumps({"nodes": [1], "adjacency": [[{"id": 1}] * 4]})),
        ("geojson.features", geojson(*[line(A, B)] * 4)),
    ],
)
def test_each_reader_counts_edges(monkeypatch, module, text):
    monkeypatch.setattr(f"tapcert.inputs.graphs.{module}.MAX_EDGES", 3)
    with pytest.raises(LimitError, match="too many edges or links: the limit is 3"):
        read(text, "all")


def test_a_snap_that_reaches_every_end_is_refused_before_the_pairs_are_listed(monkeypatch):
    monkeypatch.setattr("tapcert.inputs.graphs.geojson.surface.MAX_FILE_VALUES", 1000)
    lines = [line((0, x), (1, x)) for x in range(50)]
    with pytest.raises(LimitError, match="a smaller --snap"):
        read(geojson(*lines), "all", snap=1e9)


def test_endless_links_are_refused(monkeypatch):
    monkeypatch.setattr("tapcert.model.instance.MAX_LINKS", 3)
    with pytest.raises(LimitError, match="too many links"):
        Instance([(0, 1)], iter(lambda: (0, 1), None))


def test_a_gzip_bomb_is_refused_under_a_memory_cap(tmp_path):
    (bomb := tmp_path / "bomb.json.gz").write_bytes(gzip.compress(b" " * 2**20) * 4096)
    done = run_process("solve", bomb, folder=tmp_path, memory=TWO_GB)
    assert done.code == 2
    assert "too many bytes after decompression" in done.errors


def test_the_manual_states_every_limit():
    manual = (Path(__file__).parents[2] / "docs" / "input.md").read_text()
    stated = re.findall(r"\d[\d,]*", manual.partition("## Limits")[2])
    figures = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert {f"{figure:,}" for figure in [*figures, MAX_COST_DIGITS]} <= set(stated)
