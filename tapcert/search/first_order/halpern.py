"""The primal-dual hybrid gradient method, with reflection and Halpern's pull toward an anchor.

Multiplying by the matrix of cover rows takes only prefix sums on the tree. `compiled.halpern` takes
the same steps several times as fast, but is slow to load.
"""

from typing import NamedTuple

import numpy as np

from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints


class Variables(NamedTuple):
    """A step of length `step` leads from `start` to `value`."""

    value: Floats
    start: Floats
    anchor: Floats
    step: Floats

    @classmethod
    def anchored_at(cls, value: Floats, step: Floats) -> "Variables":
        return cls(value, value.copy(), value.copy(), step)


class OddRows(NamedTuple):
    """Row i is (x(its links) + the loads of its edges) / 2 >= `sides[i]`.

    It has the link `links[j]` if `link_rows[j]` is i, and likewise for edges.
    """

    sides: Floats
    links: Ints
    link_rows: Ints
    edges: Ints
    edge_rows: Ints

    def coefficients(self, problem: Problem, on_edges: Floats, on_rows: Floats) -> Floats:
        """Each link's coefficient in a sum of cover rows and these rows."""
        halves = on_rows / 2
        on_edges = on_edges + np.bincount(self.edges, halves[self.edge_rows], len(on_edges))
        own = np.bincount(self.links, halves[self.link_rows], len(problem.first))
        coefficients: Floats = own + problem.path_sums(on_edges)
        return coefficients

    def left_sides(self, x: Floats, loads: Floats) -> Floats:
        on_links = np.bincount(self.link_rows, x[self.links], len(self.sides))
        return (on_links + np.bincount(self.edge_rows, loads[self.edges], len(self.sides))) / 2


class Iterate(NamedTuple):
    costs: Floats
    rows: OddRows
    x: Variables
    edge_prices: Variables
    row_prices: Variables


def take_step(problem: Problem, iterate: Iterate, pull: float) -> None:
    costs, rows, x, edge_prices, row_prices = iterate
    paid = rows.coefficients(problem, edge_prices.start, row_prices.start)
    reflected = _advance(x, paid - costs, 1, pull)
    loads = problem.loads(reflected)
    _advance(edge_prices, 1 - loads, np.inf, pull)
    _advance(row_prices, rows.sides - rows.left_sides(reflected, loads), np.inf, pull)


def _advance(variables: Variables, gradient: Floats, most: float, pull: float) -> Floats:
    value, start, anchor, step = variables
    np.clip(start + step * gradient, 0, most, out=value)
    reflected = 2 * value - start
    start[:] = reflected + pull * (anchor - reflected)
    return reflected
