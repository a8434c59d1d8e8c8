"""`mip`: the optimum from python-mip, which is also the oracle of the property tests."""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from tapcert.errors import LimitError, SolverError, TimeLimitError
from tapcert.methods.answer import Answer, Options
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.problem import Problem
from tapcert.model.stopping import native_call
from tapcert.search.prover import prove

# CBC works in floats with tolerances near 1e-6, so it tells costs apart only up to here.
MAX_COST = 10**7
# Rows list their links, as in the textbook, until that would take more entries than this.
_MAX_DENSE_ENTRIES = 200_000
_SIGACTION_BYTES = 512  # More than any system's `struct sigaction` takes.
_ONE_CBC_AT_A_TIME = threading.Lock()


class Row(NamedTuple):
    """At least `least` of these links are chosen."""

    links: tuple[int, ...]
    least: int


def run(problem: Problem, options: Options) -> Answer:
    return answer(problem, optimum(problem, options.deadline.share(0.8)), options)


def answer(problem: Problem, cover: list[int], options: Options) -> Answer:
    return Answer(cover, prove(problem, cover, problem.cost(cover), options.search_deadline()))


def is_exact_on(problem: Problem) -> bool:
    return max(problem.costs, default=0) <= MAX_COST


def optimum(problem: Problem, deadline: Deadline = NEVER) -> list[int]:
    """A cover that CBC calls optimal. Only a proof can confirm that."""
    if not problem.costs:
        return []
    mip, model, chosen = _model_of_links(problem.costs)
    _add_cover_rows(mip, model, problem, chosen)
    cover = _optimized(mip, model, chosen, deadline)
    if problem.uncovered(cover):
        raise SolverError("CBC's answer leaves a bridge uncovered")
    return cover


def optimum_by_rows(
    costs: Sequence[int],
    broken_rows: Callable[[list[int]], Iterable[Row]],
    deadline: Deadline = NEVER,
    fallback: list[int] | None = None,
) -> list[int]:
    """The links that CBC calls cheapest among those for which `broken_rows` finds nothing.

    It starts from no link, and solves again with the rows that each answer breaks. The
    `fallback` breaks no row. It is returned once CBC's answer breaks one and is no cheaper.
    """
    rows: dict[Row, None] = {}
    links: list[int] = []
    while broken := dict.fromkeys(broken_rows(links)):
        if fallback and sum(costs[i] for i in links) >= sum(costs[i] for i in fallback):
            return fallback
        if broken.keys() <= rows.keys():
            raise SolverError("CBC's answer breaks a row that it was given")
        rows |= broken
        mip, model, chosen = _model_of_links(costs)
        for row in rows:
            deadline.check()
            model.add_constr(mip.xsum(chosen[link] for link in row.links) >= row.least)
        links = _optimized(mip, model, chosen, deadline)
    return links


def _model_of_links(costs: Sequence[int]) -> tuple[Any, Any, list[Any]]:
    if max(costs, default=0) > MAX_COST:
        raise LimitError(
            f"python-mip is exact only while the dearest link costs at most {MAX_COST:,} times "
            "the costs' greatest common divisor; use --method auto, which is exact for all costs"
        )
    mip, model = _empty_model()
    return mip, model, [model.add_var(var_type=mip.BINARY, obj=cost) for cost in costs]


def _optimized(mip: Any, model: Any, chosen: list[Any], deadline: Deadline) -> list[int]:
    deadline.check()
    halfway = deadline.share(0.5)
    with _sigint_restored(), native_call():
        status = model.optimize(max_seconds=min(deadline.remaining, 1e9))
    if status in (mip.OptimizationStatus.FEASIBLE, mip.OptimizationStatus.NO_SOLUTION_FOUND):
        if not halfway.expired:
            raise KeyboardInterrupt  # CBC catches Ctrl-C itself, and reports it as a time-out.
        raise TimeLimitError("CBC found no optimum in time; raise the limit, or use --method auto")
    if status != mip.OptimizationStatus.OPTIMAL:
        raise SolverError(f"CBC reports {status.name} on a feasible instance")
    return [link for link, variable in enumerate(chosen) if variable.x > 0.5]


@contextmanager
def _sigint_restored() -> Iterator[None]:
    """CBC borrows SIGINT, and returns it with flags under which Ctrl-C no longer ends a read.

    Python's `signal` can neither see those flags nor work off the main thread.
    """
    if sys.platform == "win32":
        yield
        return
    sigaction, saved = ctypes.CDLL(None).sigaction, ctypes.create_string_buffer(_SIGACTION_BYTES)
    with _ONE_CBC_AT_A_TIME:
        sigaction(signal.SIGINT, None, saved)
        try:
            yield
        finally:
            sigaction(signal.SIGINT, saved, None)


def _empty_model() -> tuple[Any, Any]:
    try:
        import mip  # Loading CBC takes about a second.

        model = mip.Model(solver_name=mip.CBC)
    except Exception as error:  # A failed load shows up as anything, even a NameError.
        raise SolverError(
            f"python-mip could not load CBC ({type(error).__name__}: {error}); "
            "the other methods do not need it"
        ) from error
    model.verbose = 0
    model.threads = 1  # CBC can crash with more.
    model.max_mip_gap = 0
    return mip, model


def _add_cover_rows(mip: Any, model: Any, problem: Problem, chosen: list[Any]) -> None:
    tree = problem.tree
    terms: list[list[Any]] = [[] for _ in range(tree.size)]
    if problem.loads(np.ones(len(chosen), np.int64)).sum() <= _MAX_DENSE_ENTRIES:
        for variable, ends in zip(chosen, problem.pairs, strict=True):
            for edge in tree.path(*ends):
                terms[edge].append(variable)
        for edge in tree.edges:
            model.add_constr(mip.xsum(terms[edge]) >= 1)
        return
    # An edge's load is the sum of its children's loads, plus the links that end at its lower
    # vertex, minus twice the links whose apex is that vertex.
    for variable, (u, v), apex in zip(chosen, problem.pairs, problem.apex.tolist(), strict=True):
        for vertex, coefficient in ((u, 1), (v, 1), (apex, -2)):
            terms[vertex].append(coefficient * variable)
    for edge in reversed(tree.edges):
        load = model.add_var(lb=1)
        model.add_constr(mip.xsum(terms[edge]) == load)
        terms[tree.parents[edge]].append(load)
