"""A sub-MIP in the style of RINS: HiGHS decides the links on which a cover and the LP differ."""

import numpy as np

from tapcert.lp.covering import NOISE, CoveringProgram, Point
from tapcert.model.deadline import Deadline
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.search.covers.diving import float_costs, without_redundant_links

_LINKS_PER_NODE = 100


def solve_sub_mip(
    problem: Problem, cover: list[int], point: Point, max_nodes: int, deadline: Deadline
) -> list[int]:
    """Keep the links of `cover` that have x = 1 in `point`, and choose the others again."""
    kept = [link for link in cover if point.x[link] > 1 - NOISE]
    rest = kernel(problem.restricted(problem.uncovered(kept)))
    if not 0 < len(rest.costs) <= _LINKS_PER_NODE * max_nodes:
        return cover
    program = CoveringProgram(rest)
    program.set_costs(float_costs(rest), np.zeros(rest.tree.size))
    found = program.solve_in_integers(max_nodes, deadline)
    if rest.uncovered(found):
        return cover
    return without_redundant_links(problem, kept + problem.lifted(rest, found))
