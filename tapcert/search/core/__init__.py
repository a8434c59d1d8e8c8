"""Where links far outnumber edges, how does a search on a core of them solve for all?"""

from tapcert.model.problem import Problem

_LINKS_PER_VERTEX, _FEWEST_LINKS = 16, 2000


def is_dense(problem: Problem) -> bool:
    return len(problem.costs) >= max(_FEWEST_LINKS, _LINKS_PER_VERTEX * problem.tree.size)
