"""Arcs never pass for parallel edges, and parallel edges are never refused as arcs."""

import json
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapcert import InputError
from tests.inputs.files import edges

RING = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 1)]
SPUR = [(6, 7), (7, 6)]


def table(rows, header="from,to"):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def both_ways(pairs):
    return [arc for u, v in pairs for arc in ((u, v), (v, u))]


def path(length):
    return [(i, i + 1) for i in range(length)]


def test_one_way_streets_do_not_excuse_the_two_way_ones():
    text = table([*both_ways(RING[1:]), RING[0], *SPUR])
    with pytest.raises(InputError, match=r"line 2: .* --two-way merge .*12 of the 13 edges"):
        edges(text)
    assert len(edges(text, two_way="merge")) == 7
    assert len(edges(text, two_way="keep")) == 13


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("directed", "true"),
        ("directed", ""),
        ("One Way", "yes"),
        ("is_oneway", "1"),
        ("dir_flag", "1"),
        ("reversed", "False"),
        ("TravelDirection", "NB"),
        ("Type", "Directed"),
        ("type", "one-way"),
        ("kind", "arc"),
        ("is_reverse", "0"),
        ("backward", "0"),
    ],
)
def test_a_column_that_speaks_of_direction_makes_one_pair_enough(heading, value):
    text = table([(*edge, value) for edge in RING + SPUR], f"from,to,{heading}")
    with pytest.raises(InputError, match=f"--two-way .* '{heading}' speaks of direction"):
        edges(text)
    assert edges(table([(*edge, value) for edge in RING], f"from,to,{heading}")) == RING


def test_a_word_of_direction_counts_below_the_first_row():
    rows = [(1, 2, "lane"), *((*e, "One way") for e in RING[1:]), *((*e, "lane") for e in SPUR)]
    records = [dict(zip(("u", "v", "type"), row, strict=True)) for row in rows]
    for text in table(rows, "u,v,type"), json.dumps(records):
        with pytest.raises(InputError, match="'type' speaks of direction"):
            edges(text)


@pytest.mark.parametrize(
    "header",
    [
        "# 8 arcs\nu,v",
        "# One-way roads are listed once\nu,v",
        "# Directed graph\nfrom,to",
        "% asym\nfrom,to",
        "Directed roads\nu,v",
        "tail,head",
    ],
)
def test_so_does_a_header(header):
    with pytest.raises(InputError, match=r"--two-way .* says that they are directed"):
        edges(table(RING + SPUR, header))


def test_so_does_an_attribute_in_another_format():
    records = [{"u": u, "v": v, "oneway": True} for u, v in RING + SPUR]
    with pytest.raises(InputError, match="'oneway' speaks of direction"):
        edges(json.dumps(records), name="net.json")
    with pytest.raises(InputError, match="'oneway' speaks of direction"):
        edges("".join(f"{u} {v} {{'oneway': True}}\n" for u, v in RING + SPUR))


@pytest.mark.parametrize("header", ["from,to", "# Undirected graph\nfrom,to", "from,to,director"])
def test_a_few_reversed_pairs_are_parallel_edges(header):
    assert edges(table(RING + SPUR, header), notes=(notes := [])) == RING + SPUR
    assert ["counts as two edges" in note for note in notes] == [True]


@pytest.mark.parametrize(
    ("heading", "value"),
    [("directed", "FALSE"), ("directed", "0"), ("Type", "Undirected"), ("undirected", "yes")],
)
def test_edges_that_the_file_calls_undirected_are_parallel(heading, value):
    text = table([(*edge, value) for edge in SPUR], f"from,to,{heading}")
    assert edges(text) == SPUR
    assert edges(text, two_way="merge") == SPUR[:1]


def test_two_way_streets_are_edges_only_if_most_have_no_reverse():
    assert len(edges(table([(*e, "no") for e in RING + SPUR], "u,v,oneway"))) == 8
    with pytest.raises(InputError, match="--two-way"):
        edges(table([(*e, "yes") for e in RING] + [(*e, "no") for e in SPUR], "u,v,oneway"))


def test_an_undirected_edge_among_arcs_answers_none_of_them():
    rows = [(1, 2, "false"), (2, 1, "true"), (2, 3, "true"), (3, 2, "true")]
    text = table(rows, "from,to,directed")
    with pytest.raises(InputError, match=r"line 4: \(2, 3\) is listed both ways"):
        edges(text)
    assert edges(text, two_way="merge") == [(1, 2), (2, 1), (2, 3)]


def test_many_pairs_short_of_most_are_refused_where_they_hide_a_bridge():
    reverses = [(v, u) for u, v in path(5)]
    with pytest.raises(InputError, match="10 of the 21 edges have a reverse"):
        edges(table(path(16) + reverses))
    assert len(edges(table([*path(16), (16, 0), *reverses]))) == 22
    assert len(edges(table(path(40) + reverses))) == 45
    assert len(edges(table(path(10) + reverses[:3]))) == 13
    with pytest.raises(InputError, match="6 of the 12 edges have a reverse"):
        edges(table(path(9) + reverses[:3]))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (
            '<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/>'
            '<edge source="b" target="a"/></graph></graphml>',
            "the graph has no edgedefault",
        ),
        (
            '{"directed": false, "multigraph": false, "nodes": [{"id": 1}, {"id": 2}], '
            '"edges": [{"source": 1, "target": 2}, {"source": 2, "target": 1}]}',
            "does not mark them as parallel",
        ),
        (
            '{"nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2}], [{"id": 1}]]}',
            "an adjacency list may hold each edge twice",
        ),
    ],
)
def test_a_refusal_puts_no_word_of_direction_into_the_file(text, reason):
    with pytest.raises(InputError, match=f"--two-way .* {reason}"):
        edges(text)


def test_merging_two_one_way_roads_gets_a_note():
    edges(table([(*e, "yes") for e in SPUR], "u,v,oneway"), two_way="merge", notes=(notes := []))
    assert "each time as one-way" in notes[0]


@given(
    st.lists(st.tuples(st.integers(1, 4), st.integers(5, 7), st.booleans()), min_size=1),
    st.randoms(use_true_random=False),
)
def test_merging_keeps_every_road(roads, random):
    arcs = [(u, v) for u, v, _ in roads] + [(v, u) for u, v, two_way in roads if two_way]
    random.shuffle(arcs)
    merged = edges(table(arcs), two_way="merge")
    assert Counter(map(frozenset, merged)) == Counter(frozenset(road[:2]) for road in roads)
