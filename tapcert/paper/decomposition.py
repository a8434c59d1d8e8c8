"""The decomposition of any tree into k-wide pieces."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from tapcert.api.bounds import reaching, without_advice
from tapcert.api.result import Pair
from tapcert.api.settings import DEFAULT_TIME_LIMIT, checked_options
from tapcert.errors import InputError, shown
from tapcert.lp.exact.relaxations import solve_cut_lp
from tapcert.methods.answer import Options
from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.model.tree import ints
from tapcert.paper.naming import Naming
from tapcert.paper.premises import check_cut_rows
from tapcert.paper.tree import RootedTree, naming_of
from tapcert.paper.values import Number
from tapcert.reduction import decomposition
from tapcert.reduction.algorithm import cover_cores
from tapcert.reduction.oracle import wide_part
from tapcert.rewiring.point import Vector
from tapcert.rewiring.shadows import shadow_of


@dataclass(frozen=True)
class Piece:
    """The subtree T_i, with E_i as `bridges`, r_i as `root` and the heavy H_i as `core`.

    `light_bridge` is where it was split off, which is no part of it, and None for the last piece.
    `tree` is T_i / H_i rooted at the core, with all else contracted, and any step can take it.
    """

    bridges: tuple[Pair, ...]
    root: Hashable
    core: tuple[Pair, ...]
    light_bridge: Pair | None
    tree: RootedTree = field(compare=False)


@dataclass(frozen=True)
class Decomposition:
    """The `pieces` for the vector `x`, as they were split off. The given `links` cover the cores.

    `links` is the set M of Lemma 17 (ii), and `cost` is c(M).
    """

    x: dict[Pair, Fraction]
    pieces: tuple[Piece, ...]
    links: tuple[Pair, ...]
    cost: Fraction


def decompose(
    tree: RootedTree,
    x: Mapping[Any, Number] | None = None,
    *,
    k: int = Options.k,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Decomposition:
    """Split a tree of any width at its light bridges (Lemma 17, and Lemma 27 with costs).

    `x` is any fractional cover on links of positive cost, by default an optimum of the cut LP.
    Each piece's tree has width at most k Delta, where Delta is the ratio of the highest cost to
    the lowest. Covering the cores costs at most 8 c(x) / sqrt(k). The costs of x on the links that
    touch each piece sum to at most (1 + 1 / sqrt(k)) c(x). Below k = 17 every bridge is heavy.

    >>> import networkx as nx
    >>> from tapcert.paper import rooted_tree
    >>> path = nx.path_graph(12)
    >>> pieces = decompose(rooted_tree(path, path.edges, root=0), k=25).pieces
    >>> [(len(piece.bridges), piece.light_bridge, piece.tree.width) for piece in pieces]
    [(5, (5, 6), 1), (6, None, 1)]
    """
    naming, options = naming_of(tree), checked_options("reduce", k=k, time_limit=time_limit)
    problem = naming.problem
    with reaching("the decomposition"), without_advice():
        vector = _cut_optimum(problem, options.deadline) if x is None else naming.read_vector(x)
        check_cut_rows(naming, vector)
        if not vector:  # There is no bridge.
            return Decomposition({}, (), (), Fraction(0))
        support, amounts = _support(naming, vector), dict(enumerate(vector.values()))
        pieces = decomposition.decompose(support, amounts, options.k, options.deadline)
    links = cover_cores(problem, pieces)
    return Decomposition(
        naming.vector(vector),
        tuple(_named(naming, piece) for piece in pieces),
        naming.given(links),
        problem.cost(links) * naming.graph.unit,
    )


def _cut_optimum(problem: Problem, deadline: Deadline) -> Vector:
    vector: Vector = defaultdict(Fraction)
    for link, value in solve_cut_lp(problem, deadline).x.items():
        vector[shadow_of(*problem.pairs[link])] += value
    return vector


def _support(naming: Naming, x: Vector) -> Problem:
    """The same tree with the shadows of x as its only links."""
    costs = list(map(naming.wide.price, x))
    for shadow, cost in zip(x, costs, strict=True):
        if not cost:
            raise InputError(
                f"x uses link {shown(naming.link(shadow))} of cost 0, and Lemma 27 needs positive "
                "costs; add the free links to the graph as edges"
            )
    first, second = ints([u for u, _ in x]), ints([v for _, v in x])
    link_ids = np.arange(len(x))
    return replace(naming.problem, first=first, second=second, costs=costs, link_ids=link_ids)


def _named(naming: Naming, piece: decomposition.Piece) -> Piece:
    return Piece(
        naming.bridges(piece.edges),
        naming.vertex(piece.root),
        naming.bridges(piece.core),
        naming.bridge(piece.top) if piece.top else None,
        RootedTree(Naming(naming.graph, wide_part(naming.problem, piece))),
    )
