"""Calls the public functions as a user would, and pairs each result with its audited run."""

from collections.abc import Iterator
from typing import Any

from tapcert.api.bounds import bounds
from tapcert.api.result import Result
from tapcert.api.solving import solve, verified_result
from tapcert.invariants.runs import DEFAULT_K, SECONDS, Runs
from tapcert.invariants.statements.reduce_results import ByReduce
from tapcert.invariants.statements.results import Returned, Valued
from tapcert.invariants.statements.rewire_results import ByRewire
from tapcert.methods import rewire
from tapcert.methods.answer import Options


def returned(runs: Runs, method: str) -> Returned:
    return Returned(runs.network, runs.solved, method, _solve(runs, method))


def by_exact_methods(runs: Runs) -> Iterator[Returned]:
    yield returned(runs, "auto")
    if runs.optimum.by_mip is not None:
        yield returned(runs, "mip")


def by_two_approx(runs: Runs) -> Iterator[Returned]:
    yield returned(runs, "two-approx")


def by_rewire(runs: Runs) -> Iterator[ByRewire]:
    """Sampling is tried only where the optimum offers a choice."""
    common = runs.network, runs.solved, "rewire"
    yield ByRewire(*common, _solve(runs, "rewire"), runs.derandomised[0], randomized=False)
    if runs.sampled[0].sample_count > 1:
        result = _solve(runs, "rewire", randomized=True, seed=runs.seed)
        yield ByRewire(*common, result, runs.sampled[0], randomized=True)


def by_reduce(runs: Runs) -> Iterator[ByReduce]:
    for reduced in runs.reductions:
        options = {} if reduced.k == DEFAULT_K else {"k": reduced.k}
        result = _solve(runs, "reduce", **options)
        yield ByReduce(runs.network, runs.solved, "reduce", result, reduced)


def valued(runs: Runs) -> Valued:
    return Valued(runs.network, runs.solved, bounds(runs.network.instance, time_limit=SECONDS))


def of_sampled_mixture(runs: Runs) -> Result:
    """No user gets this result, but it gives the verifier a trace that is often fractional."""
    answer = rewire.answer(runs.network.problem, runs.wide, runs.sampled[-1].run, Options())
    return verified_result(runs.network, answer, "rewire")


def _solve(runs: Runs, method: str, **options: Any) -> Result:
    return solve(runs.network.instance, method=method, time_limit=SECONDS, **options)
