"""Rows and tables that would pass for edges."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from tapcert import InputError
from tests.inputs.files import edges

KITE = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 7)]
ROWS = "".join(f"{u},{v}\n" for u, v in KITE)


def as_text(array):
    return pd.DataFrame(array).to_csv(index=False, header=False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"from,to\nVon,Nach\n{ROWS}", "line 2: .* is a second header"),
        ("from,to\na,b\nb,c\nsource,target\na,c", "line 4: .* is a second header"),
        ("from,to,km\na,b,5\nb,c,5\n\nid,x,y\na,3,6", "line 5: .* is a second header"),
        ("\n".join(nx.generate_adjlist(nx.petersen_graph().to_directed())), "more than one edge"),
        ("\n".join(nx.generate_multiline_adjlist(nx.Graph(KITE))), "stands where a node should"),
        (as_text(np.array(KITE).T), "a row of sources above a row of targets"),
        (
            as_text(nx.incidence_matrix(nx.Graph([*KITE, (7, 1)]), oriented=True).toarray()),
            "matrix",
        ),
        (nx.to_pandas_adjacency(nx.Graph(KITE)).stack().to_csv(header=False), "lists every pair"),
        ("from,to,linked\na,b,1\na,c,0\na,d,0\nb,c,1\nb,d,0\nc,d,1", "3 have a zero"),
        ("from,length_km,built\na,1.5,2020\nb,2.5,2021", "hold the nodes"),
        ("id,lon,lat\n1,13.5,52.1\n2,13.7,52.4", "look like coordinates, not nodes"),
        ("x1,y1,x2,y2\n2,5,3,5\n3,5,3,7", "look like coordinates, not nodes"),
    ],
)
def test_what_is_no_list_of_edges_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        edges(text)


def test_a_whole_clique_is_read_with_its_weights_or_on_request():
    clique = nx.to_pandas_edgelist(nx.complete_graph(4))
    assert len(edges(clique.assign(km=range(6)).to_csv())) == 6
    zeros = clique.assign(toll=[0, 0, 0, 1, 1, 1]).to_csv(index=False)
    assert len(edges(zeros, ends=("source", "target"))) == 6


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"North grid,2024\n{ROWS}", "line 1: read 'North grid', '2024' as an edge"),
        ("from,to\na,b\nb,c\nDrawn by,Ada", "line 4: read 'Drawn by', 'Ada' as an edge"),
        ("from,to\na,b\nb,c\nGull,Gull", "line 4: read 'Gull', 'Gull' as a node without an edge"),
        ("from,to\nGull,Gull\na,b\nb,c", "line 2: read 'Gull', 'Gull' as a node without an edge"),
        ("id,from,to\nL1,1,2\nL2,2,3\nL3,3,4\nL2,2,3", "lines 3 and 5 have the same ends"),
        (f"{ROWS}{ROWS}", "the 14 rows join only 7 pairs"),
        ("from,to,state\n1,2,built\n2,3,planned", "every edge counts, though 'state'"),
    ],
)
def test_a_row_that_may_be_no_edge_gets_a_note(text, note):
    notes = []
    edges(text, notes=notes)
    assert any(note in said for said in notes)


@pytest.mark.parametrize(
    "text",
    [
        "id,from,to\nL1,1,2\nL2,1,2\nL3,2,3",
        "from,to,id\n1,2,1\n1,2,2\n2,3,1",
        "from,to,state\n1,2,Ohio\n1,2,Utah\n2,3,Utah",
    ],
)
def test_true_parallel_cables_need_no_note(text):
    notes = []
    assert (edges(text, notes=notes), notes) == ([(1, 2), (1, 2), (2, 3)], [])
