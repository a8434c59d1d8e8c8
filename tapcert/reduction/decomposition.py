"""Lemma 17: splits a tree at light edges, into pieces that are k-wide once a core is contracted.

With costs (Lemma 27), lightness is measured in LP cost, which is a link's cost times its x.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tapcert.lp.exact.linear_system import Exact
from tapcert.model.deadline import NEVER, Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import ints

Point = Mapping[int, Exact]  # x by link, without its zeros.


@dataclass(frozen=True)
class Piece:
    """The subtree T_i, whose `edges` hang below the vertex `top`.

    Unless `top` is the tree's root, the edge above it is the light edge that was split. `root` is
    r_i, and `core` is H_i: the connected component of heavy edges around r_i.
    """

    top: int
    edges: list[int]
    root: int
    core: list[int]

    @property
    def rest(self) -> list[int]:
        """E_i without H_i: the edges of the k-wide tree."""
        return sorted(set(self.edges).difference(self.core))


def decompose(problem: Problem, x: Point, k: int, deadline: Deadline = NEVER) -> list[Piece]:
    """Return the pieces in the order in which they are split off. Costs must be positive."""
    tree, amounts = problem.tree, np.zeros(len(problem.costs), object)
    amounts[list(x)] = list(x.values())
    lp_costs = amounts * np.array(problem.costs, object)
    heavy = (16 * problem.loads(amounts) ** 2 >= k).tolist()
    through = problem.loads(lp_costs).tolist()
    # `below[v]` is the LP cost of the links with both ends below v, in the tree that remains.
    below = [0] * tree.size
    for link in x:
        below[problem.apex[link]] += lp_costs[link]

    # An edge that is not light stays so as the tree shrinks (Observation 21), so one pass from the
    # leaves up finds every split.
    left, tops = sum(below), []
    for v in reversed(tree.edges):
        lighter = min(below[v], left - below[v] - through[v])
        if is_light(through[v], lighter, k):
            tops.append(v)
            left -= below[v]
        else:
            below[tree.parents[v]] += below[v]

    edges: dict[int, list[int]] = {top: [] for top in (*tops, 0)}
    holder = [0] * tree.size  # The piece that has the edges just below each vertex.
    for v in tree.edges:
        edges[holder[tree.parents[v]]].append(v)
        holder[v] = v if v in edges else holder[tree.parents[v]]
    pieces = []
    for top, own in edges.items():
        deadline.check()
        root = _sink(problem, lp_costs, top, own)
        pieces.append(Piece(top, own, root, _core(problem, heavy, root, own)))
    return pieces


def is_light(through: Exact, lighter_side: Exact, k: int) -> bool:
    """Whether an edge is gamma-light (Definition 19), for gamma = 1 / sqrt(k)."""
    return k * through**2 <= lighter_side**2


def _sink(problem: Problem, lp_costs: np.ndarray, top: int, edges: list[int]) -> int:
    """Find r_i: direct each edge to its heavier side, and take a vertex with no outgoing edge."""
    part = problem.restricted(edges)
    lp_costs = lp_costs[np.searchsorted(problem.link_ids, part.link_ids)]
    at_apex = np.zeros(part.tree.size, object)
    np.add.at(at_apex, part.apex, lp_costs)
    below = part.tree.subtree_sums(at_apex)
    above = below[0] - below - part.loads(lp_costs)
    # The edges that point down form one path from the top, and the last of them ends at the sink.
    return int(ints([top, *edges])[below > above][-1])


def _core(problem: Problem, heavy: list[bool], root: int, edges: list[int]) -> list[int]:
    tree, candidates = problem.tree, {edge for edge in edges if heavy[edge]}
    while root in candidates:
        root = tree.parents[root]
    reached = {root}
    for edge in edges:
        if edge in candidates and tree.parents[edge] in reached:
            reached.add(edge)
    return sorted(reached - {root})
