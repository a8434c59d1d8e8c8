"""The references for any connectivity, against worked values and NetworkX."""

import random
from itertools import compress, product

import networkx as nx
import pytest

from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.cuts import MOST_LINKS, MOST_NODES, Cuts, bits
from tapcert.invariants.reference.outline import Outline
from tests.connectivity.plain import edge_connectivity


def test_a_ring_of_seven_needs_all_but_one_of_the_links_beside_its_edges():
    ring = list(nx.cycle_graph(7).edges)
    cuts = Cuts(7, ring, ring, 3)
    assert (cuts.present, cuts.reachable, len(cuts.weak), len(cuts.plans)) == (2, 3, 21, 8)
    assert cuts.cheapest_plan([1, 1, 1, 9, 1, 1, 1]) == (0, 1, 2, 4, 5, 6)


def test_a_cut_out_of_reach_takes_all_of_its_links_and_no_loop():
    cuts = Cuts(3, [(0, 1)], [(0, 1), (0, 1), (1, 2), (2, 2)], 2)
    assert cuts.reachable == 1
    assert cuts.cheapest_plan([5, 3, 7, 1]) == (1, 2)


@pytest.mark.parametrize("connectivity", [1, 2, 3])
def test_the_plans_are_the_sets_of_links_that_reach_the_connectivity(connectivity):
    rng = random.Random(connectivity)
    edges = [rng.choices(range(4), k=2) for _ in range(2 * connectivity - 1)]
    links = list(nx.complete_graph(4).edges)
    due = [
        bits(list(compress(range(6), taken)))
        for taken in product((0, 1), repeat=6)
        if edge_connectivity(range(4), [*edges, *compress(links, taken)]) >= connectivity
    ]
    assert 0 < len(due) < 64
    assert Cuts(4, edges, links, connectivity).plans == sorted(due)


def test_past_its_limits_it_gives_no_value():
    with pytest.raises(OutOfReachError):
        len(Cuts(MOST_NODES + 1, [], [], 1).rows)
    with pytest.raises(OutOfReachError):
        len(Cuts(2, [], [(0, 1)] * (MOST_LINKS + 1), 1).plans)


def test_an_outline_is_read_as_the_format_says():
    outline = Outline([(1, [0]), (2, [1, 2]), (2, [3]), (1, [4])])
    assert outline.sets == [{0, 1, 2, 3}, {1, 2}, {3}, {4}]
    assert outline.edges == [(0, 1), (1, 2), (1, 3), (0, 4)]
    assert [outline.vertex(node) for node in range(6)] == [1, 2, 2, 3, 4, 0]
