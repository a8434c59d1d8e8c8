"""`--method mip` for any connectivity. The seeded draws also hold it against brute force."""

import networkx as nx
import pytest

import tapcert
from tapcert import Instance
from tapcert.connectivity.mip import MAX_NODES_FOR_EVERY_PAIR
from tapcert.errors import LimitError, SolverError, TimeLimitError
from tapcert.methods.mip import Row, optimum_by_rows

RING = list(nx.cycle_graph(7).edges)


def by_mip(instance, connectivity, **options):
    return tapcert.solve(instance, connectivity=connectivity, method="mip", **options)


@pytest.mark.parametrize(
    ("instance", "connectivity", "optimum"),
    [
        (Instance(RING, RING), 3, 6),
        (Instance(RING, "all"), 3, 4),
        (Instance([], [(0, 1, 2), (1, 2, 3), (0, 2, 4)], nodes=range(3)), 1, 5),
        (Instance([(0, 1), (2, 3)], "all", nodes=range(30)), 1, 27),
        (Instance([(0, 1), (2, 3)], "all", nodes=range(30)), 2, 28),
        (Instance([], []), 3, 0),
    ],
)
def test_it_finds_the_optimum(instance, connectivity, optimum):
    assert by_mip(instance, connectivity).cost == optimum


def test_a_partial_plan_takes_the_links_of_a_weak_cut_and_lifts_the_others():
    links = [(0, 2, 1), (0, 2, 5), (0, 2, 7), (2, 3, 9)]
    result = by_mip(Instance([(0, 1), (1, 2)], links, nodes=range(5)), 3, partial=True)
    assert sorted(result.link_costs) == [1, 5, 9]


def test_what_it_cannot_take_is_refused_with_the_way_out():
    with pytest.raises(LimitError, match="--method auto"):
        by_mip(Instance([], "all", nodes=range(MAX_NODES_FOR_EVERY_PAIR + 1)), 3)
    with pytest.raises(LimitError, match="--method auto"):
        by_mip(Instance(RING, [(*edge, 10**17 + edge[1]) for edge in RING]), 3)
    with pytest.raises(TimeLimitError):
        by_mip(Instance(RING, RING), 3, time_limit=0)


def test_a_row_that_stays_broken_ends_the_loop():
    with pytest.raises(SolverError, match="breaks a row"):
        optimum_by_rows([1, 1], lambda links: [Row((0, 1), 1)])
