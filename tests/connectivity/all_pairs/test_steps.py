"""The count of the ends and the mending, each apart, by going through every cut."""

from itertools import combinations
from random import Random

import numpy as np
import pytest

from tapcert.connectivity.all_pairs.bound import members
from tapcert.connectivity.all_pairs.ends import fewest_ends
from tapcert.connectivity.all_pairs.loops import NO_SET
from tapcert.connectivity.all_pairs.mending import Parallels, mended
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.multigraph import Multigraph
from tests.connectivity.plain import edge_connectivity, is_simple


def drawn_pairs(random, size, count):
    return np.array(random.choices(range(size), k=2 * count), np.int64).reshape(-1, 2)


def drawn_graph(random):
    size = random.randint(3, 8)
    edges = drawn_pairs(random, size, random.randint(0, 2 * size))
    edges = np.repeat(edges, [random.choice([1, 1, 4]) for _ in edges] or 0, axis=0)
    return Multigraph(size, edges, edges[:0], [], random.randint(2, size - 1), every_pair=True)


def test_every_cut_gets_its_ends_and_all_lie_in_tight_sets():
    random = Random(1)
    for seed in range(150):
        graph = drawn_graph(random)
        edges, nodes = graph.edges.tolist(), range(graph.size)
        lacks = {
            cut: graph.connectivity - sum((u in cut) != (v in cut) for u, v in edges)
            for count in range(1, graph.size)
            for cut in combinations(nodes, count)
        }
        ends = fewest_ends(graph, list(max(lacks, key=lacks.get)), np.random.default_rng(seed))
        assert all(ends.at_node[list(cut)].sum() >= lack for cut, lack in lacks.items())
        tight_sets = members(ends.tight_set)
        assert all(ends.at_node[cut].sum() == lacks[tuple(cut)] for cut in tight_sets)
        assert not ends.at_node[ends.tight_set == NO_SET].any()


@pytest.mark.parametrize("deadline", [NEVER, Deadline(0)], ids=["in time", "too late"])
@pytest.mark.parametrize("parallels", Parallels)
def test_any_links_are_mended_to_a_plan(parallels, deadline):
    random = Random(2)
    for seed in range(25):
        graph = drawn_graph(random)
        links = drawn_pairs(random, graph.size, random.randint(0, 12))
        no_sets = np.full(graph.size, NO_SET)
        plan = mended(graph, no_sets, links, parallels, seed, deadline).tolist()
        edges = graph.edges.tolist()
        assert is_simple(plan)
        assert edge_connectivity(graph.size, edges + plan) >= graph.connectivity
        if parallels is Parallels.BARRED:
            assert not {*map(frozenset, plan)} & {*map(frozenset, edges)}
