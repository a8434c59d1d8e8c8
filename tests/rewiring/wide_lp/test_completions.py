"""Cheapest covers of one deep principal subtree, whose links overlap in many ways."""

from random import Random

import pytest

from tapcert import Instance
from tapcert.invariants.point import plainly
from tapcert.model.deadline import NEVER
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.wide_lp.completions import Completions
from tests.problems import brute_force_optimum, problem_of


@pytest.mark.parametrize("seed", range(40))
def test_a_cover_is_cheapest_and_shadow_minimal(seed):
    rng, nodes = Random(seed), range(14)
    edges = [(0, 1), *((rng.randrange(1, v), v) for v in nodes[2:])]
    links = [(*rng.sample(nodes, 2), rng.randint(2, 3)) for _ in range(12)]
    problem = problem_of(Instance(edges, [*links, *((*edge, 4) for edge in edges)], root=0))
    tree = plainly(problem)
    cover = Completions(WideInstance(problem), 1, NEVER).complete([])
    assert not tree.uncovered(cover, tree.edges)
    assert not any(tree.shortenable(cover))
    assert tree.cost(cover) == brute_force_optimum(problem)
