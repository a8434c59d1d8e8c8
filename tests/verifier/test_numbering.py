"""A verdict is the same whether the nodes' names index a list or are looked up by their text."""

import pytest

from tapcert.verifier import verify_document
from tests.verifier.documents import certificate

NAMES = [[0, 1, 2], [4, 0, 3], [1, 2, 5], [-1, 0, 1], [0, "0", "1"], [0, 2**61 - 1, 2**64]]


@pytest.mark.parametrize("names", NAMES, ids=str)
def test_a_link_covers_the_bridges_between_the_nodes_that_it_names(names):
    a, b, c = names
    edges, links = [[a, b], [c, b]], [[c, a], [a, b]]
    assert verify_document(certificate(edges, links, [0]))
    assert verify_document(certificate(edges, links, [1])).code == "uncovered"


@pytest.mark.parametrize("names", NAMES, ids=str)
def test_no_other_name_passes_for_a_node(names):
    a, b, c = names
    for stranger in {*range(-7, 8), "0", "2", 2**32, 2**61}.difference(names):
        verdict = verify_document(certificate([[a, b], [c, b]], [[a, c], [a, stranger]], [0]))
        assert (verdict.code, verdict.reason) == ("unknown-node", f"{stranger!a} is no node")


@pytest.mark.parametrize("last", [4, "d"])
def test_an_unused_number_is_no_component_but_a_second_edge_is(last):
    verdict = verify_document(certificate([[3, 1], [last, 0]], [], []))
    assert verdict.reason == f"the network has no path from 3 to {last!a}"
