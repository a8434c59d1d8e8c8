"""The local search's process. It reads a problem and then requests, until its input ends."""

import os
import pickle
import random
import signal
import sys
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from tapcert.model.deadline import NEVER
from tapcert.model.problem import Problem
from tapcert.model.tree import ints
from tapcert.search.covers.diving import float_costs
from tapcert.search.first_order import LARGE_TREE
from tapcert.search.first_order.program import FirstOrderProgram
from tapcert.search.first_order.rounding import rounded
from tapcert.search.local.messages import GREETING, Found, Report, Start

_LEAST_WORK, _WORK_PER_LINK = 4_000_000, 20  # For one report.
_WORK_OF_ROUNDING = 20_000_000


def reports(problem: Problem, start: Start, *, rounding_first: bool) -> Iterator[Report]:
    """Search without end. Rounding the LP gives a good cover even before anything is compiled."""
    cover = start.cover
    if rounding_first:
        point = FirstOrderProgram(problem, float_costs(problem)).solve(NEVER)
        found = rounded(problem, point, random.Random(start.seed), NEVER)
        cover = min(cover, found, key=problem.cost)
        yield Report(_WORK_OF_ROUNDING, Found(ints(cover), problem.cost(cover)))
    from tapcert.search.compiled.compiling import run_compiled
    from tapcert.search.compiled.row_weighting import take_steps
    from tapcert.search.local.layout import first_state

    state = first_state(problem, cover, start.seed)
    totals, work = state.totals[0], max(_LEAST_WORK, _WORK_PER_LINK * len(problem.costs))
    while True:
        cost = totals["best_cost"]
        run_compiled(take_steps, state, work)
        if totals["best_cost"] < cost:
            best = np.flatnonzero(state.links["in_best"])
            yield Report(work, Found(best, problem.cost(best.tolist())))
        else:
            yield Report(work)


def _serve(requests: BinaryIO, answers: BinaryIO) -> None:
    problem = pickle.load(requests)
    is_rounded_already = problem.tree.size >= LARGE_TREE
    search = reports(problem, pickle.load(requests), rounding_first=not is_rounded_already)
    while True:
        pickle.dump(next(search), answers)
        answers.flush()
        if start := pickle.load(requests):
            search = reports(problem, start, rounding_first=False)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C reaches us too, and is no failure.
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # So that nothing that a library prints is taken for a report.
        answers.write(GREETING)
        answers.flush()
        try:
            _serve(sys.stdin.buffer, answers)
        except Exception as error:
            pickle.dump(repr(error), answers)


if __name__ == "__main__":
    main()
