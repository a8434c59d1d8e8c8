"""What is harmless for the bridges of a connected network may change other cuts."""

import json
from itertools import pairwise

import pytest

import tapcert
from tapcert import InputError
from tapcert.api.verifying import read_certificate, verify_paths
from tests.inputs.files import edges, read
from tests.inputs.graphs.geojson.maps import MIDDLE, A, B, C, D, feature, geojson, line

NEAR_B = (8.01001, 49.99999)
SIDES = line(B, C), line(C, D), line(D, A)
RING = line(A, B), *SIDES
OUTSIDE = (8.02, 49.99)
LOOP = line(NEAR_B, OUTSIDE), line(OUTSIDE, C), line(NEAR_B, (8.02, 50.02), D)
YARD = [(8.009, 49.999), (8.011, 49.999), (8.011, 50.001), (8.009, 50.001), (8.009, 49.999)]
IN_YARD = (8.0105, 50.0005)
REVERSED = [*pairwise(range(17)), (16, 0), *((v, u) for u, v in pairwise(range(6)))]

# Each has a ring that no reading breaks, and options that settle it.
DOUBTFUL = {
    "junction": (
        geojson(line(A, MIDDLE, B), *SIDES, line(C, MIDDLE), line(MIDDLE, D)),
        "--junctions",
        {"junctions": "ends"},
    ),
    "gap": (geojson(*RING, *LOOP), "--snap", {"snap": 0}),
    "yard": (
        geojson(*RING, line(IN_YARD, OUTSIDE, C), line(IN_YARD, (8.02, 50), (8.02, 50.02), D),
                feature("Polygon", [YARD], {})),
        "--snap",
        {"snap": 0},
    ),
    "altitude": (
        geojson(line(A, (*B, 0)), line((*B, 0), C), *SIDES[1:], line((*B, 9), D),
                line((*B, 9), OUTSIDE, A)),
        "--snap 0",
        {"snap": 0},
    ),
    "names": (
        geojson(line(A, B, ends="ab"), line(B, C, ends="bc"), line(C, A, ends="ca"),
                line(B, D, ends="ed"), line(D, A, ends="da"), line(B, OUTSIDE, C, ends="ec")),
        "--ends from,to",
        {"ends": ("from", "to")},
    ),
    "reverses": (
        "from,to\n" + "".join(f"{u},{v}\n" for u, v in REVERSED),
        "--two-way",
        {"two_way": "keep"},
    ),
}  # fmt: skip


@pytest.mark.parametrize(("text", "option", "settled"), DOUBTFUL.values(), ids=DOUBTFUL)
def test_a_guess_that_changes_no_bridge_is_refused_from_connectivity_3(text, option, settled):
    instance = read(text, "all")
    assert [tapcert.solve(instance, connectivity=k).cost for k in (None, 1, 2)] == [0, 0, 0]
    for links in None, "all":
        with pytest.raises(InputError, match=f"net.csv: .*pass {option}.* connectivity 3"):
            tapcert.solve(instance, links, connectivity=3)
    assert tapcert.solve(read(text, "all", **settled), connectivity=3).verdict.valid


def test_a_refused_guess_confirms_no_certificate(tmp_path):
    network, saved = tmp_path / "net.csv", tmp_path / "net.cert.json"
    network.write_text("from,to\na,b\nb,a\nb,c\nc,b\nc,d\nd,c\nd,e\ne,f\nf,g\ng,h\nh,i\ni,a\n")
    guessed, settled = tapcert.read(network, "all"), tapcert.read(network, "all", two_way="keep")
    tapcert.solve(settled, connectivity=1).save(saved)
    assert tapcert.verify(saved, guessed).instance_checked
    tapcert.solve(settled, connectivity=3).save(saved)
    assert tapcert.verify(saved, settled).instance_checked
    for check in tapcert.verify, read_certificate, lambda path, own: verify_paths([path], own):
        with pytest.raises(InputError, match=r"--two-way merge.* connectivity 3"):
            check(saved, guessed)


def test_counts_that_include_a_node_without_an_edge_do_not_pass_for_an_edge():
    text = "5 3\n1 2\n2 3\n3 4\n"
    with pytest.raises(InputError, match=r"numbers of nodes and edges.*--no-header"):
        tapcert.solve(read(text, "all"), connectivity=1)
    assert tapcert.solve(read(text, "all", header=False), connectivity=1).cost == 0
    assert tapcert.solve(read(text + "5 5\n", "all", header=True), connectivity=1).cost == 1
    assert tapcert.solve(read(text, "all")).cost == 2


def test_a_guess_that_alone_connects_the_network_is_refused_for_connectivity_1():
    instance = read(geojson(line((*A, 0), (*B, 0)), line((*B, 9), (*C, 0))), "all")
    assert tapcert.solve(instance, connectivity=2).cost == 1
    with pytest.raises(InputError, match=r"different altitudes.*--snap 0"):
        tapcert.solve(instance, connectivity=1)


def test_a_short_line_is_no_gap_for_any_connectivity():
    instance = read(geojson(line(A, B), line(B, NEAR_B), line(NEAR_B, C), *SIDES[1:]), "all")
    assert tapcert.solve(instance, connectivity=3).cost == 3


@pytest.mark.parametrize(
    "rows", ["L1,A,B\nL2,B,C\nL3,X,Y\n", "1,10,11\n2,11,12\n3,15,16\n4,16,17\n"]
)
def test_the_names_of_the_rows_do_not_pass_for_nodes_of_islands(rows):
    with pytest.raises(InputError, match="--ends 2,3"):
        edges(rows, header=False)


def test_islands_with_weights_are_read():
    assert edges("0 1 4\n2 3 7\n4 5 9\n") == [(0, 1), (2, 3), (4, 5)]


def test_every_circuit_counts():
    instance = read("from,to,circuits\na,b,4\nb,c,3\n", "all", circuits="circuits")
    assert [tapcert.solve(instance, connectivity=k).cost for k in (3, 4)] == [0, 1]


@pytest.mark.parametrize(
    ("declared", "nodes", "is_noted"),
    [
        ([2, "2", 1, 0], (0, 1, 2, "2"), True),
        ([0, 2], (0, 1), True),
        ([0, 1, True], (0, 1), False),
        ([{"id": 2}], (0, 1), False),
    ],
)
def test_an_instances_nodes_count_if_they_hold_every_end(declared, nodes, is_noted):
    instance = read(json.dumps({"nodes": declared, "edges": [[0, 1]], "links": []}))
    assert (instance.nodes, bool(instance.notes)) == (nodes, is_noted)


def test_a_node_that_only_a_link_names_is_unknown():
    with pytest.raises(InputError, match="unknown node 3"):
        read(json.dumps({"nodes": [0, 1, 2], "edges": [], "links": [[0, 3]]}))


@pytest.mark.parametrize("declared", [[None, 1, 9], [1, 9]])
def test_a_damaged_list_of_nodes_is_refused_where_a_lone_node_would_count(declared):
    instance = read(json.dumps({"nodes": declared, "edges": [[0, 1]], "links": [[0, 1]]}))
    assert tapcert.solve(instance).cost == 1
    with pytest.raises(InputError, match='9; mend "nodes", or remove it'):
        tapcert.solve(instance, connectivity=1)
