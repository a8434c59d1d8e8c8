"""Contraction to the bridge tree, held against NetworkX."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from tapcert.errors import InputError
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert_strategies import instances

NETWORKS = instances(
    max_nodes=14, max_cost=9, fractions=True, parallel_links=True, multigraphs=True
)


def bridges(edges):
    return {frozenset(edge) for edge in nx.bridges(nx.MultiGraph(list(edges)))}


@settings(max_examples=60)
@given(NETWORKS)
def test_a_link_covers_exactly_the_bridges_that_adding_it_removes(instance):
    network = contract(instance)
    problem, before = network.problem, bridges(instance.edges)

    def named(edges):
        return {frozenset(instance.edges[problem.edge_ids[edge]]) for edge in edges}

    assert named(problem.tree.edges) == before
    paths = {
        i: problem.tree.path(*ends) for i, ends in zip(problem.link_ids, problem.pairs, strict=True)
    }
    for index, (u, v, _) in enumerate(instance.links):
        assert named(paths.get(index, [])) == before - bridges([*instance.edges, (u, v)])
    assert [cost * network.unit for cost in problem.costs] == [
        instance.links[i].cost for i in paths
    ]


@settings(max_examples=40)
@given(NETWORKS)
def test_sums_on_the_tree_agree_with_walking_each_path(instance):
    problem = contract(instance).problem
    tree, paths = problem.tree, [problem.tree.path(*ends) for ends in problem.pairs]
    x, prices = np.arange(len(paths)) ** 2, np.arange(tree.size) ** 2
    assert problem.apex.tolist() == [tree.apex(*ends) for ends in problem.pairs]
    assert problem.path_sums(prices).tolist() == [prices[path].sum() for path in paths]
    for edge in tree.edges:
        assert problem.loads(x)[edge] == sum(x[i] for i, path in enumerate(paths) if edge in path)


@settings(max_examples=40)
@given(NETWORKS)
def test_rerooting_and_restricting_keep_what_each_link_covers(instance):
    problem = contract(instance).problem

    def covered(part):
        paths = (set(part.edge_ids[part.tree.path(*ends)]) for ends in part.pairs)
        return dict(zip(part.link_ids, paths, strict=True))

    assert covered(problem.rooted_at(problem.tree.size // 2)) == covered(problem)
    kept = list(problem.tree.edges)[::2]
    left = {i: edges & set(problem.edge_ids[kept]) for i, edges in covered(problem).items()}
    assert covered(problem.restricted(kept)) == {i: edges for i, edges in left.items() if edges}


def test_uncoverable_bridges_are_set_aside():
    network = contract(Instance([(0, 1), (1, 2), (2, 3)], [(0, 2)]))
    assert network.uncoverable == [2]
    assert network.problem.tree.size == 3


def test_a_disconnected_network_is_refused_with_its_components():
    with pytest.raises(InputError, match=r"2 components \(2 nodes with 0, 3 nodes with 'a'"):
        contract(Instance([(0, 1), ("a", "b"), ("b", "c")], []))
