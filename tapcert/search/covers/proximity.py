"""Improves a cover where many points tie for the LP's optimum, as with equal costs.

There the LP dodges each cut by moving elsewhere, and its points say little. A small discount
on the links of the best cover pins it to the optimum nearest that cover. That point is whole
but for a few clusters, which cuts can then wear down.
"""

import random

import numpy as np

from tapcert.lp.covering import CoveringProgram
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.search.covers.diving import dive, float_costs, jitter, tightened_point

_DISCOUNT, _JITTER = 0.003, 0.001
_ROUNDS = 5


class Polisher:
    def __init__(self, problem: Problem, rng: random.Random) -> None:
        self.program = CoveringProgram(problem)
        self._problem, self._rng = problem, rng
        self._costs = float_costs(problem) * (1 + _JITTER * jitter(len(problem.costs), rng))
        self._centre: list[int] | None = None

    def polish(self, cover: list[int], deadline: Deadline) -> list[int]:
        """A cover near `cover`, which may be dearer. The cuts stay for the next call."""
        if cover is not self._centre:
            self._centre = cover
            costs = self._costs.copy()
            costs[cover] *= 1 - _DISCOUNT
            self.program.charge(costs, np.zeros(self._problem.tree.size))
        point = tightened_point(self.program, _ROUNDS, deadline)
        return dive(self._problem, point, self._rng, deadline)
