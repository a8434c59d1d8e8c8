"""Each way of closing a gap, with the earlier ways taken out so that it has to work."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import tapcert
from benchmarks import families
from tapcert import Instance
from tapcert.lp.cuts import selection as cutting
from tapcert.methods import mip
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.network import contract
from tapcert.proof import size
from tapcert.proof.prices import Case
from tapcert.proof.steps import Combine, Proof
from tapcert.search.bounds import cutting_planes
from tapcert.search.bounds.narrow import NarrowSearch
from tapcert.search.bounds.parts import Partition
from tapcert.search.incumbent import Incumbent
from tapcert.verifier import limits
from tests.problems import TRIANGLE, problem_of


@pytest.fixture
def no_cuts(monkeypatch):
    monkeypatch.setattr(cutting_planes, "cut_off", lambda *_: False)
    monkeypatch.setattr(NarrowSearch, "_try", lambda *_: None)


def triangles(count, costs=lambda: 1, tie=None):
    """Stars of three leaves at one root, each with a gap of its own. Links at `tie` chain them."""
    stars = [range(3 * star + 1, 3 * star + 4) for star in range(count)]
    links = [(u, v, costs()) for star in stars for u, v in combinations(star, 2)]
    links += [(star[-1], star[-1] + 1, tie) for star in stars[:-1] if tie]
    return Instance([(0, leaf) for star in stars for leaf in star], links)


def caterpillar(legs, seed):
    """Short links along a spine leave gaps that odd sets do not close."""
    rng = random.Random(seed)
    edges = [(v, v + 1) for v in range(legs - 1)] + [(v, legs + v) for v in range(legs)]
    pairs = [(legs + v, legs + v + hop) for hop in (1, 2) for v in range(legs - hop)]
    pairs += [(v, legs + v + 2) for v in range(legs - 2)]
    return Instance(edges, [(u, v, rng.randint(50, 100)) for u, v in pairs])


def optimal_proof(instance):
    result, network = tapcert.solve(instance), contract(instance)
    optimum = network.problem.cost(mip.optimum(network.problem)) * network.unit
    assert result.lower_bound == result.cost == optimum
    return result.certificate["proof"]


def rules(entries):
    return {entry["rule"] for entry in entries}


def test_an_odd_set_closes_the_triangle():
    proof = optimal_proof(triangles(2))
    assert (rules(proof["rows"]), len(proof["steps"])) == ({"odd"}, 1)


def test_gomory_cuts_become_lemmas():
    proofs = [optimal_proof(caterpillar(60, seed)) for seed in range(4)]
    assert any("lemma" in rules(proof["rows"]) and len(proof["steps"]) == 1 for proof in proofs)


@pytest.mark.usefixtures("no_cuts")
def test_branching_and_fixing_need_no_cuts():
    proofs = [optimal_proof(Instance(**families.instance("wide-cost", 50, s))) for s in range(8)]
    assert rules(step for proof in proofs for step in proof["steps"]) == {
        "combine",
        "branch",
        "fix",
    }


@pytest.mark.usefixtures("no_cuts")
def test_the_proofs_of_independent_parts_add_up():
    """One branch tree for all the stars would have 2**69 leaves."""
    rng = random.Random(0)
    proof = optimal_proof(triangles(70, lambda: rng.randint(90, 100)))
    assert (len(proof["steps"]), len(proof["rows"])) == (1, 70)
    assert all(len(lemma["steps"]) <= 5 for lemma in proof["rows"])


@pytest.mark.usefixtures("no_cuts")
def test_a_link_between_two_parts_gives_each_a_share_of_its_cost():
    proof = optimal_proof(triangles(70, lambda: 2, tie=5))
    assert len(proof["steps"]) == 1
    # Each leaf has the price 1, so a tie weighs 1 + 3/2 on either side, beside 2 for the others.
    assert {weight for lemma in proof["rows"] for weight in lemma["weights"]} == {4, 5}


def test_a_part_brings_its_own_cuts_and_lemmas(monkeypatch):
    def only_in_parts(program, point, deadline):
        return program.problem.tree.size < 200 and cutting.cut_off(program, point, deadline)

    monkeypatch.setattr(cutting_planes, "cut_off", only_in_parts)
    edges, links = [], []
    for seed in range(6):
        piece = caterpillar(40, seed)
        edges += [(u and f"{seed}.{u}", v and f"{seed}.{v}") for u, v in piece.edges]
        links += [(u and f"{seed}.{u}", v and f"{seed}.{v}", cost) for u, v, cost in piece.links]
    proof = optimal_proof(Instance(edges, links))
    assert len(proof["steps"]) == 1
    lemmas = [row for row in proof["rows"] if row["rule"] == "lemma"]
    assert sum(any(step.get("rows") for step in lemma["steps"]) for lemma in lemmas) >= 3


def test_parts_merge_when_a_cover_takes_a_link_between_them():
    instance = triangles(70, lambda: 20)
    instance = Instance(instance.edges, [*instance.links, (3, 4, 25)])
    loop = cutting_planes.CuttingPlaneLoop(
        Incumbent(problem_of(instance), [*range(211)], int), NEVER, 0
    )
    everything = Case.every_cover(loop.incumbent.problem)
    first = next(loop.rounds(everything, loop.relaxation.refinement.prices, 1))
    partition = Partition(loop.incumbent.problem, first.point, first.prices, gap=0)
    assert len(partition.parts(NEVER)) == 70
    assert partition.parts(Deadline(0)) == []
    assert partition.grow(np.arange(211) == 210)
    assert sorted(len(part.edges) for part in partition.parts(NEVER)) == [3] * 68 + [6]


def test_the_estimate_stays_within_the_verifiers_limits():
    assert size._FREE_OPERATIONS < limits.FREE_WORK
    assert size._OPERATIONS_PER_TERM < limits.WORK_PER_ITEM
    assert 2 * size.MAX_NUMBERS < limits.MAX_VALUES


def test_many_short_steps_on_a_large_scope_are_too_much_work():
    problem = problem_of(triangles(1000))
    step = Combine(Fraction(1), [(0, 1)])
    sizes = [size.size_of_proof(Proof(0, [step] * steps), problem) for steps in (1000, 6000)]
    assert [found.is_verifiable(problem) for found in sizes] == [True, False]


@pytest.mark.parametrize(
    ("proof_size", "deadline", "bound"),
    [
        (size.Size(numbers=10**6), NEVER, 2),
        (size.Size(numbers=10**6), Deadline(0), 0),
        (size.Size(operations=10**8), NEVER, 0),
    ],
    ids=["fits", "too late", "too much work"],
)
def test_a_bound_counts_only_if_its_proof_can_be_verified_in_time(proof_size, deadline, bound):
    incumbent = Incumbent(problem_of(TRIANGLE), [0, 1], lambda cost: cost)
    cutting_planes.CuttingPlaneLoop(incumbent, deadline, 0).offer_bound(
        2, incumbent.write_proof, proof_size
    )
    assert incumbent.bound == bound
