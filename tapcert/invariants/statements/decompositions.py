"""The decomposition of Lemmas 17 and 27, which holds at every point of the cut LP."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import networkx as nx

from tapcert.invariants.comparison import (
    Comparison,
    Exact,
    at_most,
    at_most_over_root,
    equal,
    none_of,
)
from tapcert.invariants.definitions import path, uncovered
from tapcert.invariants.suite import Suite
from tapcert.model.problem import Problem
from tapcert.reduction.decomposition import Piece, Point
from tapcert.reduction.oracle import wide_part
from tapcert.rewiring.width import width


@dataclass(frozen=True, eq=False)
class Decomposed:
    problem: Problem
    k: int
    x: Point
    pieces: list[Piece]
    heavy_cover: list[int]

    @cached_property
    def value(self) -> Exact:
        return self.lp_cost(self.problem.tree.edges)

    @cached_property
    def paths(self) -> dict[int, set[int]]:
        return {link: set(path(self.problem.tree, self.problem.pairs[link])) for link in self.x}

    @cached_property
    def lp_costs(self) -> dict[int, Exact]:
        return {link: self.problem.costs[link] * value for link, value in self.x.items()}

    def links(self, edges: Collection[int], avoiding: int = 0) -> list[int]:
        """cov(edges), without the links that cover the edge `avoiding`."""
        return [i for i, p in self.paths.items() if avoiding not in p and not p.isdisjoint(edges)]

    def lp_cost(self, edges: Collection[int], avoiding: int = 0) -> Exact:
        """The sum of cost times x over those links."""
        return sum(self.lp_costs[link] for link in self.links(edges, avoiding))

    def mass(self, edges: Collection[int]) -> Exact:
        return sum(self.x[link] for link in self.links(edges))

    def sides(self, piece: Piece, edge: int) -> tuple[set[int], set[int]]:
        """The piece's other edges: those on the root's side of `edge`, then those beyond it."""
        tree = self.problem.tree
        below = {other for other in piece.edges if other != edge and tree.is_above(edge, other)}
        above = set(piece.edges) - below - {edge}
        return (below, above) if tree.is_above(edge, piece.root) else (above, below)

    @cached_property
    def side_costs(self) -> dict[int, list[Exact]]:
        return {
            edge: [self.lp_cost(side, edge) for side in self.sides(piece, edge)]
            for piece in self.pieces
            for edge in piece.edges
        }

    def graph(self, edges: Collection[int]) -> nx.Graph:
        return nx.Graph([(edge, self.problem.tree.parents[edge]) for edge in edges])


DECOMPOSITIONS = Suite[Decomposed]()


@DECOMPOSITIONS.invariant("partition")
def the_pieces_are_subtrees_that_share_no_edge(case: Decomposed) -> Iterator[Comparison]:
    edges = [edge for piece in case.pieces for edge in piece.edges]
    yield equal("the pieces' edges", len(edges), len(case.problem.tree.edges))
    yield none_of("edges in no piece", set(case.problem.tree.edges).difference(edges))
    for piece in case.pieces:
        graph = case.graph(piece.edges)
        yield equal("a piece's components", nx.number_connected_components(graph), 1)
        yield none_of("tops and roots outside their piece", {piece.top, piece.root} - set(graph))


@DECOMPOSITIONS.invariant("light-splits")
def splits_are_light_and_no_light_edge_is_left(case: Decomposed) -> Iterator[Comparison]:
    left = set(case.problem.tree.edges)
    for piece in case.pieces[:-1]:
        left -= set(piece.edges)
        lighter = min(case.lp_cost(side, piece.top) for side in (piece.edges, left))
        yield at_most_over_root("a split edge's load", case.lp_cost([piece.top]), lighter, case.k)
    sides = case.side_costs
    light = (e for e in sides if case.k * case.lp_cost([e]) ** 2 <= min(sides[e]) ** 2)
    yield none_of("edges that are light in their piece", light)


@DECOMPOSITIONS.invariant("piece-root")
def the_far_side_of_every_edge_is_lighter(case: Decomposed) -> Iterator[Comparison]:
    for near, far in case.side_costs.values():
        yield at_most("the side away from r_i, against the side with it", far, near)


@DECOMPOSITIONS.invariant("heavy-core")
def the_core_is_the_roots_heavy_component(case: Decomposed) -> Iterator[Comparison]:
    for piece in case.pieces:
        heavy = [edge for edge in piece.edges if 16 * case.mass([edge]) ** 2 >= case.k]
        graph = case.graph(heavy)
        graph.add_node(piece.root)
        reached = nx.node_connected_component(graph, piece.root)
        core = {edge for edge in heavy if edge in reached}
        yield none_of("edges wrongly in or out of H_i", core ^ set(piece.core))


@DECOMPOSITIONS.invariant("pieces-are-wide")
def contracting_the_core_leaves_a_wide_tree(case: Decomposed) -> Iterator[Comparison]:
    for piece in case.pieces:
        most = Fraction(case.k * max(case.problem.costs), min(case.problem.costs))
        core = {piece.root, *case.graph(piece.core)}
        tops = [e for e in piece.rest if core.intersection(case.graph([e]))]
        for edge in tops:
            beyond = case.sides(piece, edge)[1]
            yield at_most("x on a principal subtree, k Delta / 2", case.mass(beyond), most / 2)
        tree = wide_part(case.problem, piece).tree
        yield equal("principal subtrees of T_i / H_i", len(tree.children[0]), len(tops))
        yield at_most("the width of T_i / H_i, k Delta", width(tree), most)


@DECOMPOSITIONS.invariant("small-overlap")
def the_pieces_share_little(case: Decomposed) -> Iterator[Comparison]:
    peeled, value = case.pieces[:-1], case.value
    total = sum(case.lp_cost(piece.edges) for piece in case.pieces)
    split = sum(case.lp_cost([piece.top]) for piece in peeled)
    inside = sum(
        case.lp_costs[link]
        for piece in case.pieces
        for link, edges in case.paths.items()
        if edges.issubset(piece.edges)
    )
    own = sum(case.lp_cost(piece.edges, piece.top) for piece in peeled)
    yield at_most("the links inside pieces, c(x)", inside, value)
    yield at_most("the pieces' own links, c(x)", own, value)
    yield at_most("the sum of cov(E_i), inside + 2 split", total, inside + 2 * split)
    yield at_most_over_root("the split edges' loads", split, value, case.k)
    yield at_most_over_root("the sum of cov(E_i) beyond c(x)", total - value, value, case.k)


@DECOMPOSITIONS.invariant("heavy-cover")
def the_cores_are_cheap_to_cover(case: Decomposed) -> Iterator[Comparison]:
    problem = case.problem
    cores = [edge for piece in case.pieces for edge in piece.core]
    links = [problem.pairs[link] for link in case.heavy_cover]
    yield none_of("heavy edges left uncovered", uncovered(problem.tree, links, cores))
    yield at_most_over_root("c(M)", problem.cost(case.heavy_cover), 8 * case.value, case.k)
