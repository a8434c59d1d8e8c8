"""A matrix is refused by name, and a list that happens to be square is still read."""

import io

import networkx as nx
import numpy as np
import pytest
import scipy.io

from tapcert import InputError
from tests.inputs.files import edges, read


def saved(frame):
    np.savetxt(text := io.StringIO(), frame.values)
    return text.getvalue()


WRITERS = {
    "pandas": lambda frame: frame.to_csv(),
    "no index": lambda frame: frame.to_csv(index=False),
    "no header": lambda frame: frame.to_csv(header=False, sep="\t"),
    "bare": lambda frame: frame.to_csv(header=False, index=False, sep=";"),
    "printed": lambda frame: frame.to_string(),
    "R's write.table": lambda frame: frame.to_csv(sep=" ", index_label=False, quoting=2),
    "empty for zero": lambda frame: frame.replace(0, np.nan).to_csv(),
    "titled": lambda frame: "Distances\n" + frame.to_csv(index_label="from/to"),
    "NumPy": saved,
    "a half": lambda frame: "\n".join(
        " ".join(map(str, row[: i + 1])) for i, row in enumerate(frame.values)
    ),
}
GRAPHS = {
    "2 by 2": nx.path_graph(2),
    "3 by 3": nx.path_graph(3),
    "weighted": nx.Graph([(1, 2, {"weight": 2.5}), (2, 3, {"weight": 7}), (2, 4, {"weight": 3})]),
    "named": nx.star_graph(["Mill", "Quay", "Dam"]),
    "asymmetric": nx.cycle_graph(4, nx.DiGraph),
    "triangular": nx.path_graph(5, nx.DiGraph),
    "with loops": nx.Graph([(0, 0), (0, 1), (1, 2), (2, 2), (2, 3)]),
    "longer than the sample": nx.path_graph(210),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_a_matrix_is_refused_by_name(graph, write):
    with pytest.raises(InputError, match=r"net.csv: .* adjacency matrix"):
        edges(write(nx.to_pandas_adjacency(graph)))


@pytest.mark.parametrize("hints", [{"two_way": "merge"}, {"header": False}, {"header": True}])
def test_no_other_option_lets_a_matrix_in(hints):
    with pytest.raises(InputError, match="adjacency matrix"):
        edges("0 1 0\n1 0 1\n0 1 0", **hints)


def test_a_matrix_of_costs_is_refused():
    with pytest.raises(InputError, match=r"links.csv: .* adjacency matrix .* --links-ends"):
        read("0,1\n1,2", "0,2,1\n2,0,1\n1,1,0")


@pytest.mark.parametrize(
    "text",
    [
        "0 1\n1 2",
        "0,1\n2,0",
        "1,2\n2,3\n1,3",
        "0,1,2\n1,2,3\n2,3,4",
        "1,2,3\n2,3,1\n3,1,2",
        "0 1 1\n1 2 1\n2 0 1",
        "1 2 0 5\n2 3 0 7\n3 4 0 1\n4 1 0 2",
    ],
)
def test_a_square_list_is_read(text):
    rows = [line.replace(",", " ").split() for line in text.splitlines()]
    assert edges(text) == [(int(row[0]), int(row[1])) for row in rows]


def test_naming_the_ends_settles_it():
    assert edges("0,1,5\n2,0,3\n1,2,0", ends=("1", "2")) == [(0, 1), (2, 0), (1, 2)]


def matrix_market(matrix, **options):
    scipy.io.mmwrite(data := io.BytesIO(), matrix, **options)
    return data.getvalue()


def test_a_sparse_matrix_market_file_is_a_list():
    matrix = nx.to_scipy_sparse_array(nx.path_graph(3))
    assert edges(matrix_market(matrix, symmetry="symmetric")) == [(2, 1), (3, 2)]
    with pytest.raises(InputError, match="--two-way"):
        edges(matrix_market(matrix, symmetry="general"))
    with pytest.raises(InputError, match="Matrix Market"):
        edges(matrix_market(matrix.toarray()))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("3 3 3\n2 1 1\n3 2 1", "3 entries, and lists 2"),
        ("3 4 2\n2 1 1\n3 2 1", "3 rows, 4 columns"),
        ("3 3 2\n2 1 1\n4 2 1", "undeclared node 4"),
        ("3 3 2\n2 1 1\n3 2 0", "line 4: a zero"),
    ],
)
def test_a_matrix_market_file_is_held_to_its_sizes(body, message):
    with pytest.raises(InputError, match=message):
        edges("%%MatrixMarket matrix coordinate real symmetric\n" + body)


def test_rows_that_form_a_square_by_chance_stay_a_list_under_their_header():
    assert edges("source,target,cost\n0,0,2\n0,6,1\n1,0,0\n6,1,1\n") == [
        (0, 0),
        (0, 6),
        (1, 0),
        (6, 1),
    ]
