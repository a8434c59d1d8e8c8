"""Lemma 13 and its improved form, Lemma 24, on any graph with a fractional vector."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

import networkx as nx

from tapcert.invariants.comparison import Comparison, Exact, at_least, at_most, none_of, same
from tapcert.invariants.reference.rooted import Pair, degrees
from tapcert.invariants.suite import Suite


@dataclass(frozen=True)
class Matched:
    """A vector x on a graph's edges, the sparse z with the same degrees, and z's matching."""

    x: Mapping[Pair, Fraction]
    z: Mapping[Pair, Fraction]
    matching: Sequence[Pair]

    @property
    def vertices(self) -> int:
        """The number of vertices that x touches. Counting no others strengthens the bounds."""
        return len(degrees(self.x))

    @property
    def expected_size(self) -> Exact:
        """E[|M within A|], when each vertex is in A with its degree."""
        degree = degrees(self.x)
        return sum(degree[u] * degree[v] for u, v in self.matching)

    @property
    def squares(self) -> Exact:
        return sum(value**2 for value in self.z.values())


MATCHINGS = Suite[Matched]()


def squared_over(total: Exact, count: int) -> Fraction:
    """total^2 / count, where an empty class contributes 0."""
    return Fraction(total**2, count) if count else Fraction(0)


def matched_twice(matching: Sequence[Pair]) -> list[int]:
    return [v for v, count in Counter(v for edge in matching for v in edge).items() if count > 1]


@MATCHINGS.invariant("degrees-kept")
def z_is_in_the_degree_polytope(case: Matched) -> Iterator[Comparison]:
    yield same("degrees that z changes", degrees(case.x).items(), degrees(case.z).items())
    yield none_of("entries of z that are not positive", (z for z in case.z.values() if z <= 0))
    yield none_of("edges of z that x lacks", case.z.keys() - case.x.keys())


@MATCHINGS.invariant("sparse-support")
def z_is_a_vertex(case: Matched) -> Iterator[Comparison]:
    yield at_most("|supp(z)|, |V|", len(case.z), case.vertices)
    graph = nx.Graph(list(case.z))
    for part in map(graph.subgraph, nx.connected_components(graph)):
        rank = len(part) - nx.is_bipartite(part)
        yield at_most("a component's edges, against their rank", part.number_of_edges(), rank)


@MATCHINGS.invariant("matching-lemma")
def the_matching_is_large(case: Matched) -> Iterator[Comparison]:
    yield none_of("vertices matched twice", matched_twice(case.matching))
    yield none_of("matched edges outside supp(z)", set(case.matching) - case.z.keys())
    bound = squared_over(sum(case.x.values()), case.vertices)
    yield at_least("E[matched pairs], x(E)^2 / |V|", case.expected_size, bound)


@MATCHINGS.invariant("greedy-matching")
def every_edge_meets_a_heavier_matched_one(case: Matched) -> Iterator[Comparison]:
    weight = {v: case.z.get(edge, 0) for edge in case.matching for v in edge}
    for edge, value in case.z.items():
        heaviest = max(weight.get(v, 0) for v in edge)
        yield at_least("the heaviest matched edge that meets an edge", heaviest, value)


@MATCHINGS.invariant("improved-matching-lemma")
def the_matching_beats_every_two_classes(case: Matched) -> Iterator[Comparison]:
    """The best two classes are the lightest edges and the rest, so those are the ones tried."""
    yield at_least("E[matched pairs], the sum of z^2", case.expected_size, case.squares)
    sums = list(accumulate(sorted(case.z.values()), initial=Fraction(0)))
    best = max(
        squared_over(light, count) + squared_over(sums[-1] - light, len(case.z) - count)
        for count, light in enumerate(sums)
    )
    yield at_least("E[matched pairs], the best two classes", case.expected_size, best)
