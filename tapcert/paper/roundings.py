"""The two roundings, and the rewiring with which the second one ends."""

import random
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.api.bounds import without_advice
from tapcert.api.result import Pair
from tapcert.api.settings import checked_options
from tapcert.model.deadline import NEVER
from tapcert.paper.naming import Naming
from tapcert.paper.points import Lambdas
from tapcert.paper.premises import (
    check_cut_rows,
    check_odd_rows,
    read_by_subtree,
    read_local_solution,
    read_point,
)
from tapcert.paper.tree import RootedTree, naming_of
from tapcert.paper.values import Number
from tapcert.rewiring.roundings.derandomisation import active_vertices
from tapcert.rewiring.roundings.rewired import (
    RewiredRounding,
    rewire_choice,
    round_by_rewiring,
    sparse_matching,
)
from tapcert.rewiring.roundings.splitting import round_by_splitting
from tapcert.rewiring.shadows import Shadow


@dataclass(frozen=True)
class RoundingA:
    """`y` is x with its in-links split. `cover` is A, and `cost` is c(A).

    `links` are the sources of `cover`. They cost less if two shadows share a source.
    """

    y: dict[Pair, Fraction]
    cover: tuple[Pair, ...]
    cost: Fraction
    links: tuple[Pair, ...]


@dataclass(frozen=True)
class Rewiring:
    """`chosen` holds each subtree's local solution, and `active` each active vertex's cross-link.

    Each link in `rewired` took the place of the cross-links at its two ends. `cover` is B, and
    `cost` is c(B). `links` are the sources of `cover`. They cost less if two shadows share one.
    """

    chosen: dict[Hashable, tuple[Pair, ...]]
    active: dict[Hashable, Pair]
    rewired: tuple[Pair, ...]
    cover: tuple[Pair, ...]
    cost: Fraction
    links: tuple[Pair, ...]


@dataclass(frozen=True)
class RoundingB(Rewiring):
    """A rewiring, with the sparse vector `z` and the `matching` that guided the choice.

    They come from sparsifying x on the critical links of each cost group apart.
    """

    z: dict[Pair, Fraction]
    matching: tuple[Pair, ...]


def round_a(tree: RootedTree, x: Mapping[Any, Number]) -> RoundingA:
    """Split each in-link at its apex, and round without loss (Theorem 5 and Corollary 6).

    `x` may be any point of the odd-cut LP. The cover costs at most c(y), which is at most c(x)
    plus the cost of x on the in-links that are no up-links.

    >>> import networkx as nx
    >>> from tapcert.paper import rooted_tree
    >>> tree = rooted_tree(nx.Graph([(0, 1), (1, 2), (1, 3)]), [(2, 3), (0, 1)], root=0)
    >>> a = round_a(tree, {(2, 3): 1, (0, 1): 1})
    >>> a.cover, a.cost, a.links
    (((0, 1), (1, 2), (1, 3)), Fraction(3, 1), ((2, 3), (0, 1)))
    """
    naming = naming_of(tree)
    wide, vector = naming.wide, naming.read_vector(x)
    check_cut_rows(naming, vector)
    check_odd_rows(naming, vector)
    a = round_by_splitting(wide, vector, NEVER)
    return RoundingA(naming.vector(a.y), **_cover_fields(naming, a.cover))


def round_b(
    tree: RootedTree, lambdas: Lambdas, *, randomized: bool = False, seed: int = 0
) -> RoundingB:
    """Choose a local solution for each subtree, and rewire them (Lemmas 12 and 23).

    `lambdas` must be as `as_point` asks. The cover costs at most c(x) plus the cost of x on the
    cross-links. With unit costs it saves at least the sum of the squares of z on that bound.
    The choice follows conditional expectations. With `randomized` it is sampled from `lambdas`,
    and the bounds hold in expectation.

    >>> import networkx as nx
    >>> from tapcert.paper import mix, rooted_tree
    >>> tree = rooted_tree(nx.star_graph(4), "all", root=0)
    >>> point = mix(tree, [[(1, 2), (3, 4)], [(1, 3), (2, 4)]])
    >>> b = round_b(tree, point.lambdas)
    >>> len(point.x), len(b.z), b.cost
    (4, 2, Fraction(2, 1))
    """
    naming, options = naming_of(tree), checked_options("rewire", randomized=randomized, seed=seed)
    point = read_point(naming, lambdas)
    rng = random.Random(options.seed) if options.randomized else None
    with without_advice():
        sparse = sparse_matching(point, NEVER)
        b = round_by_rewiring(point, sparse, rng, NEVER)
    z, matching = naming.vector(sparse.z), naming.links(sparse.matching)
    return RoundingB(**vars(_named(naming, b)), z=z, matching=matching)


def rewire(tree: RootedTree, chosen: Mapping[Any, Collection[Pair]]) -> Rewiring:
    """Join your own local solutions into a cover, and rewire them (Proposition 11).

    `chosen` maps the top of each principal subtree to a shadow-minimal cover of it. The rewired
    links are a most profitable matching of critical links between active vertices, where a link
    replaces only two of its own cost group. With unit costs, the cover has at most the sum of the
    local solutions' sizes less the size of that matching. It may exceed their plain union.

    >>> import networkx as nx
    >>> from tapcert.paper import rooted_tree
    >>> tree = rooted_tree(nx.star_graph(4), [(1, 2), (2, 3), (3, 4)], root=0)
    >>> done = rewire(tree, {1: [(1, 2)], 2: [(2, 3)], 3: [(3, 4)], 4: [(3, 4)]})
    >>> done.active[2], done.cover
    ((2, 3), ((1, 2), (3, 4)))
    """
    naming = naming_of(tree)
    entries = read_by_subtree(naming, chosen, "chosen", "its local solution")
    choice = {top: read_local_solution(naming, top, links) for top, links in entries.items()}
    with without_advice():
        return _named(naming, rewire_choice(naming.wide, choice))


def _named(naming: Naming, b: RewiredRounding) -> Rewiring:
    active = {
        v: shadow
        for top, column in b.chosen.items()
        for (v, _), shadow in active_vertices(naming.wide, top, column)
    }
    return Rewiring(
        {naming.vertex(top): naming.links(b.chosen[top]) for top in naming.ascending(b.chosen)},
        {naming.vertex(v): naming.link(active[v]) for v in naming.ascending(active)},
        naming.links(b.rewired),
        **_cover_fields(naming, b.cover),
    )


def _cover_fields(naming: Naming, cover: set[Shadow]) -> dict[str, Any]:
    links = naming.given(map(naming.wide.source, cover))
    return {"cover": naming.links(cover), "cost": naming.cost(cover), "links": links}
