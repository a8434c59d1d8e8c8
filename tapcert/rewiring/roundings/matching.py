"""Matchings on exact weights, and the sparse vector z of Lemmas 13 and 24."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

import networkx as nx

from tapcert.lp.exact.linear_system import solve_linear
from tapcert.model.deadline import NEVER, Deadline

Edge = tuple[int, int]  # The lesser vertex first.


class _TimedGraph(nx.Graph):  # type: ignore[misc]
    """NetworkX's matching takes no time limit, but it asks for neighbours at every step."""

    deadline = NEVER

    def neighbors(self, v: int) -> Iterator[int]:
        self.deadline.check()
        yield from self[v]


def heaviest_matching(weights: Mapping[Edge, int], deadline: Deadline) -> list[Edge]:
    matching: list[Edge] = []
    for edges in _components([edge for edge, weight in weights.items() if weight > 0]):
        if len(edges) > 1:
            graph = _TimedGraph()
            graph.deadline = deadline
            graph.add_weighted_edges_from((*edge, weights[edge]) for edge in edges)
            matching += [(min(edge), max(edge)) for edge in nx.max_weight_matching(graph)]
        else:
            matching += edges
    return sorted(matching)


def greedy_matching(weights: Mapping[Edge, Fraction]) -> list[Edge]:
    """Take the edges from heavy to light, each unless it meets an earlier one."""
    matched: set[int] = set()
    matching = []
    for edge in sorted(weights, key=weights.__getitem__, reverse=True):
        if matched.isdisjoint(edge):
            matched.update(edge)
            matching.append(edge)
    return matching


def sparsify(x: Mapping[Edge, Fraction], deadline: Deadline = NEVER) -> dict[Edge, Fraction]:
    """Return a vertex of Q, the polytope of non-negative vectors with the same degrees as x.

    We add the edges one at a time, and keep their incidence vectors linearly independent. If a new
    edge is a combination of the kept ones, we move its value to that combination until some edge
    reaches zero. This changes no degree.
    """
    sparse: dict[Edge, Fraction] = {}
    for edges in _components([edge for edge, value in x.items() if value]):
        kept: dict[Edge, Fraction] = {}
        for edge in edges:
            deadline.check()
            rates = _as_combination(edge, list(kept))
            kept[edge] = x[edge]
            if rates is not None:
                rates[edge] = Fraction(-1)
                step = min(kept[e] / -rate for e, rate in rates.items() if rate < 0)
                for changed, rate in rates.items():
                    kept[changed] += step * rate
                kept = {e: value for e, value in kept.items() if value}
        sparse.update(kept)
    return dict(sorted(sparse.items()))


def _as_combination(edge: Edge, others: list[Edge]) -> dict[Edge, Fraction] | None:
    at: dict[int, dict[int, int]] = defaultdict(dict)
    for index, other in enumerate(others):
        for v in other:
            at[v][index] = 1
    if not at.keys() >= set(edge):
        return None
    solution = solve_linear((terms, int(v in edge)) for v, terms in at.items())
    return None if solution is None else {others[i]: Fraction(y) for i, y in solution.items()}


def _components(edges: list[Edge]) -> Iterator[list[Edge]]:
    groups = nx.utils.UnionFind()
    for edge in edges:
        groups.union(*edge)
    components = defaultdict(list)
    for edge in sorted(edges):
        components[groups[edge[0]]].append(edge)
    yield from components.values()
