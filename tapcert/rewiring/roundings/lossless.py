"""Theorem 5: finds the cheapest cover by up-links and cross-links, as a maximum-weight matching.

From each leaf we start a walk, which pays for up-links to climb and descends for free. A walk may
end at the root, at a cross-link, or at a vertex with several children. Two walks may share a
cross-link, and a vertex with d children may end d - 1 walks. Under these rules some walk leaves
every subtree, so every edge is covered. The matching decides which walks share a cross-link, and
which end at a branching vertex.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import networkx as nx

from tapcert.model.deadline import NEVER, Deadline
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.roundings.matching import Edge, heaviest_matching
from tapcert.rewiring.shadows import Shadow


class _Route(NamedTuple):
    """One or two walks, each as (leaf, last vertex), and the cross-link at which they end."""

    cost: int
    walks: tuple[tuple[int, int], ...]
    crossing: tuple[Shadow, ...] = ()


def round_losslessly(
    instance: WideInstance, links: Iterable[Shadow], deadline: Deadline = NEVER
) -> set[Shadow]:
    """`links` must be up-links and cross-links that together cover the tree."""
    walks = _Walks(instance, list(links), deadline)
    solo = {leaf: min(walks.alone(leaf)) for leaf in instance.tree.leaves}
    shared: dict[Edge, _Route] = {}
    for pair, route in (*walks.to_branchings(), *walks.in_pairs()):
        shared[pair] = min(route, shared.get(pair, route))
    gains = {
        pair: sum(solo[leaf].cost for leaf, _ in route.walks) - route.cost
        for pair, route in shared.items()
    }
    routes = [shared[pair] for pair in heaviest_matching(gains, deadline)]
    matched = {leaf for route in routes for leaf, _ in route.walks}
    routes += [route for leaf, route in solo.items() if leaf not in matched]
    return {link for route in routes for link in walks.links_of(route)}


class _Walks:
    def __init__(self, instance: WideInstance, links: list[Shadow], deadline: Deadline) -> None:
        self._instance, tree = instance, instance.tree
        # No arc leaves the root: a walk that reaches it has nothing left to gain.
        graph = nx.empty_graph(tree.size, nx.DiGraph)
        graph.add_weighted_edges_from(
            (tree.parents[v], v, 0) for v in tree.edges if tree.parents[v]
        )
        self._crossing: dict[int, list[Shadow]] = defaultdict(list)
        for link in links:
            if instance.is_cross(link):
                for end in link:
                    self._crossing[end].append(link)
            else:
                graph.add_edge(link[1], link[0], weight=instance.price(link))
        self._previous, self._distance = {}, {}
        self._arrivals: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for leaf in tree.leaves:
            deadline.check()
            previous, distance = nx.dijkstra_predecessor_and_distance(graph, leaf)
            self._previous[leaf], self._distance[leaf] = previous, distance
            for v, length in distance.items():
                self._arrivals[v].append((leaf, length))

    def alone(self, leaf: int) -> Iterator[_Route]:
        for v, length in self._distance[leaf].items():
            if v == 0:
                yield _Route(length, ((leaf, v),))
            for link in self._crossing.get(v, ()):
                yield _Route(length + self._instance.price(link), ((leaf, v),), (link,))

    def to_branchings(self) -> Iterator[tuple[Edge, _Route]]:
        """Yield the walks that end at a branching vertex.

        The matching graph has a copy of that vertex for each child but the first. Copies are
        numbered from `tree.size` up.
        """
        tree = self._instance.tree
        for v in tree.edges:
            for child in tree.children[v][1:]:
                for leaf, length in self._arrivals[v]:
                    yield (leaf, tree.size + child), _Route(length, ((leaf, v),))

    def in_pairs(self) -> Iterator[tuple[Edge, _Route]]:
        for u, v in sorted({link for links in self._crossing.values() for link in links}):
            price = self._instance.price((u, v))
            for a, there in self._arrivals[u]:
                for b, back in self._arrivals[v]:
                    yield (a, b), _Route(there + price + back, ((a, u), (b, v)), ((u, v),))

    def links_of(self, route: _Route) -> Iterator[Shadow]:
        yield from route.crossing
        for leaf, v in route.walks:
            while v != leaf:
                before = self._previous[leaf][v][0]
                if v < before:
                    yield v, before
                v = before
