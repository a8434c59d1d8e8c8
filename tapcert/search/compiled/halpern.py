"""The step of `first_order.halpern`, in one pass over the links."""

from typing import NamedTuple

import numpy as np

from tapcert.model.problem import Problem
from tapcert.model.tree import Floats, Ints
from tapcert.search.compiled.compiling import run_compiled, subroutine
from tapcert.search.first_order.halpern import Iterate, Variables


class _Paths(NamedTuple):
    parent: Ints
    first: Ints
    second: Ints
    apex: Ints


def take_step(problem: Problem, iterate: Iterate, pull: float) -> None:
    paths = _Paths(problem.tree.parent, problem.first, problem.second, problem.apex)
    sizes = problem.tree.size, problem.tree.size, len(iterate.costs), len(iterate.rows.sides)
    run_compiled(_step, paths, iterate, pull, *map(np.zeros, sizes))


def _step(
    paths: _Paths,
    iterate: Iterate,
    pull: float,
    prices: Floats,
    loads: Floats,
    on_links: Floats,
    left_sides: Floats,
) -> None:
    """The last four arrays start at 0."""
    rows, parent = iterate.rows, paths.parent
    for j in range(len(rows.edges)):
        prices[rows.edges[j]] += iterate.row_prices.start[rows.edge_rows[j]] / 2
    for j in range(len(rows.links)):
        on_links[rows.links[j]] += iterate.row_prices.start[rows.link_rows[j]] / 2
    for edge in range(1, len(parent)):  # Each becomes the price of the way up to the root.
        prices[edge] += iterate.edge_prices.start[edge] + prices[parent[edge]]

    for link in range(len(on_links)):
        u, v, apex = paths.first[link], paths.second[link], paths.apex[link]
        paid = on_links[link] + prices[u] + prices[v] - 2 * prices[apex]
        on_links[link] = reflected = _advance(
            iterate.x, link, paid - iterate.costs[link], 1.0, pull
        )
        loads[u] += reflected
        loads[v] += reflected
        loads[apex] -= 2 * reflected

    for edge in range(len(parent) - 1, 0, -1):
        loads[parent[edge]] += loads[edge]
        _advance(iterate.edge_prices, edge, 1 - loads[edge], np.inf, pull)
    for j in range(len(rows.edges)):
        left_sides[rows.edge_rows[j]] += loads[rows.edges[j]] / 2
    for j in range(len(rows.links)):
        left_sides[rows.link_rows[j]] += on_links[rows.links[j]] / 2
    for row in range(len(left_sides)):
        _advance(iterate.row_prices, row, rows.sides[row] - left_sides[row], np.inf, pull)


@subroutine
def _advance(variables: Variables, i: int, gradient: float, most: float, pull: float) -> float:
    value, start, anchor, step = variables
    value[i] = min(max(start[i] + step[i] * gradient, 0.0), most)
    reflected: float = 2 * value[i] - start[i]
    start[i] = reflected + pull * (anchor[i] - reflected)
    return reflected
