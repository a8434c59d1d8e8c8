"""The benchmark's families have the shapes and optima that they promise, shuffled or not."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

from benchmarks import families, peers


def optimum(document):
    """By HiGHS on the plain covering program, which shares nothing with tapcert."""
    links = [(u, v, cost[0] if cost else 1) for u, v, *cost in document["links"]]
    chosen, _ = peers.highs(document["edges"], links, 0.0, 60.0)
    return sum(links[link][2] for link in chosen)


def leaves(document):
    return [node for node, degree in nx.Graph(document["edges"]).degree if degree == 1]


def as_graph(document):
    graph = nx.MultiGraph()
    graph.add_edges_from(document["edges"], cost="edge")
    graph.add_edges_from((u, v, {"cost": str(cost)}) for u, v, *cost in document["links"])
    return graph


@pytest.mark.parametrize("family", families.EVERY_FAMILY)
def test_a_family_is_a_tree_that_its_links_can_protect(family):
    document = families.instance(family, 46, 3)
    tree = nx.MultiGraph(document["edges"])
    assert nx.is_tree(tree)
    assert sorted(tree) == list(range(46))
    assert not nx.has_bridges(as_graph(document))


@pytest.mark.parametrize("seed", range(3))
def test_matching_pairs_off_its_leaves(seed):
    document = families.instance("matching", 1 + 9 * 7, seed)
    links_at = Counter(end for link in document["links"] for end in link)
    assert Counter(links_at[leaf] for leaf in leaves(document)) == {3: 2 * 7, 2: 6 * 7}
    assert optimum(document) == 4 * 7


def test_a_comb_needs_one_link_less_than_its_leaves():
    document = families.instance("comb", 24, 0)
    assert (len(leaves(document)), len(document["links"]), optimum(document)) == (12, 21, 11)


@pytest.mark.parametrize(
    ("family", "dearest"), [("dense-cost", 100_000), ("dense-tied", 2), ("dense-geo", 14_143)]
)
def test_a_dense_family_prices_every_other_pair_once(family, dearest):
    edges, links = families.instance(family, 30, 0).values()
    pairs = sorted(tuple(sorted(row[:2])) for row in edges + links)
    assert pairs == list(combinations(range(30), 2))
    costs = [cost for _, _, cost in links]
    assert 1 <= min(costs) <= dearest / 2 < max(costs) <= dearest


@pytest.mark.parametrize("strings", [False, True])
@pytest.mark.parametrize("family", ["geo-cost", "matching"])
def test_shuffling_keeps_the_instance(family, strings):
    document = families.instance(family, 28, 0)
    mixed = families.shuffled(document, 5, strings=strings)
    same_costs = nx.isomorphism.categorical_multiedge_match("cost", None)
    assert nx.is_isomorphic(as_graph(document), as_graph(mixed), edge_match=same_costs)
    assert {type(name) for name in as_graph(mixed)} == {str if strings else int}
    assert mixed == families.shuffled(document, 5, strings=strings)
    assert mixed != families.shuffled(document, 6, strings=strings)


def test_shuffling_changes_the_names_the_order_and_the_ends():
    star = {"edges": [[0, v] for v in range(1, 50)], "links": [[0, v, v] for v in range(1, 50)]}
    edges, links = families.shuffled(star, 0).values()
    (centre,) = set(edges[0]) & set(edges[1])
    leaf_by_cost = {cost: u + v - centre for u, v, cost in links}
    leaves_in_old_order = [leaf_by_cost[cost] for cost in range(1, 50)]
    assert leaves_in_old_order != sorted(leaves_in_old_order)
    for rows in edges, links:
        assert [u + v - centre for u, v, *_ in rows] != leaves_in_old_order
        assert {row.index(centre) for row in rows} == {0, 1}
