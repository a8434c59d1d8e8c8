"""An edge list gives the clean file's result however it was saved, or a refusal with its line."""

import codecs
import gzip
import re
import unicodedata
from fractions import Fraction

import networkx as nx
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

NETWORK = "source,target\nZürich,Basel\nBasel,São Paulo\nBasel,7\nBasel,7\n7,Genève\n"
EDGES = [("Zürich", "Basel"), ("Basel", "São Paulo"), ("Basel", 7), ("Basel", 7), (7, "Genève")]
PRICES = "source,target,cost\nZürich,São Paulo,12.5\n7,Genève,1250.75\nZürich,7,3\n"
LINKS = (
    ("Zürich", "São Paulo", Fraction(25, 2)),
    (7, "Genève", Fraction(5003, 4)),
    ("Zürich", 7, 3),
)
PATH = "1,2\n2,3\n3,4\n"


def rewritten(cell=str, separator=",", end="\n"):
    return lambda text: "".join(
        separator.join(map(cell, line.split(","))) + end for line in text.splitlines()
    )


def with_header(change):
    return lambda text: change(text[: text.index("\n") + 1]) + text.partition("\n")[2]


WAYS_TO_SAVE = {
    "clean": str,
    "UTF-8 mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "CRLF": rewritten(end="\r\n"),
    "CR": rewritten(end="\r"),
    "no last line end": str.rstrip,
    "tabs": rewritten(separator="\t"),
    "bars": rewritten(separator="|"),
    "blanks": rewritten(lambda cell: f'"{cell}"' if " " in cell else cell, "   "),
    "semicolons": rewritten(separator=";"),
    "decimal commas": rewritten(lambda cell: cell.replace(".", ","), ";"),
    "quoted decimal commas": rewritten(lambda cell: f'"{cell}"'.replace(".", ",")),
    "grouped thousands": lambda text: text.replace("1250.75", '"1,250.75"'),
    "dollar signs": lambda text: re.sub(r",([\d.]+[5]|3)\n", r",$\1\n", text),
    "euro signs": lambda text: re.sub(r",([\d.]+[5]|3)\n", r",\1 €\n", text).encode("cp1252"),
    "joined files, each with a mark": lambda text: text.replace("\n7", "\n\ufeff7"),
    "Excel's sep line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "quoted": rewritten('"{}"'.format),
    "padded": rewritten("  {} ".format),
    "quoted and padded": rewritten(' "{}" '.format),
    "empty last columns": rewritten(end=",,\n"),
    "upper-case header": with_header(str.upper),
    "other usual header": with_header(lambda h: h.replace("source,target", "From Node,To Node")),
    "unusual header": with_header(lambda h: h.replace("source,target", "site A,site Z")),
    "no header": with_header(lambda header: ""),
    "header as a comment": with_header("# {}".format),
    "title": "Cables in 2024\n\n{}".format,
    "title in cells": "Cables,,\nExported,2024-05-01\n,,\n{}".format,
    "title and no header": with_header(lambda header: "Cables\n"),
    "comments": lambda text: "# a, b; c\n% d\n" + text.replace("\n7", "\n  // e\n7"),
    "empty rows": rewritten(end="\n\n,,\n  \n"),
    "columns reversed": lambda text: "\n".join(
        ",".join(x.split(",")[::-1]) for x in text.split("\n")
    ),
    "index column": lambda text: "".join(
        f"{number or ''},{line}\n" for number, line in enumerate(text.splitlines())
    ),
    "line break in a note": with_header(lambda header: header[:-1] + ',"a\nnote"\n'),
}


@pytest.mark.parametrize("save", WAYS_TO_SAVE.values(), ids=WAYS_TO_SAVE)
def test_each_way_of_saving_gives_the_clean_result(save):
    assert edges(save(NETWORK)) == EDGES
    assert read(NETWORK, save(PRICES)).links == LINKS


def test_a_table_longer_than_its_sample_is_read_to_the_end():
    path = [(i, i + 1) for i in range(500)]
    network = "Title\nfrom,to\n" + "".join(f"{u},{v}\n# {u}\n" for u, v in path)
    instance = read(network, "".join(f"0;{v};{v},5\n" for _, v in path))
    assert list(instance.edges) == path
    assert instance.links[-1] == (0, 500, Fraction(1001, 2))


@pytest.mark.parametrize("data", [False, True, ["weight"]])
def test_edge_lists_from_networkx(data):
    graph = nx.Graph([(1, 3, {"weight": 0.1}), (2, 4, {"weight": 7})])
    text = "\n".join(nx.generate_edgelist(graph, data=data))
    costs = [Fraction(1, 10), 7] if data else [1, 1]
    assert read(PATH, text).links == ((1, 3, costs[0]), (2, 4, costs[1]))


@pytest.mark.parametrize(
    "text",
    ["1 2 # x, y\n2 3 # z; w", "1,2 # x\n2,3", "1,2 // x\n2,3", "1\t2\n2 3", "1 2 0,5\n2 3 1"],
)
def test_comments_and_weights_beside_an_edge(text):
    assert edges(text) == [(1, 2), (2, 3)]


def test_names_are_kept_as_written():
    assert edges('7,007\n007,Pump # 3\n"#1",7\n"a,""b""",7') == [
        (7, "007"),
        ("007", "Pump # 3"),
        ("#1", 7),
        ('a,"b"', 7),
    ]


@pytest.mark.parametrize("spell", ["{},{:.1f}", "{:.1f},{:.1f}", "{:.18e} {:.18e}"])
def test_a_whole_number_that_pandas_or_numpy_wrote_as_a_float_names_its_node(spell):
    path = [(0, 1), (1, 20), (20, 300)]
    instance = read("\n".join(spell.format(*edge) for edge in path), spell.format(0, 300))
    assert (list(instance.edges), instance.links) == (path, ((0, 300, 1),))


def test_dotted_names_are_no_floats():
    assert edges("1,1.0\n1.0,1.1\n1.1,1.10") == [(1, "1.0"), ("1.0", "1.1"), ("1.1", "1.10")]


@pytest.mark.parametrize(
    "text",
    [
        "from_id,from_name,to_id,to_name\n1,a,2,b\n2,b,3,c",
        "From Name,From,To Name,To\na,1,b,2\nb,2,c,3",
        "pipe,i,j\n7,1,2\n8,2,3",
        "kind,upstream,downstream\nx,1,2\nx,2,3",
        "OBJECTID,Line,left,right\n7,7,1,2\n8,8,2,3",
    ],
)
def test_the_ends_are_found_among_other_columns(text):
    assert edges(text) == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("u,v\nv,w", "line 1: .* could be a header or an edge; pass --header or --no-header"),
        ("left,right\na,b\nb,c", "line 1: .* could be a header or an edge"),
        ("Grid 1\n1 2\n2 3", "line 1: .* could be a title or an edge"),
        ("Grid 2\nfrom to\n1 2\n2 3", "line 2: .* could be a header or an edge"),
        ("4 3\n1 2\n2 3\n3 4", "line 1: .* could be the numbers of nodes and edges"),
        ("1,2\n2,\n", "line 2: expected two nodes"),
        ("from,to\n1,2\n2,3,4", "line 3: 3 cells under a header of 2"),
        ('1,2\n2,"3\n3,4', "line 2: a quote is never closed"),
        ("1 -- 2\n2 -- 3", "line 1: '--' stands where a node should"),
        ("1,2\n2,NA\n1,NA", "line 2: 'NA' stands where a node should"),
        ("1,2\n#N/A,3", "line 2: '#N/A' stands where a node should"),
        ("1,2.0\n2,#REF!", "line 2: '#REF!' stands where a node should"),
        ("1,2\n2,1.23457E+11", "line 2: .* is an id that a spreadsheet has rounded"),
        ("a\tfeeds\tb\nb\tfeeds\tc", "line 1: .* may be more than one edge"),
        ("1 2 3\n2 4\n3 5", "line 1: .* may be more than one edge"),
        ("Bern Basel\nBern Chur\nBasel New York", "line 3: .* may be more than one edge or name"),
        ("a,#1\n#1,b", "line 2 could be a comment or an edge of node '#1'"),
        ("1,2\n2,1\n2,3\n3,2", r"line 1: \(1, 2\) is listed both ways"),
        ("p edge 3 2\ne 1 2\ne 2 3", "DIMACS"),
        ("id,left,kind,right,cost\n1,a,x,b,5", "line 1: which two of"),
        ("source,target\n", "the file has no edges"),
    ],
)
def test_a_doubtful_network_is_refused(text, message):
    with pytest.raises(InputError, match=f"net.csv: {message}"):
        edges(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('1,3,5\n2,4,"1,234"', "line 2: '1,234' is ambiguous: 1234 or 1.234"),
        ("1;3;1,234", "line 1: '1,234' is ambiguous"),
        ("1;3;1.234", "line 1: '1.234' is ambiguous"),
        ("1;3;1,5\n2;4;2.5", "line 2: '2.5' has another decimal mark than '1,5' on line 1"),
        ("1,3,1,234", "line 1: which of '1', '234' is the cost"),
        ("from,to,cost\n1,3,1,234", "line 2: 4 cells under a header of 3"),
        ("from,to,cost\n1,3,2\n\n2,4,", "line 4: the cost is empty"),
        ("1,3\n2,4,5", "line 1: the cost is empty"),
        ("1,3,-2", "line 1: cost '-2' is negative"),
        ("1,3,$5\n2,4,€5", r"line 2: '€5' is not in \$ like the costs above"),
        ("1,3,5%", "line 1: cost '5%' is not a finite number"),
        ("1\t3\t900\n2\t4\t1.200", "line 2: '1.200' is ambiguous"),
        ("from,to,budget\n1,3,$4", "the cost may be in 'budget'"),
        ("1,3,#N/A", "line 1: cost '#N/A' is not a finite number"),
        ("1,3\n1,9", "line 2: unknown node 9"),
        ("x,y\n1,3\nz,1", "line 3: unknown node 'z'"),
        ("from,to,weight,length\n1,3,4,5", "the cost may be in 'weight', 'length'"),
        ("from,to,cost (EUR/km),km\n1,3,4,5", ".* is a rate, which may need multiplying by 'km'"),
        ("from,to,euros\n1,3,4", "the cost may be in 'euros'; name it with --cost"),
    ],
)
def test_doubtful_links_are_refused(text, message):
    with pytest.raises(InputError, match=f"links.csv: {message}"):
        read(PATH, text)


@pytest.mark.parametrize(
    ("text", "hints", "cost"),
    [
        ("1;3;1,234", {"decimal": "comma"}, Fraction("1.234")),
        ("1;3;1,234", {"decimal": "point"}, 1234),
        ("1;3;1,234\n2;4;2,5", {}, Fraction("1.234")),
        ("1;3;1.234\n2;4;1.000,5", {}, 1234),
        ("1\t3\t1.234\n2\t4\t5.000", {}, Fraction("1.234")),
        ('1,3,"$1,234.50"', {}, Fraction("1234.5")),
        ("1,3,1.234", {}, Fraction("1.234")),
        ("1,3,1/3 ", {}, Fraction(1, 3)),
        ("1,3,5 # cheap", {}, 5),
        ("1,3,100000000000000001", {}, 10**17 + 1),
        ("from,to,weight,Cost (EUR)\n1,3,4,5", {}, 5),
        ("from,to,weight,length\n1,3,4,5", {"cost": "LENGTH"}, 5),
        ("from,to,cost\n1,3,", {"cost": "none"}, 1),
        ("id,from,to\n8,1,3", {}, 1),
    ],
)
def test_costs_that_the_file_or_an_option_settles(text, hints, cost):
    assert read(PATH, text, **hints).links[0] == (1, 3, cost)


def test_a_link_from_a_node_named_like_a_comment_is_not_dropped():
    with pytest.raises(InputError, match="line 2 could be a comment or an edge of node '#1'"):
        read('a,b\nb,c\nc,"#1"', "a,c\n#1,b")


def test_each_file_has_its_own_header_option():
    network, links = "u,v\nv,w\nw,x", "u,v\nv,x"
    with pytest.raises(InputError, match=r"links.csv: line 1: .* --links-header or --no-links"):
        read(network, links, header=False)
    instance = read(network, links, header=False, links_header=True)
    assert (len(instance.edges), instance.links) == (3, (("v", "x", 1),))
    assert edges("4 3\n1 2\n2 3\n3 4", header=True) == [(1, 2), (2, 3), (3, 4)]
    assert edges("A,B\nA,C\nB,C", header=True) == [("A", "C"), ("B", "C")]


def test_an_edge_listed_both_ways_is_one_or_two_as_asked():
    text = "1,2\n2,1\n2,3\n3,2\n2,3\n3,2"
    assert edges(text, two_way="merge") == [(1, 2), (2, 3), (2, 3)]
    assert len(edges(text, two_way="keep")) == 6


@pytest.mark.parametrize(
    ("network", "links", "note"),
    [
        (NETWORK.encode("cp1252"), "all", "read as Windows-1252"),
        ("Cables\n1,2\n2,3", "all", "line 1: skipped 'Cables' as a title"),
        ("a,Basel\nBASEL,a", "all", "'Basel' and 'BASEL' are read as different nodes"),
        ("1,7\n07,1", "all", "7 and '07' are read as different nodes"),
        ("1,2\n2,1\n2,3\n3,4", "all", "counts as two edges"),
        ("a,b\n#1,a", "all", "line 2: skipped '#1,a' as a comment"),
        (PATH, "from,to,LinkLength,capacity\n1,3,4,5", "the costs are those under 'LinkLength'"),
        (PATH, "from,to,budget\n1,3,low", "found no costs under 'budget', so each link costs 1"),
        (PATH, "from,to,cost (EUR/km)\n1,3,4", "the costs are those under 'cost (EUR/km)'"),
        ("RM,NA\nNA,BA", "all", "line 1: 'NA' is read as a node's name, not as a missing value"),
        ("a,Bus 1\nBus1,a", "all", "'Bus 1' and 'Bus1' are read as different nodes"),
        ("a,b\nb\u200b,a", "all", "'b' and 'b\\u200b' are read as different nodes"),
        ("1,2.0\n2,3.0", "all", "names such as '2.0' are read as whole numbers"),
        ("from,to,in_service\n1,2,True\n2,3,False", "all", "every edge counts, though 'in_serv"),
        ('[{"u": 1, "v": 2, "Status": 1}, {"u": 2, "v": 3, "Status": 0}]', "all", "every edge"),
    ],
)
def test_an_assumption_is_never_silent(network, links, note):
    notes = []
    read(network, links, notes=notes)
    assert len(notes) == 1
    assert note in notes[0]


def test_clean_files_need_no_note():
    notes = []
    read(NETWORK, PRICES, notes=notes)
    assert notes == []


@pytest.mark.parametrize(("name", "encoding"), [("Москва", "cp1251"), ("東京都", "cp932")])
def test_another_code_page_must_be_named(name, encoding):
    data = f"1,2\n2,{name}".encode(encoding)
    with pytest.raises(InputError, match=r"line 2 is neither UTF-8 nor Western .* --encoding"):
        edges(data)
    assert edges(data, encoding=encoding) == [(1, 2), (2, name)]


@pytest.mark.parametrize(
    ("text", "hints", "advice"),
    [
        ("0,1\n1,2\n2,0\n", {}, ["pass --header"]),
        ("1,2,4\n2,4,3\n3,4,1\n", {}, ["add a header such as id,source,target"]),
        ("0,1\n1,2\n2,0\n", {"header": False}, []),
        ("0 1\n1 2\n2 0\n", {}, []),
        ("1,2\n2,3\n3,1\n", {}, []),
    ],
)
def test_numbers_that_may_count_columns_or_rows_get_a_note(text, hints, advice):
    assert len(edges(text, notes=(notes := []), **hints)) == 3
    assert [note[-len(end) :] for note, end in zip(notes, advice, strict=True)] == advice
