"""Finds the cuts that a set of links leaves too weak, and tells them in the instance's nodes."""

from collections.abc import Iterable, Iterator

import numpy as np

from tapcert.api.task import Weakness
from tapcert.connectivity.incidence import Incidence
from tapcert.connectivity.reach import find_groups, out_of_reach
from tapcert.connectivity.request import Request
from tapcert.errors import Pair, WeakCut
from tapcert.model.instance import Edge, Link
from tapcert.model.multigraph import Multigraph, are_parted
from tapcert.model.tree import Ints, Mask, ints

_MOST_NODES_SHOWN = 1_000_000  # In all cuts together. Those of a long chain grow quadratically.


def weakest_of_all(request: Request) -> WeakCut | None:
    """The weakest cut that all the candidates together leave below the connectivity."""
    if request.weakest_cut is None:
        return None
    return next(
        _described(request, request.graph.with_every_pair_listed(), [request.weakest_cut.nodes])
    )


def uncoverable_edges(request: Request) -> list[Pair]:
    """The edges of all the cuts that the candidates leave below the connectivity."""
    return [*_edges_where(request, are_parted(request.graph.edges, request.groups.of_node))]


def weakness_of(request: Request, plan: list[Link], *, partial: bool) -> Weakness:
    """With `partial`, a cut is excused if the plan has every link across it."""
    number = {node: index for index, node in enumerate(request.instance.nodes)}
    ends = ints([number[end] for link in plan for end in link[:2]]).reshape(-1, 2)
    planned = request.graph.with_links(ends)
    weakest = out_of_reach(planned)
    if weakest is None:
        return Weakness([], [])
    groups = find_groups(planned)
    sides = [ints(weakest.nodes), *sorted(groups.cuts, key=len)]
    is_exposed = are_parted(planned.edges, groups.of_node)
    if partial and request.weakest_cut:
        offered = request.graph.with_every_pair_listed().links
        if are_parted(offered, groups.of_node).sum() == are_parted(ends, groups.of_node).sum():
            return Weakness([], [])
        is_exposed &= ~are_parted(planned.edges, request.groups.of_node)
        shown = _first_distinct(_lacking_links(planned, offered, sides), planned.size)
        edges = Incidence(planned.size, planned.edges)
        for side in shown:
            is_exposed[edges.across(side)] = True
    else:
        shown = _first_distinct(sides, planned.size)
    cuts = sorted(_described(request, planned, shown), key=lambda c: (c.crossing, len(c.nodes)))
    return Weakness(_edges_where(request, is_exposed), cuts)


def _described(request: Request, graph: Multigraph, sides: list[list[int]]) -> Iterator[WeakCut]:
    """`graph` is the request's network, with the links that count."""
    names, named_edges = request.instance.nodes, request.instance.edges
    edges, links = Incidence(graph.size, graph.edges), Incidence(graph.size, graph.links)
    for side in sides:
        yield WeakCut(
            nodes=[names[node] for node in side],
            edges=[named_edges[edge] for edge in edges.across(side).tolist()],
            links=[(names[u], names[v]) for u, v in graph.links[links.across(side)].tolist()],
            needed=graph.connectivity,
        )


def _lacking_links(planned: Multigraph, offered: Ints, sides: list[Ints]) -> Iterator[Ints]:
    """The sides that more of the `offered` links cross than of the plan's."""
    candidates, chosen = Incidence(planned.size, offered), Incidence(planned.size, planned.links)
    return (side for side in sides if len(chosen.across(side)) < len(candidates.across(side)))


def _first_distinct(sides: Iterable[Ints], size: int) -> list[list[int]]:
    """Each is a smaller side, so only two halves can be the same cut and differ."""
    distinct: dict[frozenset[int], None] = {}
    room = _MOST_NODES_SHOWN + size
    for nodes in sides:
        if (room := room - len(nodes)) < 0:
            break
        side = frozenset(nodes.tolist())
        is_far_half = 2 * len(side) == size and 0 not in side
        distinct[frozenset(range(size)) - side if is_far_half else side] = None
    return list(map(sorted, distinct))


def _edges_where(request: Request, chosen: Mask) -> list[Edge]:
    return [request.instance.edges[edge] for edge in np.flatnonzero(chosen).tolist()]
