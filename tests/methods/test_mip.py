"""python-mip as a method and as the oracle, with the ways in which it is known to fail."""

import sys

import mip as python_mip
import pytest
from hypothesis import given, settings

import tapcert
from tapcert import Instance
from tapcert.errors import InfeasibleError, LimitError, SolverError
from tapcert.methods import mip
from tapcert.testing import check_instance
from tapcert_strategies import instances
from tests.problems import TRIANGLE, brute_force_optimum, problem_of


@pytest.mark.parametrize("dense_entries", [0, 10**6], ids=["sparse rows", "dense rows"])
@settings(max_examples=50)
@given(instances(max_nodes=9, max_links=12, min_cost=0, max_cost=mip.MAX_COST))
def test_the_oracle_agrees_with_brute_force_over_its_whole_range(dense_entries, instance):
    problem = problem_of(instance)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(mip, "_MAX_DENSE_ENTRIES", dense_entries)
        assert problem.cost(mip.optimum(problem)) == brute_force_optimum(problem)


def test_costs_past_its_range_are_refused():
    instance = Instance([(0, 1)], [(0, 1, 10**17 + 1), (0, 1, 10**17)])
    with pytest.raises(LimitError, match="--method auto"):
        tapcert.solve(instance, method="mip")


def test_an_empty_row_is_not_dropped():
    with pytest.raises(InfeasibleError) as refusal:
        tapcert.solve(Instance([(0, 1), (1, 2), (2, 3)], [(0, 2)]), method="mip")
    assert refusal.value.uncoverable == [(2, 3)]


def test_a_model_without_variables_costs_nothing():
    result = tapcert.solve(Instance([(0, 1), (1, 2), (2, 0)], []), method="mip")
    assert (result.cost, result.status) == (0, "optimal")


def test_cbc_runs_on_one_thread_to_a_gap_of_zero(monkeypatch):
    seen, optimize = [], python_mip.Model.optimize

    def spy(model, **limits):
        seen.append((model.threads, model.max_mip_gap))
        return optimize(model, **limits)

    monkeypatch.setattr(python_mip.Model, "optimize", spy)
    tapcert.solve(TRIANGLE, method="mip")
    assert seen == [(1, 0)]


def test_a_worker_started_after_cbc_does_not_inherit_it():
    """CBC hangs in a forked process."""

    def solver(tree, links):
        assert not hasattr(sys.modules.get("mip"), "ran_in_the_parent")
        return tapcert.solve(tree, links, method="mip").links

    assert tapcert.solve(TRIANGLE, method="mip").cost == 2
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(python_mip, "ran_in_the_parent", True, raising=False)
        check_instance(TRIANGLE, solver, ratio=1, timeout=120)


def test_a_cbc_that_fails_to_load_is_named_and_other_methods_work(monkeypatch):
    def broken(**options):
        raise NameError("name 'cbclib' is not defined")

    monkeypatch.setattr(python_mip, "Model", broken)
    with pytest.raises(SolverError, match="CBC"):
        tapcert.solve(TRIANGLE, method="mip")
    for method in "auto", "rewire", "reduce", "two-approx":
        assert tapcert.solve(TRIANGLE, method=method).cost in (2, 3)


def test_a_wrong_answer_that_cbc_calls_optimal_is_not_optimal(monkeypatch):
    monkeypatch.setattr(mip, "optimum", lambda problem, deadline: [0, 1, 2])
    result = tapcert.solve(TRIANGLE, method="mip")
    assert (result.cost, result.lower_bound, result.status) == (3, 2, "feasible")


def test_cbc_stopping_long_before_its_limit_means_ctrl_c(monkeypatch):
    stopped = python_mip.OptimizationStatus.FEASIBLE
    monkeypatch.setattr(python_mip.Model, "optimize", lambda model, **limits: stopped)
    with pytest.raises(KeyboardInterrupt):
        tapcert.solve(TRIANGLE, method="mip")
