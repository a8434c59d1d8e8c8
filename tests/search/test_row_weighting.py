"""The compiled local search, against what walking each path gives."""

import random

import numpy as np
import pytest
from hypothesis import given, settings

from tapcert import Instance
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods import mip
from tapcert.search.compiled.compiling import run_compiled
from tapcert.search.compiled.row_weighting import take_steps
from tapcert.search.local.layout import first_state
from tapcert_strategies import instances
from tests.problems import generated, problem_of


def searched(problem, work):
    state = first_state(problem, cover_by_up_links(problem).links, seed=0)
    run_compiled(take_steps, state, work)
    return state


def best_cover(state):
    return np.flatnonzero(state.links["in_best"]).tolist()


def long_links(legs, dearest=1):
    """A caterpillar whose links join random feet, so that each passes a third of the spine."""
    rng = random.Random(legs)
    edges = [(v, v + 1) for v in range(legs - 1)] + [(v, legs + v) for v in range(legs)]
    feet = range(legs, 2 * legs)
    links = [(foot, rng.choice(feet), rng.randint(1, dearest)) for foot in [*feet, *feet]]
    return problem_of(Instance(edges, links))


def intervals(nodes):
    """A path with links of middling length, so that whole blocks are missed or covered once."""
    rng = random.Random(nodes)
    links = [(v, min(nodes - 1, v + rng.randint(1, 150)), rng.randint(5, 9)) for v in range(nodes)]
    return problem_of(Instance([(v, v + 1) for v in range(nodes - 1)], links))


def path_of(state, link):
    edges, own = state.edges, state.links[link]
    for vertex in own["first"], own["second"]:
        while vertex != own["apex"]:
            yield vertex
            vertex = edges["above"][vertex] if edges["top"][vertex] == vertex else vertex - 1


@pytest.mark.parametrize("work", [1, 3000, 200_000])
@pytest.mark.parametrize(
    "problem",
    [long_links(300), long_links(90, 50), intervals(600), problem_of(generated("geo-cost", 300))],
    ids=["long links", "long links with costs", "intervals", "geo"],
)
def test_loads_losses_and_the_heap_stay_true(problem, work):
    state = searched(problem, work)
    (totals,), edges, links = state.totals, state.edges, state.links
    taken = state.heap[: totals["heap"]].tolist()
    through = [[] for _ in edges]
    for link in taken:
        path = list(path_of(state, link))
        assert len(path) == len(problem.tree.path(*problem.pairs[link]))
        for edge in path:
            through[edge].append(link)
    block = np.arange(len(edges)) >> totals["block_bits"]
    loads = edges["load"] + state.blocks["load"][block]
    assert loads.tolist() == list(map(len, through))
    assert (loads >= state.blocks["least"][block]).all()
    missed = [edge for edge in problem.tree.edges if not through[edge]]
    assert sorted(state.missed[: totals["missed"]]) == missed
    missed_weights = np.bincount(block[missed], edges["weight"][missed], len(state.blocks))
    assert state.blocks["missed_weight"].tolist() == missed_weights.tolist()
    for slot, link in enumerate(taken):
        alone = [edge for edge in path_of(state, link) if through[edge] == [link]]
        assert (links["loss"][link], links["slot"][link]) == (edges["weight"][alone].sum(), slot)
    keys = (links["loss"] * links["thrift"])[taken]
    assert (keys[1:] >= keys[np.arange(len(keys) - 1) // 2]).all()
    assert totals["cost"] == problem.cost(taken)
    assert not problem.uncovered(best_cover(state))
    assert totals["best_cost"] == problem.cost(best_cover(state))


@settings(max_examples=60)
@given(instances(max_cost=1))
def test_it_finds_the_optimum_of_a_small_instance(instance):
    problem = problem_of(instance)
    assert len(best_cover(searched(problem, 100_000))) == len(mip.optimum(problem))


@settings(max_examples=60)
@given(instances(min_cost=0, max_cost=3) | instances(min_cost=0, max_cost=10**30))
def test_free_links_and_costs_past_64_bits_leave_a_cover_no_dearer(instance):
    problem = problem_of(instance)
    cover = best_cover(searched(problem, 20_000))
    assert not problem.uncovered(cover)
    first_cost = problem.cost(cover_by_up_links(problem).links)
    assert problem.cost(cover) <= first_cost + (first_cost >> 32)


def test_it_gets_near_the_planted_matching():
    assert len(best_cover(searched(problem_of(generated("matching", 901)), 10**7))) <= 410


def test_a_step_on_long_links_visits_a_small_share_of_a_path():
    """A step moves two links and weighs several, whose paths have about 6,700 edges each."""
    state = searched(long_links(20_000), 50_000_000)
    assert state.totals["work"] / state.totals["step"] < 2000
    assert len(best_cover(state)) < 10_500
