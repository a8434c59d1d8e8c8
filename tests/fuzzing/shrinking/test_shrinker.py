"""Shrinking reaches the smallest failing size."""

from fractions import Fraction

import networkx as nx
import pytest

from tapcert import Instance
from tapcert.fuzzing.finding import size_of
from tapcert.fuzzing.shrinking.edits import Editor
from tapcert.fuzzing.shrinking.shrinker import Shrinker
from tapcert.model.deadline import NEVER, Deadline
from tapcert_strategies import instances
from tests.fuzzing.helpers import finding_on

EDITOR = Editor(parallel_links=False, least_cost=1)
TREE = nx.balanced_tree(4, 2)
DENSE = Instance(TREE.edges, [(u, v, 100 + u * v) for u, v in sorted(nx.non_edges(TREE))[::3]])


def shrunk(instance, fails, smaller=lambda instance: None, deadline=NEVER):
    def probe(candidate):
        return finding_on(candidate) if fails(candidate) else None

    assert fails(instance)
    shrinker = Shrinker(finding_on(instance), probe, deadline)
    return shrinker.finish(EDITOR, smaller), shrinker.best.instance


def degrees(instance):
    return sorted((degree for _, degree in nx.Graph(instance.edges).degree), reverse=True)


@pytest.mark.parametrize(
    ("fails", "size"),
    [
        (lambda instance: nx.diameter(nx.Graph(instance.edges)) >= 4, (5, 4, 1, 1)),
        (lambda instance: degrees(instance)[1] >= 4, (8, 7, 3, 3)),
        (lambda instance: len(instance.links) >= 21, (8, 7, 21, 21)),
        (lambda instance: len(instance.nodes) % 2 == 1, (3, 2, 1, 1)),
        (lambda instance: max(link.cost for link in instance.links) >= 77, (3, 2, 1, 77)),
    ],
    ids=["depth", "two hubs", "many links", "parity", "a dear link"],
)
def test_the_smallest_failing_size_is_reached(fails, size):
    minimal, instance = shrunk(DENSE, fails)
    assert (minimal, size_of(instance)) == (True, size)


def test_costs_that_must_stay_close_fall_together():
    def fails(instance):
        probes.append(instance)
        cheap, dear = (
            sorted(link.cost for link in instance.links) if len(instance.links) == 2 else (0, 0)
        )
        return cheap > 50 and dear == cheap + 1

    probes, star = [], [(0, 1), (0, 2), (0, 3)]
    minimal, instance = shrunk(
        Instance(star, [(1, 2, 777_773), (2, 3, 777_774)]), fails, deadline=Deadline(60)
    )
    assert (minimal, sorted(link.cost for link in instance.links)) == (True, [51, 52])
    assert len(probes) < 2000


@pytest.mark.parametrize(
    ("start", "fails", "least_total", "most_calls"),
    [
        ((998, 997), lambda a, b: b >= 100, 1 + 100, 100),
        ((10**98, 10**99), lambda a, b: b >= 2**200 + 12345, 1 + 2**200 + 12345, 1000),
        ((998, 99_997), lambda a, b: b >= 37 * a >= 407, 11 + 407, 200),
        ((998, 99_997), lambda a, b: b - a >= 500, 1 + 501, 100),
        ((999_983, 999_998), lambda a, b: 100 * a < 100 * b <= 101 * a, 100 + 101, 150),
        ((700_001, 990_000), lambda a, b: 141 * a < 100 * b < 142 * a, 12 + 17, 100),
        ((998, 99_997), lambda a, b: a + b >= 1000, 1000, 150),
        (("77/10", "4001/12"), lambda a, b: b >= Fraction(7, 2), 1 + Fraction(7, 2), 100),
    ],
)
def test_costs_fall_to_the_boundary_in_few_calls(start, fails, least_total, most_calls):
    def costs_fail(instance):
        if (len(instance.nodes), len(instance.links)) != (4, 2):
            return False
        calls.append(instance)
        return fails(*sorted(link.cost for link in instance.links))

    calls, star = [], [(0, 1), (0, 2), (0, 3)]
    _, instance = shrunk(Instance(star, [(1, 2, start[0]), (2, 3, start[1])]), costs_fail)
    assert sum(link.cost for link in instance.links) == least_total
    assert len(calls) <= most_calls


def test_two_costs_fall_together_beside_a_third():
    def fails(instance):
        costs = sorted(link.cost for link in instance.links)
        return len(costs) == 3 and costs[0] >= 10 and costs[0] + costs[1] == costs[2] - 1

    links = [(1, 2, 123_457), (2, 3, 654_321), (1, 3, 777_779)]
    _, instance = shrunk(Instance([(0, 1), (0, 2), (0, 3)], links), fails)
    assert sorted(link.cost for link in instance.links) == [10, 10, 21]


def test_fresh_draws_cross_a_gap_that_no_edit_does():
    def fails(instance):
        return len(instance.nodes) in (4, 5) or instance == DENSE

    def smaller(instance):
        return instances(max_nodes=len(instance.nodes) - 1)

    assert shrunk(DENSE, fails)[1] == DENSE
    assert len(shrunk(DENSE, fails, smaller)[1].nodes) == 4


def test_running_out_of_time_keeps_the_failure_and_says_so():
    assert shrunk(DENSE, lambda instance: True, deadline=Deadline(0)) == (False, DENSE)
