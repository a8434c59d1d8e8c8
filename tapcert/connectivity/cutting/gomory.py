"""Rounded rows from the simplex tableau, for the gap that halves of sums leave.

The floats from HiGHS only suggest the multiples. The row is summed and rounded in integers.
"""

import numpy as np

from tapcert.connectivity.cutting.relaxation import Relaxation, Solution
from tapcert.connectivity.cutting.rows import Row, rounded_row
from tapcert.lp.covering import NOISE
from tapcert.lp.cuts.gomory import whole_multiples
from tapcert.model.deadline import Deadline

_MOST_ROWS_IN_A_SUM = 400


def gomory_rows(
    relaxation: Relaxation,
    solution: Solution,
    tries: int,
    rng: np.random.Generator,
    deadline: Deadline,
) -> list[Row]:
    x, basic = solution.x, relaxation.program.basic_columns()
    values = np.where(basic >= 0, x[relaxation.links[np.maximum(basic, 0)]], 0)
    found = []
    for position in rng.permutation(np.flatnonzero(abs(values - 0.5) < 0.45))[:tries].tolist():
        if deadline.expired:
            break
        factors = relaxation.program.multipliers(position)
        cited = np.flatnonzero(abs(factors - factors.round()) > NOISE)
        if 0 < len(cited) <= _MOST_ROWS_IN_A_SUM and (
            fit := whole_multiples(factors[cited], values[position])
        ):
            divisor, multiples = fit
            terms = zip(cited.tolist(), multiples.tolist(), strict=True)
            found.append(rounded_row({relaxation.rows[i]: m for i, m in terms if m}, divisor, x))
    return found
