"""Contracts an instance to its bridge tree."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tapcert.errors import InputError, shown
from tapcert.model.costs import in_common_unit
from tapcert.model.instance import Instance, Node
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Tree, ints

_SHOWN_COMPONENTS = 8


@dataclass(frozen=True, eq=False)
class Network:
    """An instance with its `problem`: the coverable bridges, rooted at the instance's root.

    A cost of the problem times `unit` is the user's cost. `uncoverable` indexes the
    instance's edges. With `"all"` links the problem has the whole bridge tree and no links.
    """

    instance: Instance
    problem: Problem
    unit: Fraction
    uncoverable: list[int]

    def name(self, problem: Problem, vertex: int) -> Node:
        return self.instance.nodes[problem.node_ids[vertex]]


def contract(instance: Instance) -> Network:
    """Find the bridges, or refuse a network that is not connected."""
    number = {node: index for index, node in enumerate(instance.nodes)}
    edges = [(number[u], number[v]) for u, v in instance.edges]
    root = 0 if instance.root is None else number[instance.root]
    tree, order, arrivals = _depth_first_tree(instance, edges, root)
    place = np.argsort(order)
    bridges = _bridges(tree, place[ints([u for edge in edges for u in edge])])

    links = () if instance.links == "all" else instance.links
    costs, unit = in_common_unit([link.cost for link in links])
    problem = Problem(
        tree,
        place[ints([number[link.u] for link in links])],
        place[ints([number[link.v] for link in links])],
        costs,
        ints(arrivals),
        ints(order),
        np.arange(len(links)),
    ).restricted(bridges)

    missed = [] if instance.links == "all" else problem.uncovered(range(len(problem.costs)))
    uncoverable = sorted(problem.edge_ids[missed].tolist())
    if missed:
        problem = problem.restricted(np.setdiff1d(problem.tree.edges, missed))
    return Network(instance, problem, unit, uncoverable)


def _bridges(tree: Tree, edge_ends: Ints) -> Ints:
    """A tree edge is a bridge when it lies on no network edge's path but its own."""
    first, second = edge_ends[0::2], edge_ends[1::2]
    # In a depth-first tree each edge joins a vertex to an ancestor, which has the lesser number.
    loads = tree.loads(first, second, np.minimum(first, second), np.ones_like(first))
    return np.flatnonzero(loads == 1)


def _depth_first_tree(
    instance: Instance, edges: list[tuple[int, int]], root: int
) -> tuple[Tree, list[int], list[int]]:
    """A spanning tree, with each vertex's node and the edge that reached it."""
    size = max(1, len(instance.nodes))
    around: list[list[int]] = [[] for _ in range(size)]
    for position in reversed(range(len(edges))):
        for end in edges[position]:
            around[end].append(position)
    place = [-1] * size
    parents: list[int] = []
    order: list[int] = []
    arrivals: list[int] = []
    for start in (root, *range(size)):
        stack = [(start, -1, 0)] if place[start] < 0 else []
        while stack:
            v, arrival, parent = stack.pop()
            if place[v] >= 0:
                continue
            place[v] = len(order)
            order.append(v)
            parents.append(parent)
            arrivals.append(arrival)
            for position in around[v]:
                a, b = edges[position]
                if place[a + b - v] < 0:
                    stack.append((a + b - v, position, place[v]))
    starts = [index for index, arrival in enumerate(arrivals) if arrival < 0]
    if len(starts) > 1:
        raise _disconnected(instance, order, starts)
    return Tree(parents), order, arrivals


def _disconnected(instance: Instance, order: list[int], starts: list[int]) -> InputError:
    sizes = np.diff([*starts, len(order)]).tolist()
    parts = []
    for start, size in zip(starts[:_SHOWN_COMPONENTS], sizes, strict=False):
        node = instance.nodes[order[start]]
        label = f" ({shown(instance.labels[node])})" if node in instance.labels else ""
        parts.append(f"{size} node{'s' * (size != 1)} with {shown(node)}{label}")
    more = ", ..." if len(starts) > _SHOWN_COMPONENTS else ""
    return InputError(
        f"the network is not connected: it has {len(starts)} components ({', '.join(parts)}{more})"
    )
