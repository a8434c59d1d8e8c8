"""Dynamic programming on clusters, with the other ways taken out so that it has to work."""

import random
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings

import tapcert
from benchmarks import families
from tapcert import Instance
from tapcert.methods import mip
from tapcert.model.deadline import NEVER, Deadline
from tapcert.outputs.vipr.translation import as_vipr
from tapcert.proof import size
from tapcert.proof.prices import Case
from tapcert.proof.steps import Branch, Proof
from tapcert.search import prover
from tapcert.search.bounds import cutting_planes, narrow
from tapcert.search.bounds.clusters import lemmas, solving
from tapcert.search.bounds.clusters.lifting import inequalities
from tapcert.search.bounds.clusters.region import narrow_region
from tapcert.search.incumbent import Incumbent
from tapcert_strategies import instances
from tests.outputs.vipr.checker import Checker
from tests.problems import brute_force_optimum, problem_of


@pytest.fixture
def clusters_alone(monkeypatch):
    monkeypatch.setattr(cutting_planes, "cut_off", lambda *_: False)
    monkeypatch.setattr(prover, "_split", lambda *_: None)
    monkeypatch.setattr(prover.BranchAndCut, "prove", lambda *_: None)


def comb(teeth, name="", hops=(1,), reaches=(2,)):
    """By default the optimum is one less than the teeth, and the LP shows two thirds of it."""
    spine, tips = [f"{name}s{v}" for v in range(teeth)], [f"{name}t{v}" for v in range(teeth)]
    edges = [*pairwise(spine), *zip(spine, tips, strict=True)]
    links = [pair for hop in hops for pair in zip(tips, tips[hop:], strict=False)]
    return edges, links + [
        pair for reach in reaches for pair in zip(tips, spine[reach:], strict=False)
    ]


def shuffled(edges, links, seed, cost=lambda rng: 1):
    rng = random.Random(seed)
    priced = [(u, v, cost(rng)) for u, v, *_ in links]
    return Instance(rng.sample(edges, len(edges)), rng.sample(priced, len(priced)))


def combs_on(edges, links, count, teeth, ties):
    """Hang combs from the first nodes of a tree. `ties` gives the links of a comb to that tree."""
    edges, links = list(edges), list(links)
    for node in range(count):
        own_edges, own_links = comb(teeth, f"{node}")
        edges += [(node, f"{node}s0"), *own_edges]
        links += [*own_links, *ties(node)]
    return edges, links


def on_a_wide_tree(ties):
    base = families.instance("geo-unit", 40, 0)
    return combs_on(map(tuple, base["edges"]), base["links"], 2, 22, ties)


def close_costs(rng):
    return rng.randint(80, 100)


def optimum(instance):
    problem = problem_of(instance)
    return problem.cost(mip.optimum(problem))


def solved(instance):
    result = tapcert.solve(instance, time_limit=60)
    assert result.lower_bound == result.cost
    return result


def lp_solved(instance, deadline=NEVER):
    problem = problem_of(instance)
    incumbent = Incumbent(problem, list(range(len(problem.costs))), int)
    loop = cutting_planes.CuttingPlaneLoop(incumbent, deadline, 0)
    point, prices = loop.relaxation.solve(everything := Case.every_cover(problem), NEVER)
    loop.dive(point)
    incumbent.offer_bound(prices.bound(everything), incumbent.write_proof)
    return loop, point


@pytest.mark.parametrize("seed", range(3))
def test_a_comb_is_proved_optimal_wherever_its_root_is(seed):
    assert solved(shuffled(*comb(60), seed)).cost == 59


@pytest.mark.usefixtures("clusters_alone")
def test_the_proof_is_far_from_quadratic():
    """Lemmas on every prefix would list about 400 * 400 links."""
    result = solved(shuffled(*comb(400), 0))
    assert result.cost == 399
    assert sum(len(row["links"]) for row in result.certificate["proof"]["rows"]) < 400 * 400 // 4


@pytest.mark.usefixtures("clusters_alone")
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "shape",
    [
        comb(16),
        comb(16, reaches=(2, 3)),
        comb(16, hops=(1, 2), reaches=(1,)),
        combs_on([(0, 1), (0, 2)], [(1, 2)], 3, 6, lambda v: [(f"{v}t0", f"{(v + 1) % 3}t0")]),
    ],
    ids=["comb", "longer links", "more links", "three combs in a ring"],
)
def test_costs_get_the_optimum_of_the_oracle(shape, seed):
    instance = shuffled(*shape, seed, close_costs)
    result = solved(instance)
    assert result.cost == optimum(instance)
    assert result.certificate["proof"]["rows"]


@pytest.mark.usefixtures("clusters_alone")
@pytest.mark.parametrize("scale", [2**45, 2**59, 10**30, 10**350], ids=lambda n: n.bit_length())
def test_huge_costs_that_differ_in_their_last_digit_stay_exact(scale):
    instance = shuffled(*comb(7), 0, lambda rng: scale + rng.randrange(10))
    assert solved(instance).cost == brute_force_optimum(problem_of(instance))


@settings(max_examples=60)
@given(instances(min_cost=0, max_cost=10**6))
def test_small_draws_of_any_shape_get_a_valid_proof(instance):
    """It comes first here, as the LP would close most of these."""

    def trying_at_once(loop, *more):
        point, _ = loop.relaxation.solve(Case.every_cover(loop.incumbent.problem), NEVER)
        (search := narrow.NarrowSearch(loop, *more)).after_pass(point)
        return search

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prover, "NarrowSearch", trying_at_once)
        result = solved(instance)
    assert result.cost == tapcert.solve(instance, method="mip").cost


@pytest.mark.parametrize(
    "cost", [lambda rng: 1, close_costs, lambda rng: 10**30 + rng.randrange(9)]
)
def test_combs_that_hang_from_a_wide_tree_by_one_link_add_up_with_it(cost):
    instance = shuffled(*on_a_wide_tree(lambda v: [(f"{v}t0", v + 20)]), 0, cost)
    loop, point = lp_solved(instance)
    found = solving.decompose(loop, point, 6, 10**6)
    assert found.solve(lambda rest: prover.search(rest, NEVER))
    assert loop.incumbent.bound == loop.incumbent.cost == solved(instance).cost


@pytest.mark.parametrize("seed", range(3))
def test_combs_with_more_ties_get_a_valid_bound_near_their_cover(seed):
    def ties(v):
        return [(f"{v}t0", v + 20), (f"{v}s1", v + 25), (f"{v}t1", v + 30)]

    result = tapcert.solve(shuffled(*on_a_wide_tree(ties), seed, close_costs), gap=0.03)
    assert result.gap <= 0.03
    last = result.certificate["proof"]["rows"][-1]
    assert len(last["bridges"]) > 20


def test_a_part_gets_lemmas_of_its_own(monkeypatch):
    """The whole would take the same lemmas, so it is not allowed to."""
    decompose = solving.decompose
    monkeypatch.setattr(
        solving,
        "decompose",
        lambda loop, *more: loop.incumbent.problem.tree.size < 200 and decompose(loop, *more),
    )
    monkeypatch.setattr(cutting_planes, "cut_off", lambda *_: False)
    monkeypatch.setattr(prover.BranchAndCut, "prove", lambda *_: None)
    edges, links = [], []
    for name in "abcdef":
        own_edges, own_links = comb(20, name)
        edges += [("hub", f"{name}s0"), *own_edges]
        links += [("hub", f"{name}s0"), *own_links]
    assert solved(shuffled(edges, links, 0)).cost == 6 * 20


def test_the_region_is_the_combs_and_not_the_narrow_edges_among_wide_ones():
    instance = shuffled(*on_a_wide_tree(lambda v: [(f"{v}t0", v + 20)]), 0)
    problem = problem_of(instance)
    found = {instance.edges[edge] for edge in problem.edge_ids[narrow_region(problem, 6)]}
    assert {*comb(22, "0")[0], *comb(22, "1")[0]} <= found
    assert not [edge for edge in found if isinstance(edge[1], int)]


@pytest.mark.parametrize("name", ["geo-unit", "binary-cost", "random-unit"])
def test_a_tree_without_such_a_region_fills_no_table(name, monkeypatch):
    monkeypatch.setattr(solving.Tables, "fill", None)
    assert (
        solving.decompose(*lp_solved(Instance(**families.instance(name, 500, 0))), 6, 10**6) is None
    )


def test_tables_keep_to_their_budget_and_to_the_deadline():
    instance = shuffled(*comb(30), 0)
    assert solving.decompose(*lp_solved(instance), 6, 10**6)
    assert solving.decompose(*lp_solved(instance), 6, 100) is None
    assert solving.decompose(*lp_solved(instance, Deadline(0)), 6, 10**6) is None


def test_a_proof_that_grows_too_large_is_given_up_for_good_and_the_cover_stays(monkeypatch):
    monkeypatch.setattr(lemmas, "MAX_NUMBERS", 100)
    loop, point = lp_solved(shuffled(*comb(30), 0))
    search = narrow.NarrowSearch(loop, 50, None)
    search.after_pass(point)
    assert loop.incumbent.bound < loop.incumbent.cost == 29
    monkeypatch.setattr(solving, "decompose", None)
    search.after_pass(point)


def test_each_step_counts_towards_the_time_to_verify():
    problem = problem_of(shuffled(*comb(3), 0))
    assert size.size_of_proof(Proof(0, [Branch(0)] * 10**5), problem).seconds > 1


@pytest.mark.parametrize("seed", range(20))
def test_lifted_inequalities_hold_everywhere_and_show_what_is_needed(seed):
    rng = np.random.default_rng(seed)
    least = rng.integers(0, 20, (2,) * 4)
    for axis in range(4):
        least = np.minimum.accumulate(least, axis)
    needed = least - rng.integers(0, 3, least.shape)
    found = [claim for claim, _ in inequalities(least, needed)]
    assert all(weight >= 0 for claim in found for weight in claim.weights)
    for choice in product((0, 1), repeat=4):
        shown = max([0, *(claim.bound - np.dot(claim.weights, choice) for claim in found)])
        assert needed[choice] <= shown <= least[choice]


@pytest.mark.usefixtures("clusters_alone")
def test_the_lemmas_translate_to_vipr():
    result = solved(shuffled(*comb(12), 0, close_costs))
    checked = Checker(as_vipr(result.certificate))
    assert checked.lower == checked.upper == result.cost
