"""The cover by up-links is the same, however its halves are filtered and raised."""

import random

import pytest

from tapcert import Instance
from tapcert.lp import uplinks
from tests.problems import problem_of


def by_definition(problem):
    """Keep every half's reduced cost in a table, and look through all of it at each edge."""
    tree = problem.tree
    reduced = {
        (tree.apex(*ends), link, end): problem.costs[link]
        for link, ends in enumerate(problem.pairs)
        for end in ends
    }
    duals, tight = [0] * tree.size, {}
    for edge in reversed(tree.edges):
        over = [half for half in reduced if edge in tree.climb(half[2], half[0])]
        duals[edge], tight[edge] = min((reduced[half], half) for half in over)
        for half in over:
            reduced[half] -= duals[edge]
    links, covered = set(), set()
    for edge in tree.edges:
        if edge not in covered:
            apex, link, end = tight[edge]
            links.add(link)
            covered.update(tree.climb(end, apex))
    return uplinks.UpLinkCover(sorted(links), duals)


@pytest.mark.parametrize("by_levels", [False, True])
@pytest.mark.parametrize("halves_per_band", [1, 8, 10**6])
@pytest.mark.parametrize("dearest", [1, 3, 1000, 2**61, 10**30])
def test_every_way_agrees_with_the_definition(dearest, halves_per_band, by_levels, monkeypatch):
    monkeypatch.setattr(uplinks, "_HALVES_PER_BAND", halves_per_band)
    monkeypatch.setattr(uplinks, "_is_shallow", lambda *_: by_levels)
    for seed in range(12):
        rng = random.Random(seed)
        nodes, reach = rng.randint(2, 20), rng.choice([1, 3, 20])
        edges = [(rng.randrange(max(0, v - reach), v), v) for v in range(1, nodes)]
        pairs = edges + [rng.sample(range(nodes), 2) for _ in range(rng.choice([1, 15]) * nodes)]
        problem = problem_of(Instance(edges, [(*ends, rng.randint(0, dearest)) for ends in pairs]))
        assert uplinks.cover_by_up_links(problem) == by_definition(problem)
