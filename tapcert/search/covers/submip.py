"""Hands HiGHS's own branch and cut the few choices on which a cover and an LP point differ."""

import numpy as np

from tapcert.lp.covering import NOISE, CoveringProgram, Point
from tapcert.model.deadline import Deadline
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.search.covers.diving import float_costs, without_spares

_LINKS_PER_NODE = 100


def recombined(
    problem: Problem, cover: list[int], point: Point, max_nodes: int, deadline: Deadline
) -> list[int]:
    """Keep the links of `cover` that are whole in `point`, and choose the others anew."""
    kept = [link for link in cover if point.x[link] > 1 - NOISE]
    rest = kernel(problem.restricted(problem.uncovered(kept)))
    if not 0 < len(rest.costs) <= _LINKS_PER_NODE * max_nodes:
        return cover
    program = CoveringProgram(rest)
    program.charge(float_costs(rest), np.zeros(rest.tree.size))
    found = program.solve_in_integers(max_nodes, deadline)
    if rest.uncovered(found):
        return cover
    return without_spares(problem, kept + problem.lifted(rest, found))
