"""The covering LP on a core of the links, which changes from one solve to the next."""

import highspy
import numpy as np

from tapcert.lp.covering import CoveringProgram
from tapcert.lp.cuts.cut import Cut
from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints

_STRATEGY, _DUAL, _PRIMAL = "simplex_strategy", 1, 4


class CoreProgram(CoveringProgram):
    """Has no bounds x <= 1, which no optimum needs. So no link of the core is ever overpaid.

    It starts with the primal simplex method, which suits new links, and is several times quicker
    than the dual one where many costs tie. New cuts call for the dual one.
    """

    def __init__(self, core: Problem, costs: Floats, cuts: list[Cut]) -> None:
        super().__init__(core)
        links = np.arange(self._links, dtype=np.int32)
        lower, upper = np.zeros(self._links), np.full(self._links, np.inf)
        self._highs.changeColsBounds(self._links, links, lower, upper)
        self.set_costs(costs, np.zeros(core.tree.size))
        if cuts:
            self.add(cuts)
        self._highs.setOptionValue(_STRATEGY, _PRIMAL)

    def add(self, cuts: list[Cut]) -> None:
        super().add(cuts)
        self._highs.setOptionValue(_STRATEGY, _DUAL)

    def basic_links(self) -> Ints:
        return np.flatnonzero(self.basis_rows() >= 0)

    def start_from(self, earlier: "CoreProgram") -> None:
        """Take over the basis of a program with the same cuts, whose basic links are all here."""
        basic, status = earlier._basis(), highspy.HighsBasisStatus
        if not basic.size:  # HiGHS failed.
            return
        columns = np.full(self._links + self._edges + 1, status.kLower, object)
        rows = np.full(self._edges + len(self.cuts), status.kLower, object)
        columns[self.problem.lifted(earlier.problem, earlier.basic_links())] = status.kBasic
        columns[basic[basic >= earlier._links] + self._links - earlier._links] = status.kBasic
        rows[~basic[basic < 0]] = status.kBasic
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = columns.tolist(), rows.tolist()
        basis.valid, basis.alien = True, False
        self._highs.setBasis(basis)
