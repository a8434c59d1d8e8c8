"""`sparsify` on graphs of the user's own."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import InputError, paper
from tests.paper.plain import RENAMINGS, degrees


@st.composite
def fractional_matchings(draw):
    vertices = map(draw(st.sampled_from(RENAMINGS)), range(draw(st.integers(2, 7))))
    pairs = [pair[:: draw(st.sampled_from([1, -1]))] for pair in combinations(vertices, 2)]
    weights = {pair: draw(st.integers(0, 4)) for pair in pairs}
    most = max(degrees(weights).values(), default=1)
    return {pair: Fraction(weight, most) for pair, weight in weights.items()}


@settings(max_examples=60)
@given(fractional_matchings())
def test_lemmas_13_and_24(x):
    sparse, degree = paper.sparsify(x), degrees(x)
    z = sparse.z
    assert degrees(z) == degree
    assert all(x[pair] > 0 and value > 0 for pair, value in z.items())
    incidence = [[v in pair for v in degree] for pair in z]
    assert not z or np.linalg.matrix_rank(np.array(incidence, float)) == len(z)
    assert set(degrees(dict.fromkeys(sparse.matching, 1)).values()) <= {1}
    assert set(sparse.matching) <= set(z)
    squares = sum(value**2 for value in z.values())
    assert sum(degree[u] * degree[v] for u, v in sparse.matching) >= squares
    assert squares * len(degree) >= sum(x.values()) ** 2


def test_both_orders_of_a_pair_add_up_under_the_first():
    assert paper.sparsify({("b", "a"): 0.1, ("a", "b"): 0.2}).z == {("b", "a"): Fraction(3, 10)}


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([(1, 2)], "must be a dictionary"),
        ({1: 0.5}, "must be a pair"),
        ({(1, 1): 0.5}, "the loop"),
        ({(1, 2): -0.5}, "0 or more"),
        ({(1, 2): 0.5, (2, 3): 0.6}, "degree 11/10 at 2"),
    ],
)
def test_a_vector_that_is_no_fractional_matching_is_refused(x, message):
    with pytest.raises(InputError, match=message):
        paper.sparsify(x)
