"""Rows of units and totals are skipped with a note, and no edge is skipped for its name."""

import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

HEADER, BODY = "id,from,to,cost\n", "a,1,2,10\nb,2,3,20\n"
PATH = [(1, 2), (2, 3)]
LINKS = ((1, 2, 10), (2, 3, 20))


def both_readings(text, kind):
    assert edges(text, notes=(notes := [])) == PATH
    assert any(f"as a row of {kind}" in note for note in notes)
    assert read("1,2\n2,3", text).links == LINKS


@pytest.mark.parametrize(
    "last",
    [
        "Total,,,30",
        ",TOTAL:,,30",
        ",,Sum,30",
        ",Grand total,2 links,30",
        ",Summe,-,30",
        "Total,3,5,30",
        ",,,30",
        ",Total,all links,30",
        "Total,,,30\n\nSource: the survey of 2020",
        "\n,Total,,30\n,Average,,15",
    ],
)
def test_a_last_row_of_totals(last):
    both_readings(HEADER + BODY + last, "totals")


def test_a_total_that_counts_the_rows_is_no_edge_to_the_node_of_that_number():
    assert edges("from,to,km\n1,2,10\n2,3,20\nTotal,2,30", notes=(notes := [])) == PATH
    assert "row of totals" in notes[0]
    with pytest.raises(InputError, match="could be a row of totals or an edge"):
        edges("from,to,km\n1,2,10\n2,3,20\nTotal,2,31")


def test_footnotes_stand_below_an_empty_row():
    assert (
        edges(f"{HEADER}{BODY},,,\nSource: survey\nAll costs are net", notes=(notes := [])) == PATH
    )
    assert [note.endswith("as a footnote") for note in notes] == [True, True]
    with pytest.raises(InputError, match="line 4: expected two nodes"):
        edges(f"{HEADER}{BODY}Stow on the Wold")


def test_a_total_without_a_header():
    both_readings("1 2 10\n2 3 20\nTotal 30", "totals")


@pytest.mark.parametrize("units", [",,,EUR", "-,-,-,km", "[],[id],[id],[k€]", ",node,node,m"])
def test_a_row_of_units(units):
    both_readings(f"{HEADER}{units}\n{BODY}", "units")


@pytest.mark.parametrize(
    ("text", "edge"),
    [
        ("from,to\nEsso,Shell\nShell,Total", ("Shell", "Total")),
        ("from,to\nEsso,Shell\nTotal,Shell", ("Total", "Shell")),
        ("from,to\nEsso,Total\nTotal,7", ("Total", 7)),
        ("from,to\nEsso,Shell\nTotal,Aral", ("Total", "Aral")),
        ("id,from,to\nx,1,2\nTotal,2,3", (2, 3)),
        ("from,to,unit\nm,s,km\ns,t,km", ("m", "s")),
        ("from,to\nm,s\nx,y", ("m", "s")),
    ],
)
def test_an_edge_is_never_skipped(text, edge):
    assert edge in edges(text)


def test_a_link_to_a_node_called_total():
    assert read("u,v\na,b\nb,Total", "u,v,cost\na,b,1\nTotal,a,1").links[-1] == ("Total", "a", 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\n1,2\n2,3\nTotal,2", "line 4: .* could be a row of totals or an edge"),
        ("from,to,km\na,Total,5\nTotal,,5", "line 3: expected two nodes"),
        ("from,to,km\n1,2,5\n2,3,5\n,,7", "line 4: expected two nodes"),
        ("from,to,km\n1,2,5\nTotal,,5\n2,3,5", "line 3: expected two nodes"),
        ("from,to,km\n,,5\n2,3,5", "line 2: expected two nodes"),
    ],
)
def test_a_doubtful_row_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        edges(text)
