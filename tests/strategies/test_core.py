"""The public strategies keep their promises, reach the extremes and shrink to small cases."""

import doctest
from fractions import Fraction
from random import Random

import networkx as nx
import pytest
from hypothesis import HealthCheck, Phase, find, given, seed, settings
from hypothesis.errors import InvalidArgument

from tapcert_strategies import core, instances, trees, wide_instances


def sample(strategy, count):
    drawn = []

    @seed(1)
    @settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(value):
        drawn.append(value)

    collect()
    return drawn


def pairs(instance):
    return [frozenset(pair[:2]) for pair in (*instance.edges, *instance.links)]


def is_feasible(instance):
    return not nx.has_bridges(nx.MultiGraph([tuple(pair) for pair in pairs(instance)]))


def costs(instance):
    return [link.cost for link in instance.links]


def link_degrees(instance):
    return sorted(degree for _, degree in nx.Graph([link[:2] for link in instance.links]).degree)


@pytest.fixture(scope="module")
def weighted():
    return sample(instances(max_cost=1000), 800)


def test_draws_are_feasible_simple_trees_within_their_limits(weighted):
    for instance in weighted:
        assert nx.is_tree(nx.Graph(instance.edges))
        assert sorted(instance.nodes) == list(range(len(instance.nodes)))
        assert 3 <= len(instance.nodes) <= 24
        assert len(instance.links) <= 80
        assert len(set(pairs(instance))) == len(pairs(instance))
        assert all(type(cost) is int and 1 <= cost <= 1000 for cost in costs(instance))
        assert is_feasible(instance)


@pytest.mark.parametrize(
    "extreme",
    [
        lambda instance, tree: len(tree) == 24,
        lambda instance, tree: len(instance.links) == 80,
        lambda instance, tree: max(degree for _, degree in tree.degree) >= 20,
        lambda instance, tree: len(tree) > 20 and nx.diameter(tree) >= 20,
        lambda instance, tree: len(tree) >= 15 and len(instance.links) <= 5,
        lambda instance, tree: len(instance.links) > 5 and len(set(costs(instance))) == 1,
        lambda instance, tree: max(costs(instance)) == 1000 * min(costs(instance)),
        lambda instance, tree: 0 < max(costs(instance)) - min(costs(instance)) < 3,
        lambda instance, tree: (
            len(distinct := sorted(set(costs(instance)))) > 7 and distinct == costs(instance)
        ),
        lambda instance, tree: (
            len(ranked := sorted(costs(instance))) > 9 and ranked[-1] > 100 * ranked[-2]
        ),
        lambda instance, tree: len(instance.links) > 9 and link_degrees(instance)[-2] == 1,
    ],
    ids=[
        "nodes",
        "links",
        "hub",
        "deep",
        "sparse",
        "equal",
        "far apart",
        "close",
        "rising",
        "outlier",
        "fan",
    ],
)
def test_extremes_turn_up_early(weighted, extreme):
    assert any(extreme(instance, nx.Graph(instance.edges)) for instance in weighted)


@pytest.mark.parametrize("max_links", [1, 2, 5])
def test_few_links_still_cover(max_links):
    for instance in sample(instances(max_links=max_links), 40):
        assert len(instance.links) <= max_links
        assert is_feasible(instance)
        assert set(costs(instance)) == {1}


@pytest.mark.parametrize("width", [1, 2, 4])
def test_wide_instances_reach_their_width_and_never_pass_it(width):
    widths = set()
    for instance in sample(wide_instances(width=width, max_links=30), 60):
        assert instance.root == 0
        assert is_feasible(instance)
        tree = nx.Graph(instance.edges)
        for subtree in nx.connected_components(tree.subgraph(set(tree) - {0})):
            widths.add(sum(tree.degree[v] == 1 for v in subtree))
    assert max(widths) == width


def test_awkward_instances_come_on_request():
    strategy = instances(
        min_nodes=2,
        max_nodes=8,
        min_cost=0,
        max_cost=2,
        fractions=True,
        parallel_links=True,
        multigraphs=True,
    )
    drawn = sample(strategy, 100)
    assert all(map(is_feasible, drawn))
    assert {0, Fraction(1, 2), 2} <= {cost for instance in drawn for cost in costs(instance)}
    assert all(max(costs(instance)) <= 2 for instance in drawn)
    assert any(len(set(instance.links)) < len(instance.links) for instance in drawn)
    assert any(len(set(instance.edges)) < len(instance.edges) for instance in drawn)
    assert any(nx.cycle_basis(nx.Graph(instance.edges)) for instance in drawn)
    assert any({1, "1"} <= set(instance.nodes) for instance in drawn)


def test_multigraphs_alone_bring_no_parallel_links():
    for instance in sample(instances(max_nodes=6, multigraphs=True), 60):
        links = pairs(instance)[len(instance.edges) :]
        assert all(pairs(instance).count(link) == 1 for link in links)


def test_trees_of_every_size():
    drawn = sample(trees(min_nodes=1, max_nodes=6), 100)
    assert all(map(nx.is_tree, drawn))
    assert set(map(len, drawn)) == {1, 2, 3, 4, 5, 6}


def test_symmetric_trees_turn_up_and_respect_the_least_size():
    drawn = sample(trees(min_nodes=13), 300)
    assert min(map(len, drawn)) == 13
    assert any(nx.is_isomorphic(tree, nx.balanced_tree(2, 3)) for tree in drawn)


def test_large_draws_do_not_overrun_hypothesis():
    drawn = sample(instances(min_nodes=1000, max_nodes=1000, max_links=1000, max_cost=10**6), 2)
    assert [len(instance.nodes) for instance in drawn] == [1000] * 2


def test_draws_shrink_to_small_cases():
    def has_hub(instance):
        return max(degree for _, degree in nx.Graph(instance.edges).degree) >= 5

    quick = settings(database=None, deadline=None, phases=[Phase.generate, Phase.shrink])
    smallest = find(instances(max_cost=100), has_hub, random=Random(0), settings=quick)
    assert (len(smallest.nodes), costs(smallest)) == (6, [1, 1, 1])


@pytest.mark.parametrize(
    ("measure", "threshold"),
    [
        (max, 100),
        (sum, 1234),
        (lambda costs: max(costs) - min(costs), 500),
        (lambda costs: max(costs) // min(costs), 37),
    ],
    ids=["one cost", "total", "difference", "ratio"],
)
def test_costs_shrink_to_the_threshold(measure, threshold):
    quick = settings(database=None, deadline=None, phases=[Phase.generate, Phase.shrink])
    smallest = find(
        instances(max_nodes=4, max_cost=10**4),
        lambda instance: measure(costs(instance)) >= threshold,
        random=Random(0),
        settings=quick,
    )
    assert measure(costs(smallest)) == threshold


def test_docstring_examples():
    outcome = doctest.testmod(core)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize(
    ("strategy", "arguments", "named"),
    [
        (trees, {"min_nodes": 0}, "min_nodes"),
        (trees, {"min_nodes": 5, "max_nodes": 4}, "max_nodes"),
        (instances, {"min_nodes": 2}, "min_nodes"),
        (instances, {"max_nodes": 7.5}, "max_nodes"),
        (instances, {"min_nodes": 10, "max_links": 4}, "max_links"),
        (instances, {"min_cost": -1}, "min_cost"),
        (instances, {"min_cost": 2}, "max_cost"),
        (instances, {"fractions": True}, "fractions"),
        (instances, {"multigraphs": "yes"}, "multigraphs"),
        (wide_instances, {"width": 0}, "width"),
        (wide_instances, {"width": True}, "width"),
    ],
)
def test_bad_arguments_are_refused_at_the_door(strategy, arguments, named):
    with pytest.raises(InvalidArgument, match=named):
        strategy(**arguments)
