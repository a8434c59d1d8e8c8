"""Circuits count as parallel edges on request, and never in silence."""

import json

import pytest

from tapcert import InputError, LimitError
from tests.inputs.files import edges

LINES = "bus0,bus1,{}\na,b,1\nb,c,2.0\n"
DOUBLED = [("a", "b"), ("b", "c"), ("b", "c")]


@pytest.mark.parametrize(
    "heading", ["num_parallel", "circuits", "parallel", "NumCircuits", "num_lines", "count"]
)
def test_a_column_of_circuits_gets_a_note_and_counts_on_request(heading):
    assert edges(LINES.format(heading), notes=(notes := [])) == DOUBLED[:2]
    assert len(notes) == 1
    assert f"line 3: counted as one edge, though '{heading}' is 2.0" in notes[0]
    assert f"--circuits {heading}" in notes[0]
    assert edges(LINES.format(heading), circuits=heading.upper()) == DOUBLED


def test_single_circuits_need_no_note():
    edges("u,v,circuits\na,b,1\nb,c,1", notes=(notes := []))
    assert notes == []


def test_any_column_or_attribute_can_count():
    assert edges(LINES.format("ducts"), circuits="ducts") == DOUBLED
    assert edges("a,b,1\nb,c,2", circuits="3") == DOUBLED
    records = [{"u": "a", "v": "b", "n": 1}, {"u": "b", "v": "c", "n": 2}]
    assert edges(json.dumps(records), name="net.json", circuits="n") == DOUBLED


def test_the_circuits_of_an_arc_and_its_reverse_are_the_same_ones():
    assert edges("u,v,n\n1,2,2\n2,1,2", circuits="n", two_way="merge") == [(1, 2), (1, 2)]


@pytest.mark.parametrize("count", ["0.5", "0", "-1", "", "two", "1.000"])
def test_a_count_must_be_whole(count):
    with pytest.raises(InputError, match=r"line 3: --circuits needs a whole number .* 'n'"):
        edges(f"u,v,n\n1,2,1\n2,3,{count}", circuits="n")


def test_the_column_must_exist():
    with pytest.raises(InputError, match=r"--circuits 'n' must name one column .* 'ducts'"):
        edges(LINES.format("ducts"), circuits="n")


def test_circuits_count_towards_the_limit():
    with pytest.raises(LimitError, match="too many edges"):
        edges("u,v,n\n1,2,999999999999", circuits="n")
