"""The decomposition of Lemmas 17 and 27, which holds at every point of the cut LP."""

from collections.abc import Collection, Iterable, Iterator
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
    same,
)
from tapcert.invariants.point import plainly
from tapcert.invariants.reference.optima import least_cost_of_halves
from tapcert.invariants.reference.rooted import Rooted
from tapcert.invariants.suite import Suite
from tapcert.model.problem import Problem
from tapcert.reduction.decomposition import Piece, Point
from tapcert.reduction.oracle import wide_part


@dataclass(frozen=True)
class Decomposed:
    problem: Problem
    k: int
    x: Point
    pieces: list[Piece]
    heavy_cover: list[int]

    @property
    def tree(self) -> Rooted:
        return plainly(self.problem)

    @cached_property
    def value(self) -> Exact:
        return self.lp_cost(self.tree.edges)

    @cached_property
    def paths(self) -> dict[int, set[int]]:
        return {link: set(self.tree.path(self.tree.links[link])) for link in self.x}

    @cached_property
    def lp_costs(self) -> dict[int, Exact]:
        return {link: self.tree.costs[link] * value for link, value in self.x.items()}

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
        others, inside = set(piece.edges) - {edge}, self.tree.subtree(edge)
        below, above = others & inside, others - inside
        return (below, above) if piece.root in inside else (above, below)

    @cached_property
    def side_costs(self) -> dict[int, list[Exact]]:
        return {
            edge: [self.lp_cost(side, edge) for side in self.sides(piece, edge)]
            for piece in self.pieces
            for edge in piece.edges
        }

    def splits(self) -> Iterator[tuple[Exact, Exact]]:
        """For each split in turn, the LP cost through its edge and that of its lighter side."""
        left = set(self.tree.edges)
        for piece in self.pieces[:-1]:
            left -= set(piece.edges)
            sides = (self.lp_cost(side, piece.top) for side in (piece.edges, left))
            yield self.lp_cost([piece.top]), min(sides)

    def heaviness(self, edge: int) -> Exact:
        """The greatest k at which the edge is heavy, which takes a load of sqrt(k) / 4."""
        return (4 * self.mass([edge])) ** 2

    def thresholds(self) -> tuple[list[int], list[int]]:
        """The values of k at which an edge of the whole tree is just heavy, and just light."""
        edges = set(self.tree.edges)
        heavy, light = set(map(self.heaviness, edges)), set()
        for edge in edges:
            below = self.tree.subtree(edge)
            lighter = min(self.lp_cost(side, edge) for side in (below, edges - below))
            light.add(Fraction(lighter, self.lp_cost([edge])) ** 2)
        return _whole(heavy), _whole(light)

    def graph(self, edges: Collection[int]) -> nx.Graph:
        return nx.Graph(list(map(self.tree.ends, edges)))


def _whole(values: Iterable[Exact]) -> list[int]:
    return sorted(int(value) for value in values if value and value == int(value))


DECOMPOSITIONS = Suite[Decomposed]()


@DECOMPOSITIONS.invariant("partition")
def the_pieces_are_subtrees_that_share_no_edge(case: Decomposed) -> Iterator[Comparison]:
    edges = [edge for piece in case.pieces for edge in piece.edges]
    yield equal("the pieces' edges", len(edges), len(case.tree.edges))
    yield none_of("edges in no piece", set(case.tree.edges).difference(edges))
    for piece in case.pieces:
        graph = case.graph(piece.edges)
        yield equal("a piece's components", nx.number_connected_components(graph), 1)
        yield none_of("tops and roots outside their piece", {piece.top, piece.root} - set(graph))


@DECOMPOSITIONS.invariant("light-splits")
def splits_are_light_and_no_light_edge_is_left(case: Decomposed) -> Iterator[Comparison]:
    for through, lighter in case.splits():
        yield at_most_over_root("a split edge's load", through, lighter, case.k)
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
        heavy = [edge for edge in piece.edges if case.heaviness(edge) >= case.k]
        graph = case.graph(heavy)
        graph.add_node(piece.root)
        reached = nx.node_connected_component(graph, piece.root)
        core = {edge for edge in heavy if edge in reached}
        yield same("edges wrongly in or out of H_i", core, piece.core)


@DECOMPOSITIONS.invariant("pieces-are-wide")
def contracting_the_core_leaves_a_wide_tree(case: Decomposed) -> Iterator[Comparison]:
    for piece in case.pieces:
        most = case.k * case.tree.groups.delta
        core = {piece.root, *case.graph(piece.core)}
        rest = set(piece.edges) - set(piece.core)
        tops = [edge for edge in rest if core.intersection(case.tree.ends(edge))]
        for edge in tops:
            beyond = case.sides(piece, edge)[1]
            yield at_most("x on a principal subtree, k Delta / 2", case.mass(beyond), most / 2)
        part = wide_part(case.problem, piece)
        found = set(part.edge_ids[plainly(part).tops])
        yield same("wrong principal subtrees of T_i / H_i", found, case.problem.edge_ids[tops])
        yield at_most("the width of T_i / H_i, k Delta", plainly(part).width(), most)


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
    tree = case.tree
    cores = [edge for piece in case.pieces for edge in piece.core]
    links, cost = [tree.links[link] for link in case.heavy_cover], tree.paid(case.heavy_cover)
    yield none_of("heavy edges left uncovered", tree.uncovered(links, cores))
    yield at_most_over_root("c(M)", cost, 8 * case.value, case.k)
    yield at_most("c(M), the cores' optimum by halves", cost, least_cost_of_halves(tree, cores))
