"""Joins routes into a network, under one rule for where they meet."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import networkx as nx

from tapcert.inputs.graphs.geojson.features import Path
from tapcert.inputs.graphs.geojson.surface import Surface
from tapcert.model.instance import Point


class Gap(NamedTuple):
    """A distance that was bridged to join the line's end at `point`."""

    distance: float
    point: Point


class Cuts(NamedTuple):
    """What decides the answer up to connectivity 2: the components' count, and the bridges."""

    components: int
    bridges: frozenset[int]


@dataclass
class Joined:
    """`pieces` has each route's stretches from node to node. `nodes` maps a point to its node."""

    pieces: list[list[Path]]
    nodes: dict[Point, Point]
    gaps: list[Gap]

    @cached_property
    def _cuts(self) -> Cuts:
        return cuts_of([(piece[0], piece[-1]) for piece in chain.from_iterable(self.pieces)])

    def changed_bridges(self, other: "Joined", ignored: set[int]) -> bool:
        """Whether the two differ in connectivity, or in the bridges outside `ignored` routes."""
        if self.pieces == other.pieces:
            return False
        return self._outline(ignored) != other._outline(ignored)

    def changed_junctions(self, other: "Joined", ignored: set[int]) -> bool:
        """Whether `other` joins more than this does, once the `ignored` routes shrink to points."""
        return self._counts(ignored) != other._counts(ignored)

    def _counts(self, ignored: set[int]) -> tuple[int, int]:
        """The nodes and the edges."""
        ends = [[(piece[0], piece[-1]) for piece in own] for own in self.pieces]
        shrunk = nx.Graph([edge for route in ignored for edge in ends[route]])
        nodes = len(set(chain.from_iterable(chain.from_iterable(ends))))
        edges = sum(len(own) for route, own in enumerate(ends) if route not in ignored)
        return nodes - len(shrunk) + nx.number_connected_components(shrunk), edges

    def _outline(self, ignored: set[int]) -> tuple[int, set[tuple[int, int, int]]]:
        places = [(r, i, len(own)) for r, own in enumerate(self.pieces) for i in range(len(own))]
        bridges = {places[bridge] for bridge in self._cuts.bridges}
        return self._cuts.components, {place for place in bridges if place[0] not in ignored}


def cuts_of(edges: Sequence[tuple[Hashable, Hashable]]) -> Cuts:
    copies = Counter(map(frozenset, edges))
    graph = nx.Graph(list(edges))
    single = {pair for pair in map(frozenset, nx.bridges(graph)) if copies[pair] == 1}
    bridges = frozenset(i for i, edge in enumerate(edges) if frozenset(edge) in single)
    return Cuts(nx.number_connected_components(graph), bridges)


def join(
    routes: Sequence[Path], sites: set[Point], surface: Surface, at_vertices: bool, snap: float
) -> Joined:
    """Routes meet at ends within `snap` of each other.

    With `at_vertices` they also meet at each vertex that they share, and wherever one ends on
    another or passes through a site.
    """
    reach = max(snap, surface.noise)
    junctions = sites.union(*((route[0], route[-1]) for route in routes))
    nodes, gaps = _clusters(junctions, sites, surface, reach)
    if at_vertices:
        routes = _with_touching_ends(routes, nodes, surface, reach, gaps)
        uses = Counter(chain.from_iterable(routes))
        if shared := {point for point, count in uses.items() if count > 1} - junctions:
            nodes = _clusters(junctions | shared, sites, surface, reach)[0]
    pieces = []
    for route in routes:
        inner = [i for i in range(1, len(route) - 1) if route[i] in nodes] if at_vertices else []
        stops = pairwise([0, *inner, len(route) - 1])
        pieces.append([(nodes[route[i]], *route[i + 1 : j], nodes[route[j]]) for i, j in stops])
    return Joined(pieces, nodes, [gap for gap in gaps if gap.distance > surface.noise])


def _clusters(
    points: Iterable[Point], sites: set[Point], surface: Surface, reach: float
) -> tuple[dict[Point, Point], list[Gap]]:
    """A site stands for the points near it, or else their least, whatever the file's order."""
    nodes = {point: point for point in sorted(points)}
    pairs = surface.near_pairs(list(nodes), reach)
    for cluster in nx.connected_components(nx.Graph(pairs)):
        nodes.update(dict.fromkeys(cluster, min(cluster & sites or cluster)))
    first, second = [u for u, _ in pairs], [v for _, v in pairs]
    return nodes, list(map(Gap, surface.distances(first, second), first))


def _with_touching_ends(
    routes: Sequence[Path],
    nodes: dict[Point, Point],
    surface: Surface,
    reach: float,
    gaps: list[Gap],
) -> list[Path]:
    """Give a route a vertex where a node lies on it, or a dead end within `reach` of it."""
    degrees = Counter(nodes[end] for route in routes for end in (route[0], route[-1]))
    segments = [segment for route in routes for segment in pairwise(route)]
    owners = [(number, i) for number, route in enumerate(routes) for i in range(len(route) - 1)]
    closest: dict[tuple[int, Point], tuple[float, int, float, Point]] = {}
    for gap, segment, share, point in surface.near_segments(list(nodes), segments, reach):
        number, position = owners[segment]
        route, node = routes[number], nodes[point]
        if node not in (nodes[route[0]], nodes[route[-1]]) and (
            gap <= surface.noise or degrees[node] == 1
        ):
            touch = (gap, position, share, point)
            closest[number, node] = min(touch, closest.get((number, node), touch))
    added: dict[int, list[tuple[int, float, Point]]] = defaultdict(list)
    for (number, _), (gap, position, share, point) in closest.items():
        if point not in routes[number][position : position + 2]:
            added[number].append((position, share, point))
            gaps.append(Gap(gap, point))
    touched = list(routes)
    for number, points in added.items():
        vertices = [(position, -1.0, point) for position, point in enumerate(routes[number])]
        touched[number] = tuple(point for _, _, point in sorted(vertices + points))
    return touched
