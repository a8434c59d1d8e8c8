"""The search for a weak cut is exact, and its work grows about as the network does."""

from random import Random

import networkx as nx
import pytest

from tapcert.verifier import limits
from tapcert.verifier.verdict import FormatError
from tapcert.verifier.version2 import connectivity
from tapcert.verifier.version2.connectivity import Connections
from tests.verifier.version2.documents import clique, ring
from tests.verifier.version2.reference import crossing, subsets


def splits(cut, groups):
    return any(0 < len(set(cut) & set(group)) < len(group) for group in groups)


@pytest.mark.parametrize("patience", [1, 10], ids=["turning round", "patient"])
def test_a_weak_cut_is_found_just_when_some_set_of_nodes_is_one(monkeypatch, patience):
    monkeypatch.setattr(connectivity, "_FIRST_PATIENCE", patience)
    found = 0
    for random in map(Random, range(400)):
        nodes = range(random.randint(2, 8))
        edges = [random.choices(nodes, k=2) for _ in range(random.randint(0, 4 * len(nodes)))]
        place = random.choices(range(random.randint(1, 4)), k=len(nodes))
        groups = [[v for v in nodes if place[v] == group] for group in range(3)]
        sizes = [len(crossing(edges, cut)) for cut in subsets(nodes) if splits(cut, groups)]
        least = min(sizes, default=9)
        assert Connections(len(nodes), edges, least).weak_cut(groups) is None
        if sizes:
            cut = Connections(len(nodes), edges, least + 1).weak_cut(groups)
            assert (splits(cut, groups), len(crossing(edges, cut))) == (True, least)
            assert 2 * len(cut) <= len(nodes)
            found += 1
    assert found > 300


@pytest.mark.parametrize("seed", range(20))
def test_the_connectivity_of_a_ring_of_dense_parts_is_that_of_networkx(seed):
    """No node is a weakest cut, so flows must be rerouted to find the truth."""
    random, size = Random(seed), 60
    parts = [range(start, start + 10) for start in range(0, size, 10)]
    graph = nx.Graph(edge for part in parts for edge in random.sample(clique(part), 41))
    graph.add_edges_from(random.sample(ring(size, 10), 22) + ring(size)[9::10])
    k, edges = nx.edge_connectivity(graph), list(graph.edges)
    assert Connections(size, edges, k).weak_cut([range(size)]) is None
    assert nx.cut_size(graph, Connections(size, edges, k + 1).weak_cut([range(size)])) == k


def pairs(size):
    return [[v, v + 1] for v in range(0, size, 2)]


def subdivided(size):
    """Long chains between the eight corners of a cube."""
    edges, length = [], (size - 8) // 12
    for index, (u, v) in enumerate(nx.cubical_graph().edges):
        edges += nx.utils.pairwise([u, *range(8 + index * length, 8 + (index + 1) * length), v])
    return edges, 2, [range(8 + 12 * length)]


HONEST = {
    "ring": lambda n: (ring(n), 2, [range(n)]),
    "parallel edges": lambda n: (ring(n) * 10, 20, [range(n)]),
    "twisted ladder": lambda n: (ring(n) + ring(n, n // 2)[: n // 2], 3, [range(n)]),
    "long chains": subdivided,
    "wheel": lambda n: (ring(n - 1) + [[n - 1, v] for v in range(n - 1)], 3, [range(n)]),
    "thick ring": lambda n: ([e for step in range(1, 6) for e in ring(n, step)], 10, [range(n)]),
    "groups round a ring": lambda n: (ring(n) + pairs(n), 3, pairs(n)),
    "groups at a hub": lambda n: (pairs(n) * 2 + [[0, v] for v in range(n)], 3, pairs(n)),
    "groups between two hubs": lambda n: (
        pairs(n - 2) * 2 + [[n - 2 + v % 2, v] for v in range(n - 2)],
        3,
        pairs(n),
    ),
}


@pytest.mark.parametrize("family", HONEST)
def test_an_honest_plan_takes_a_small_part_of_its_budget(monkeypatch, family):
    """Quadratic work would take thousands of operations for each node."""
    monkeypatch.setattr(limits, "FREE_WORK", 0)
    monkeypatch.setattr(connectivity, "ITEMS_PER_CONNECTION", 1)
    edges, k, groups = HONEST[family](3000)
    for shuffled in edges, groups:
        Random(0).shuffle(shuffled)
    assert Connections(3000, edges, k).weak_cut(groups) is None


def test_a_plan_that_needs_quadratic_work_is_refused(monkeypatch):
    """Each group's last path runs through two hubs, which a solver would have put in a group."""
    monkeypatch.setattr(limits, "FREE_WORK", 0)
    monkeypatch.setattr(connectivity, "ITEMS_PER_CONNECTION", 1)
    edges = pairs(2000) * 2 + [[2000 + v % 2, v] for v in range(2000)]
    with pytest.raises(FormatError) as refusal:
        Connections(2002, edges, 3).weak_cut(pairs(2000))
    assert refusal.value.code == "too-much-work"
