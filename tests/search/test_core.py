"""The search on a core of links. `solve` has the verifier check every certificate made here."""

import math
import random
from fractions import Fraction
from itertools import combinations, count

import numpy as np
import pytest
from hypothesis import given, settings

import tapcert
from tapcert import Instance
from tapcert.api.solving import verified_result
from tapcert.methods import auto, mip
from tapcert.methods.answer import Answer, Options
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.network import contract
from tapcert.model.tree import ints
from tapcert.proof import size
from tapcert.proof.steps import Branch, Combine, Fix, Lemma, OddRow, Proof
from tapcert.search import core, prover
from tapcert.search.bounds import cutting_planes
from tapcert.search.bounds.narrow import NarrowSearch
from tapcert.search.core import lifting, pricing, solving
from tapcert.search.core.lifting import Lifter
from tapcert.search.core.odd_sets import leaving_links, leaving_sums, smaller_side
from tapcert.search.core.selection import best_at_each_vertex
from tapcert_strategies import instances
from tests.problems import in_preorder, problem_of
from tests.search.test_prover import caterpillar, rules, triangles

PARENTS = {
    "random": lambda v, rng: rng.randrange(v),
    "path": lambda v, rng: v - 1,
    "star": lambda v, rng: 0,
    "binary": lambda v, rng: (v - 1) // 2,
    "caterpillar": lambda v, rng: v - 2 + v % 2,
}


@pytest.fixture(autouse=True)
def small_cores(monkeypatch):
    """Everything counts as dense, and cores are so small that pricing has work to do."""
    monkeypatch.setattr(core, "_LINKS_PER_VERTEX", 0)
    monkeypatch.setattr(core, "_FEWEST_LINKS", 0)
    monkeypatch.setattr(pricing, "_FIRST_PER_VERTEX", 1)
    monkeypatch.setattr(pricing, "_KEPT_PER_VERTEX", 1)


@pytest.fixture
def cores(monkeypatch):
    """The number of links in each problem that the usual search is given."""
    sizes, search = [], prover._search_all_links

    def counted(incumbent, *args, **named):
        sizes.append(len(incumbent.problem.costs))
        search(incumbent, *args, **named)

    monkeypatch.setattr(prover, "_search_all_links", counted)
    return sizes


@pytest.fixture
def no_odd_rows_in_pricing(monkeypatch):
    monkeypatch.setattr(pricing, "violated_odd_sets", lambda *_: [])


@pytest.fixture
def no_dynamic_programming(monkeypatch):
    monkeypatch.setattr(NarrowSearch, "_try", lambda *_: None)


def every_pair(shape, costs, nodes, seed):
    rng = random.Random(seed)
    points = [(1000 * rng.random(), 1000 * rng.random()) for _ in range(nodes)]
    price = {
        "random": lambda u, v: rng.randint(0, 1000),
        "tied": lambda u, v: rng.randint(1, 2),
        "equal": lambda u, v: 1,
        "distance": lambda u, v: 1 + int(math.dist(points[u], points[v])),
        "ends": lambda u, v: int(points[u][0]) + int(points[v][0]),
    }[costs]
    edges = [(PARENTS[shape](v, rng), v) for v in range(1, nodes)]
    pairs = [pair for pair in combinations(range(nodes), 2) if pair not in edges]
    return Instance(edges, [(u, v, price(u, v)) for u, v in rng.sample(pairs, len(pairs))])


def with_other_pairs(instance, cost):
    listed = {frozenset(pair[:2]) for pair in [*instance.edges, *instance.links]}
    pairs = [pair for pair in combinations(instance.nodes, 2) if frozenset(pair) not in listed]
    return Instance(instance.edges, [*((u, v, cost()) for u, v in pairs), *instance.links])


def optimum(instance):
    network = contract(instance)
    return network.problem.cost(mip.optimum(network.problem)) * network.unit


def optimal_proof(instance):
    result = tapcert.solve(instance)
    assert result.lower_bound == result.cost == optimum(instance)
    return result.certificate["proof"]


@pytest.mark.parametrize("costs", ["random", "tied", "equal", "distance", "ends"])
@pytest.mark.parametrize("shape", PARENTS)
def test_every_pair_priced_is_solved_to_optimality(shape, costs):
    for seed in range(2):
        optimal_proof(every_pair(shape, costs, 24 + seed, seed))


@settings(max_examples=60)
@given(instances(min_cost=0, max_cost=10**6))
def test_a_core_never_misleads_the_search(instance):
    optimal_proof(instance)


@pytest.mark.parametrize("costs", ["distance", "tied"])
def test_pricing_alone_closes_a_star_in_one_step(costs, cores):
    proof = optimal_proof(every_pair("star", costs, 40, 0))
    assert (cores, len(proof["steps"])) == ([], 1)
    assert rules(proof["rows"]) == ({"odd"} if costs == "distance" else set())


@pytest.mark.usefixtures("no_odd_rows_in_pricing", "no_dynamic_programming")
def test_lemmas_of_the_survivors_gain_the_missing_links(cores):
    lemmas = []
    for seed in range(8):
        instance = with_other_pairs(caterpillar(25, seed), lambda: 5000)
        lemmas += [row for row in optimal_proof(instance)["rows"] if row["rule"] == "lemma"]
    assert max(cores) < 100 < max(len(lemma["links"]) for lemma in lemmas)


@pytest.mark.usefixtures("no_odd_rows_in_pricing")
def test_a_branch_tree_of_the_survivors_follows_a_fix_step(monkeypatch):
    monkeypatch.setattr(cutting_planes, "cut_off", lambda *_: False)
    proofs = [optimal_proof(every_pair("star", "distance", 14, seed)) for seed in range(12)]
    assert any(rules(proof["steps"][:1]) == {"fix"} < rules(proof["steps"]) for proof in proofs)


@pytest.mark.usefixtures("no_odd_rows_in_pricing", "no_dynamic_programming")
def test_the_lemmas_of_parts_lift_with_their_branches(monkeypatch):
    monkeypatch.setattr(cutting_planes, "cut_off", lambda *_: False)
    rng = random.Random(0)
    stars = triangles(70, lambda: rng.randint(90, 100))
    others = [(*rng.sample(range(1, 211), 2), 10**4) for _ in range(1000)]
    proof = optimal_proof(Instance(stars.edges, [*others, *stars.links]))
    assert any("branch" in rules(row["steps"]) and len(row["links"]) > 3 for row in proof["rows"])


@pytest.mark.usefixtures("no_odd_rows_in_pricing")
def test_a_core_grows_when_too_many_links_survive(monkeypatch, cores):
    """The LP pays each leaf 50 and leaves a wide gap, which the links between triangles narrow."""
    monkeypatch.setattr(solving, "_SURVIVORS_PER_VERTEX", 1)
    rng = random.Random(0)
    instance = with_other_pairs(triangles(10, lambda: 100), lambda: rng.randint(150, 199))
    optimal_proof(instance)
    assert len(cores) > 1
    assert cores[0] < len(instance.links) / 4


@pytest.mark.usefixtures("no_odd_rows_in_pricing")
def test_all_links_are_searched_when_a_proof_is_too_large_to_lift(monkeypatch, cores):
    monkeypatch.setattr(lifting, "MAX_NUMBERS", -1)
    instance = every_pair("star", "distance", 30, 0)
    optimal_proof(instance)
    assert cores[0] < cores[-1] == len(instance.links)


def test_a_proof_past_the_verifiers_limits_is_not_taken(monkeypatch):
    monkeypatch.setattr(size.Size, "is_verifiable", lambda *_: False)
    monkeypatch.setattr(prover, "_search_all_links", lambda *_, **__: None)
    instance = every_pair("star", "distance", 30, 0)
    assert tapcert.solve(instance).certificate["proof"]["rows"] == []


@pytest.mark.parametrize("scale", [2**36, 2**50, 10**30, 10**330])
@pytest.mark.parametrize("costs", ["distance", "tied"])
def test_costs_past_64_bits_stay_exact(costs, scale):
    """Floats lose the last digits, which break the ties. A smaller scale has the same optima."""
    instance, rng = every_pair("random", costs, 20, 1), random.Random(0)
    digits = [(u, v, cost, rng.randrange(10)) for u, v, cost in instance.links]

    def scaled(factor):
        return Instance(instance.edges, [(u, v, high * factor + low) for u, v, high, low in digits])

    high, low = divmod(optimum(scaled(1000)), 1000)
    result = tapcert.solve(scaled(scale))
    assert result.lower_bound == result.cost == high * scale + low


class Countdown(Deadline):
    """Expires once it has been read so many times."""

    def __init__(self, readings):
        self._readings, self._read = readings, count()

    @property
    def remaining(self):
        return math.inf if next(self._read) < self._readings else 0.0

    def share(self, fraction):
        return self


@pytest.mark.usefixtures("no_odd_rows_in_pricing")
def test_the_answer_is_valid_wherever_the_deadline_falls():
    instance = every_pair("star", "distance", 20, 0)
    network, best, bounds = contract(instance), optimum(instance), []
    for readings in [*range(0, 100, 2), math.inf]:
        answer = auto.run(network.problem, Options(Countdown(readings)))
        result = verified_result(network, answer, "auto")
        assert result.lower_bound <= best <= result.cost
        bounds.append(result.lower_bound)
    assert bounds[-1] == best
    assert len(set(bounds)) >= 3


def test_the_same_seed_gives_the_same_certificate():
    instance = every_pair("random", "tied", 40, 0)
    first, again, other = (tapcert.solve(instance, seed=seed).certificate for seed in (1, 1, 2))
    assert first == again
    assert first["solution"] != other["solution"]


def test_a_given_plan_is_proved_on_a_core(cores):
    instance = every_pair("star", "distance", 30, 0)
    network, best = contract(instance), mip.optimum(problem_of(instance))
    proof = prover.prove(network.problem, best, network.problem.cost(best), NEVER)
    assert verified_result(network, Answer(best, proof), "mip").status == "optimal"
    assert len(instance.links) not in cores


def lifted_triangle(outside_cost):
    """A core of three links at 4 on a star, whose optimum 8 takes a lemma that branches."""
    links = [(1, 2, 4), (1, 3, 4), (2, 3, 4), (0, 3, outside_cost), (0, 1, 99)]
    network = contract(in_preorder([0, 0, 0], links))
    problem = network.problem
    # With link 0, the third bridge needs another. Without it, the first two need one each.
    steps = [Branch(0), Combine(Fraction(2), [(0, 1), (1, 1)]), Combine(Fraction(2), [(2, 1)])]
    lemma = Lemma([0, 1, 2], [0, 1, 2], [2, 2, 2], 4, steps)
    proof = Proof(8, [Combine(Fraction(2), [], [(0, 1)])], [lemma])
    root = Proof(6, [Combine(Fraction(2), [(0, 1), (1, 1), (2, 1)])])
    lifter = Lifter(problem, problem, root)
    lifted = lifter.lift(problem.with_links(ints([0, 1, 2])), proof, NEVER)
    assert verified_result(network, Answer([0, 1], lifted.proof), "auto").verdict.valid
    return lifted


@pytest.mark.parametrize(("cost", "bound", "blocking"), [(5, 8, []), (3, 7, [3])])
def test_a_cheap_link_outside_the_core_lowers_the_lifted_bound(cost, bound, blocking):
    lifted = lifted_triangle(cost)
    assert (lifted.proof.bound, lifted.blocking.tolist()) == (bound, blocking)
    assert lifted.proof.rows[0].weights == [2] * 5
    assert not any(isinstance(step, Fix) for step in lifted.proof.steps)


def test_the_estimate_counts_the_links_of_odd_rows():
    problem = problem_of(every_pair("star", "equal", 30, 0))
    root = Proof(0, [Combine(Fraction(1), [], [(0, 1)])], [OddRow([3, 4, 5])])
    estimate = Lifter(problem, problem, root).root.size
    assert estimate.operations >= len(problem.costs) + 3 * 26


def test_odd_sets_price_the_links_that_cover_an_odd_number_of_their_edges():
    rng, problem = random.Random(0), problem_of(every_pair("random", "equal", 25, 0))
    rows = [rng.sample(problem.tree.edges, rng.randint(1, 7)) for _ in range(12)]
    paths = [set(problem.tree.path(*ends)) for ends in problem.pairs]
    odd = [[link for link, path in enumerate(paths) if len(path & {*row}) % 2] for row in rows]
    sets = [smaller_side(problem.tree, ints(row)) for row in rows]
    assert max(map(len, sets)) <= 12
    assert [links.tolist() for links in leaving_links(problem, sets)] == odd
    sums = [sum(2**row for row in range(12) if link in odd[row]) for link in range(len(paths))]
    assert leaving_sums(problem, sets, 2 ** np.arange(12)).tolist() == sums


@pytest.mark.parametrize("costs", ["random", "equal"])
def test_each_vertex_gets_its_best_link_and_few_others(costs):
    problem = problem_of(every_pair("random", costs, 40, 0))
    links, keys = np.arange(len(problem.costs)), np.array(problem.costs, float)
    picked = best_at_each_vertex(problem, links, keys, 3, np.random.default_rng(0))
    assert 40 <= len(picked) <= 3 * 40
    for vertex in range(40):
        own = (problem.first == vertex) | (problem.second == vertex)
        assert keys[picked[own[picked]]].min() == keys[own].min()
