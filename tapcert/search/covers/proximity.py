"""Proximity search: looks for a better cover near the best one, when many LP optima tie.

With equal costs, the LP answers each cut by moving to another optimum, so its points are poor
guides. We therefore give the links of the best cover a small discount, which makes the LP prefer
the optimum nearest that cover. That point is integral except in a few places, and cuts can remove
those.
"""

import random

import numpy as np

from tapcert.lp.covering import CoveringProgram
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.search.covers.diving import dive, float_costs, perturbation, solve_with_cuts

_DISCOUNT, _PERTURBATION = 0.003, 0.001
_ROUNDS = 5


class ProximitySearch:
    def __init__(self, problem: Problem, rng: random.Random) -> None:
        self.program = CoveringProgram(problem)
        self._problem, self._rng = problem, rng
        self._costs = float_costs(problem) * (
            1 + _PERTURBATION * perturbation(len(problem.costs), rng)
        )
        self._centre: list[int] | None = None

    def improve(self, cover: list[int], deadline: Deadline) -> list[int]:
        """Return a cover near `cover`, which may cost more. Cuts are kept for the next call."""
        if cover is not self._centre:
            self._centre = cover
            costs = self._costs.copy()
            costs[cover] *= 1 - _DISCOUNT
            self.program.set_costs(costs, np.zeros(self._problem.tree.size))
        point = solve_with_cuts(self.program, _ROUNDS, deadline)
        return dive(self._problem, point, self._rng, deadline)
