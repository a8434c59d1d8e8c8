"""Setting up and running HiGHS on programs built from dictionaries."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import accumulate

import highspy
import numpy as np
from numpy.typing import NDArray

from tapcert.model.deadline import Deadline
from tapcert.model.stopping import native_call

_ROWS_FOR_LONG_RUNS = 1000


def quiet_highs() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def run_highs(highs: highspy.Highs, deadline: Deadline) -> None:
    deadline.check()
    run_in_own_pool(highs, deadline)
    deadline.check()


def run_in_own_pool(highs: highspy.Highs, deadline: Deadline) -> None:
    """Run HiGHS in a fresh thread pool, and remove the pool afterwards.

    HiGHS keeps one global pool, and fails a run that asks for another number of threads. The
    caller's program may use HiGHS too, so we neither reuse its pool nor leave ours behind.
    """
    # HiGHS reads its time limit at each pivot. Its callback for interrupts misses repeated runs.
    end_now = partial(highs.setOptionValue, "time_limit", 0.0)
    highs.resetGlobalScheduler(True)
    try:
        with native_call(end_now if highs.getNumRow() >= _ROWS_FOR_LONG_RUNS else None):
            # HiGHS compares its time limit with the total time of all its runs so far.
            highs.setOptionValue("time_limit", highs.getRunTime() + deadline.remaining)
            highs.run()
    finally:
        highs.resetGlobalScheduler(True)


Packed = tuple[int, NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]


def packed(vectors: Sequence[Mapping[int, float]]) -> Packed:
    """Sparse vectors in the compressed form that HiGHS takes."""
    starts = list(accumulate(map(len, vectors), initial=0))
    indices = [index for vector in vectors for index in vector]
    values = [value for vector in vectors for value in vector.values()]
    return (
        len(indices),
        np.array(starts[:-1], np.int32),
        np.array(indices, np.int32),
        np.array(values, float),
    )


def solve_binary_program(
    prices: list[float], rows: list[tuple[float, dict[int, int], float]], deadline: Deadline
) -> list[int] | None:
    """Return the variables that HiGHS sets to 1, or None if it finds no optimum.

    Each row is (lower limit, coefficients, upper limit). The answer is not checked.
    """
    highs, count = quiet_highs(), len(prices)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, np.array(prices))
    highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    least, vectors, most = zip(*rows, strict=True)
    highs.addRows(len(rows), np.array(least, float), np.array(most, float), *packed(vectors))
    run_highs(highs, deadline)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return [j for j, value in enumerate(highs.getSolution().col_value) if value > 0.5]
