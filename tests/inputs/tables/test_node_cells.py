"""One node is one node however it is formatted, and a gap is none."""

import pytest

from tapcert import InputError
from tests.inputs.files import edges, read


@pytest.mark.parametrize("zeros", [",0", ".00", ",00", ".000000"])
def test_whole_numbers_with_decimals(zeros):
    text = f"from;to\n1;2{zeros}\n2;3{zeros}\n"
    assert edges(text) == [(1, 2), (2, 3)]
    assert read(text, f"from;to;cost\n1{zeros};3{zeros};4").links == ((1, 3, 4),)


def test_r_writes_round_ids_with_an_exponent():
    assert edges("from,to\n1e+05,7\n8,100000") == [(100_000, 7), (8, 100_000)]


def test_two_spellings_of_a_float_stay_two_nodes():
    assert edges("from,to\n1.0,1.00\n1.00,2.0") == [("1.0", "1.00"), ("1.00", "2.0")]


def test_three_zeros_may_be_a_thousand():
    assert edges("from;to\n1;999\n999;1.000") == [(1, 999), (999, "1.000")]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("001,2\n002,3\n003,1", "line 2: '001' is written 1 in the other column, on line 4"),
        ("1,2.0\n2,3.0\n3,T1", "format both columns alike"),
        ("1,2;3\n2,4\n3,4", "line 2: '2;3' lists several nodes"),
        ("a,\"['b', 'c']\"\nb,c", "lists several nodes"),
        ("#DIV/0!,2\n2,3", "line 2: '#DIV/0!' stands where a node should"),
        ("1,2\n2,#N/D", "line 3: '#N/D' stands where a node should"),
        ("1,2\n2,1.23E+06", "line 3: .* a spreadsheet has rounded"),
        ("1,2\n2,TBD\n1,TBD", "line 3: 'TBD' stands where a node should"),
        ('a,b\n"""",c', "line 3: .* stands where a node should"),
    ],
)
def test_cells_that_would_make_other_nodes_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        edges(f"from,to\n{rows}")


def test_a_name_may_hold_other_names():
    text = 'from,to\nOak,Hill\nHill,Oak Hill\nOak,"Oak, Ohio"'
    assert edges(text) == [("Oak", "Hill"), ("Hill", "Oak Hill"), ("Oak", "Oak, Ohio")]


@pytest.mark.parametrize(
    ("last", "note"),
    [
        ("1,-1", "line 8: -1 is read as a node"),
        ("6,edges", "line 8: 'edges' is the only node with no number"),
        ('1001,"1,001"', "1001 and '1,001' are read as different nodes"),
    ],
)
def test_an_odd_name_among_numbers_gets_a_note(last, note):
    notes = []
    edges("from,to\n" + "".join(f"{i},{i + 1}\n" for i in range(1, 7)) + last, notes=notes)
    assert any(note in said for said in notes)
