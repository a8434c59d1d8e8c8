"""Tables as Python, R and SQL shells print them."""

import pprint

import numpy as np
import pytest

from tapcert import InputError
from tests.inputs.files import edges, read

PATH = [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "text",
    [
        "(1, 2)\n(2, 3)\n",
        "[(1, 2), (2, 3)]",
        "{(1,2),\n (2,3),\n}",
        str([tuple(row) for row in np.array(PATH)]),
        " from | to\n------+----\n    1 |  2\n    2 |  3\n(2 rows)\n",
        "from,to\n----,---\n1,2\n2,3\n\n(2 rows affected)\n",
        "from | to\n:--- | ---:\n1 | 2\n2 | 3",
        '"from" "to"\n"1" 1 2\n"2" 2 3',
        '"V1"\t"V2"\t"km"\n"4"\t1\t2\t5\n"9"\t2\t3\t7',
    ],
)
def test_printed_tables(text):
    assert edges(text) == PATH


def test_printed_names_and_costs():
    path = [(f"Oak, {i}", f"Oak, {i + 1}") for i in range(30)]
    assert edges(pprint.pformat(path, compact=True)) == path
    assert read("1,2\n2,3", "[(1, 3, 2.5)]").links == ((1, 3, 2.5),)
    assert read("1,2\n2,3", '"u" "v" "cost"\n"2" 1 3 5').links == ((1, 3, 5),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(0, 0) (0, 1)\n(0, 0) (1, 0)\n(0, 1) (1, 1)", r"'\(0' stands where a node should"),
        ("from to\n1 2 5\n2 3 4", "3 cells under a header of 2"),
    ],
)
def test_what_only_looks_printed_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        edges(text)
