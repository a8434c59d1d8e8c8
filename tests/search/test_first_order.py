"""The first-order method, beside the simplex method and with that taken out."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

import tapcert
from tapcert import Instance
from tapcert.methods import mip
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.network import contract
from tapcert.search import prover
from tapcert.search.bounds import cutting_planes
from tapcert.search.first_order import program
from tapcert.search.first_order.program import FirstOrderProgram
from tapcert.search.first_order.rounding import rounded
from tapcert_strategies import instances
from tests.problems import TRIANGLE, generated, problem_of


@pytest.fixture
def no_simplex(monkeypatch):
    monkeypatch.setattr(cutting_planes, "Relaxation", None)


def program_of(problem):
    return FirstOrderProgram(problem, np.array(problem.costs, float))


def cut_lp_value(problem):
    matrix = np.zeros((problem.tree.size, len(problem.costs)))
    for link, pair in enumerate(problem.pairs):
        matrix[problem.tree.path(*pair), link] = 1
    return linprog(problem.costs, -matrix[1:], -np.ones(len(matrix) - 1)).fun


@pytest.mark.parametrize("family", ["binary-cost", "geo-unit"])
def test_the_point_is_near_the_optimum_of_the_cut_lp(family):
    problem = problem_of(generated(family, 300))
    point = program_of(problem).solve(NEVER)
    assert point.x @ problem.costs == pytest.approx(cut_lp_value(problem), rel=0.02)


def test_an_odd_row_lifts_the_triangle_from_three_halves_to_two():
    solver = program_of(problem_of(TRIANGLE))
    first = solver.solve(NEVER)
    tightened = solver.tighten(first, 5, NEVER)
    assert (first.x.sum(), tightened.x.sum()) == pytest.approx((1.5, 2), abs=0.05)
    assert [cut.edges.tolist() for cut in tightened.cut_prices] == [[1, 2, 3]]


def test_the_compiled_steps_are_the_same_steps(monkeypatch):
    problem, points = problem_of(generated("geo-cost", 500)), []
    for links in (10**9, 0):
        monkeypatch.setattr(program, "_LINKS_WORTH_COMPILING", links)
        solver = program_of(problem)
        points.append(solver.tighten(solver.solve(NEVER), 2, NEVER))
    plain, compiled = points
    assert len(plain.cut_prices) > 5
    assert compiled.x == pytest.approx(plain.x, abs=1e-6)
    assert compiled.reduced_costs == pytest.approx(plain.reduced_costs, abs=1e-6)


@pytest.mark.usefixtures("no_simplex")
@pytest.mark.parametrize("scale", [1, 10**30])
@pytest.mark.parametrize(
    ("family", "gap"), [("geo-cost", 1), ("binary-cost", 1), ("random-unit", 3)]
)
def test_a_large_tree_gets_near_without_the_simplex_method(family, gap, scale, monkeypatch):
    monkeypatch.setattr(prover, "LARGE_TREE", 50)
    instance = generated(family, 1000)
    links = [(u, v, cost * scale + u % 2 * (scale > 1)) for u, v, cost in instance.links]
    result = tapcert.solve(Instance(instance.edges, links), gap=Fraction(gap, 100))
    assert 100 * result.gap <= gap


@pytest.mark.usefixtures("no_simplex")
def test_stages_go_on_while_the_bound_rises_fast(monkeypatch):
    """This tree is owed one stage, which leaves a wider gap."""
    monkeypatch.setattr(prover, "LARGE_TREE", 2500)
    assert tapcert.solve(generated("geo-unit", 5000), gap=0.025).gap <= Fraction(1, 40)


@pytest.mark.usefixtures("no_simplex")
def test_equal_costs_get_within_a_percent_by_a_dive_from_the_first_order_point():
    assert tapcert.solve(generated("wide-unit", 5000), gap=0.01).gap <= Fraction(1, 100)


def test_rounding_beats_greedy_on_the_hardness_construction():
    """The optimum is 400, and greedy takes about 456."""
    problem = problem_of(generated("matching", 901))
    cover = rounded(problem, program_of(problem).solve(NEVER), random.Random(0), NEVER)
    assert not problem.uncovered(cover)
    assert len(cover) <= 430


def test_rounding_gives_a_cover_when_there_is_no_time():
    problem = problem_of(generated("geo-cost", 200))
    point = program_of(problem).solve(Deadline(0))
    assert not problem.uncovered(rounded(problem, point, random.Random(0), Deadline(0)))


@settings(max_examples=60)
@given(instances(min_cost=0, max_cost=10**6))
def test_the_first_order_method_never_misleads_the_search(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prover, "LARGE_TREE", 2)
        result, network = tapcert.solve(instance), contract(instance)
    optimum = network.problem.cost(mip.optimum(network.problem)) * network.unit
    assert result.lower_bound == result.cost == optimum
