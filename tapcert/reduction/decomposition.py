"""Splits a tree at the light edges of a point, into pieces that are k-wide off a heavy core."""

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
    """A subtree by its edges, which hang below the vertex `top`.

    Unless `top` is the tree's root, the edge above it is the light edge that was split.
    `core` is H_i: the heavy edges that connect to `root`.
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
    """The pieces in the order that they come off. Costs must be positive."""
    tree, amounts = problem.tree, np.zeros(len(problem.costs), object)
    amounts[list(x)] = list(x.values())
    outlays = amounts * np.array(problem.costs, object)
    heavy = (16 * problem.loads(amounts) ** 2 >= k).tolist()
    through = problem.loads(outlays).tolist()
    below = [0] * tree.size  # The outlay on links with both ends below, in what is left.
    for link in x:
        below[problem.apex[link]] += outlays[link]

    # An edge that is not light stays so as the tree shrinks, so one pass from the leaves will do.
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
        root = _balance_point(problem, outlays, top, own)
        pieces.append(Piece(top, own, root, _core(problem, heavy, root, own)))
    return pieces


def is_light(through: Exact, lighter_side: Exact, k: int) -> bool:
    """gamma-light, for gamma = 1 / sqrt(k)."""
    return k * through**2 <= lighter_side**2


def _balance_point(problem: Problem, outlays: np.ndarray, top: int, edges: list[int]) -> int:
    """Point each edge to its heavier side, and find a vertex with incoming edges only."""
    part = problem.restricted(edges)
    outlays = outlays[np.searchsorted(problem.link_ids, part.link_ids)]
    at_apex = np.zeros(part.tree.size, object)
    np.add.at(at_apex, part.apex, outlays)
    below = part.tree.subtree_sums(at_apex)
    above = below[0] - below - part.loads(outlays)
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
