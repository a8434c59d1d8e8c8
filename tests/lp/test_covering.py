"""The covering LP in floats, and the covers that are drawn from it."""

import random
from itertools import count

import highspy
import numpy as np
import pytest
from hypothesis import given, settings

import tapcert
from benchmarks import families
from tapcert import Instance
from tapcert.lp import cover_rows
from tapcert.lp.covering import CoveringProgram
from tapcert.lp.cuts.selection import cut_off
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods import mip
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.kernel import kernel
from tapcert.search.covers.diving import float_costs, solve_with_cuts, without_redundant_links
from tapcert.search.covers.proximity import ProximitySearch
from tapcert.search.covers.submip import solve_sub_mip
from tapcert_strategies import instances
from tests.problems import problem_of, subsets


def family(name, nodes):
    return problem_of(Instance(**families.instance(name, nodes, 0)))


def program_of(problem):
    program = CoveringProgram(problem)
    program.set_costs(float_costs(problem), np.zeros(problem.tree.size))
    return program


@pytest.mark.parametrize("most_listed", [0, 2, 100])
@settings(max_examples=40)
@given(instances())
def test_chained_and_listed_rows_define_the_same_slacks(most_listed, instance):
    problem = problem_of(instance)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cover_rows, "_SHALLOW", 0)
        patch.setattr(cover_rows, "_MOST_LISTED", most_listed)
        matrix = cover_rows.cover_rows(problem)
    x = np.random.default_rng(0).integers(0, 1000, len(problem.costs))
    point = np.concatenate([x, problem.loads(x) - 1])
    terms = matrix.values * point.repeat(np.diff(matrix.starts, append=len(matrix.rows)))
    assert np.bincount(matrix.rows, terms).tolist() == matrix.sides.tolist()


@pytest.mark.parametrize("name", ["random-cost", "geo-unit"])
def test_cuts_remove_the_point_but_not_an_optimal_cover(name):
    problem = family(name, 1500)
    x = np.zeros(len(problem.costs), np.int64)
    x[mip.optimum(problem)] = 1
    program, gomory = program_of(problem), 0

    def surplus(cut, x):
        return cut.weights @ x[cut.links] + (problem.loads(x) - 1)[cut.edges].sum() - cut.bound

    for _ in range(8):
        point, earlier = program.solve(NEVER), set(program.cuts)
        cut_off(program, point, NEVER)
        for cut in set(program.cuts) - earlier:
            assert surplus(cut, point.x) < 0 <= surplus(cut, x)
            gomory += cut.derivation is not None
    assert gomory


@settings(max_examples=40)
@given(instances(max_nodes=9, max_links=7))
def test_the_kernel_has_the_same_covers(instance):
    problem = problem_of(instance)
    core = kernel(problem)
    for links in subsets(range(len(core.costs))):
        assert bool(core.uncovered(links)) == bool(problem.uncovered(problem.lifted(core, links)))


@settings(max_examples=40)
@given(instances(max_links=20, max_cost=5))
def test_a_cover_without_spares_needs_every_link(instance):
    problem = problem_of(instance)
    cover = without_redundant_links(problem, list(range(len(problem.costs))))
    assert not problem.uncovered(cover)
    assert all(problem.uncovered(set(cover) - {link}) for link in cover)


def test_proximity_search_takes_a_poor_cover_to_the_optimum_of_unit_costs():
    problem = family("binary-unit", 300)
    search, cover = ProximitySearch(problem, random.Random(0)), cover_by_up_links(problem).links
    for _ in range(10):
        cover = search.improve(cover, NEVER)
    assert not problem.uncovered(cover)
    assert len(cover) == len(mip.optimum(problem))


@pytest.mark.parametrize(("name", "tied"), [("binary-unit", True), ("binary-cost", False)])
def test_ties_are_told_from_a_degenerate_basis(name, tied):
    assert program_of(family(name, 1000)).solve(NEVER).has_many_ties == tied


def test_a_sub_mip_improves_a_cover_and_heeds_ctrl_c():
    problem = family("wide-cost", 300)
    cover, point = cover_by_up_links(problem).links, solve_with_cuts(program_of(problem), 1, NEVER)
    better = solve_sub_mip(problem, cover, point, 100, NEVER)
    assert not problem.uncovered(better)
    assert problem.cost(better) < 1.05 * problem.cost(mip.optimum(problem)) < problem.cost(cover)

    asked = count()

    class Interrupted(Deadline):
        expired = property(lambda _: next(asked) >= 0)

    stopped = solve_sub_mip(problem, cover, point, 100, Interrupted())
    assert not problem.uncovered(stopped)
    assert next(asked) > 0
    assert problem.cost(stopped) > problem.cost(better)


def test_a_program_that_runs_highs_on_more_threads_gets_along_with_tapcert():
    own = highspy.Highs()
    own.setOptionValue("output_flag", False)
    own.setOptionValue("threads", 2)
    assert own.run() == highspy.HighsStatus.kOk
    instance = Instance(**families.instance("geo-cost", 300, 0))
    assert tapcert.solve(instance, time_limit=20).status == "optimal"
    assert own.run() == highspy.HighsStatus.kOk
