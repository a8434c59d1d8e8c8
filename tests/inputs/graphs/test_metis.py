"""METIS's header says how many numbers precede a node's neighbours."""

import pytest

from tests.inputs.files import edges


@pytest.mark.parametrize(
    ("header", "before"),
    [("10 0", "3"), ("010 00", "3"), ("10", "3"), ("110 0", "3 3"), ("10 2", "3 3"), ("0 0", "")],
)
def test_a_weight_is_never_a_neighbour(header, before):
    text = f"3 2 {header}\n{before} 2\n{before} 1 3\n{before} 2\n"
    assert edges(text, name="n.graph") == [(1, 2), (2, 3)]
