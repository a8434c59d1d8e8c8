"""Contracts an instance to its bridge tree."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from operator import itemgetter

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
        return self.instance.nodes[int(problem.node_ids[vertex])]


def contract(instance: Instance) -> Network:
    """Find the bridges, or refuse a network that is not connected."""
    numbered = _numbering(instance.nodes)
    ends = numbered(chain.from_iterable(instance.edges))
    root = 0 if instance.root is None else instance.nodes.index(instance.root)
    tree, order, arrivals = _depth_first_tree(instance, ends, root)
    place = np.argsort(order)
    bridges = _bridges(tree, place[ends])

    links = () if instance.links == "all" else instance.links
    costs, unit = in_common_unit(list(map(itemgetter(2), links)))
    problem = Problem(
        tree,
        place[numbered(map(itemgetter(0), links))],
        place[numbered(map(itemgetter(1), links))],
        costs,
        arrivals,
        order,
        np.arange(len(links)),
    )
    if len(bridges) < len(tree.edges) or (problem.first == problem.second).any():
        problem = problem.restricted(bridges)

    missed = [] if instance.links == "all" else problem.uncovered(range(len(problem.costs)))
    uncoverable = sorted(problem.edge_ids[missed].tolist())
    if missed:
        problem = problem.restricted(np.setdiff1d(problem.tree.edges, missed))
    return Network(instance, problem, unit, uncoverable)


def _numbering(nodes: tuple[Node, ...]) -> Callable[[Iterable[Node]], Ints]:
    number = dict(zip(nodes, range(len(nodes)), strict=True))
    return lambda names: np.fromiter(map(number.__getitem__, names), np.int64)


def _bridges(tree: Tree, edge_ends: Ints) -> Ints:
    """A tree edge is a bridge when it lies on no network edge's path but its own."""
    first, second = edge_ends[0::2], edge_ends[1::2]
    # In a depth-first tree each edge joins a vertex to an ancestor, which has the lesser number.
    loads = tree.loads(first, second, np.minimum(first, second), np.ones_like(first))
    return np.flatnonzero(loads == 1)


def _depth_first_tree(instance: Instance, ends: Ints, root: int) -> tuple[Tree, Ints, Ints]:
    """A spanning tree, with each vertex's node and the edge that reached it.

    Arc i leaves `ends[i]` along edge `i // 2`, so arc `i ^ 1` is its reverse.
    """
    size = max(1, len(instance.nodes))
    arcs = np.argsort(ends, kind="stable")
    offsets = np.concatenate([[0], np.cumsum(np.bincount(ends, minlength=size))]).tolist()
    heads = ends[arcs ^ 1].tolist()
    seen = bytearray(size)
    taken = _walk(root, heads, offsets, seen)
    if len(taken) + 1 < size:
        others = [(v, len(_walk(v, heads, offsets, seen)) + 1) for v in range(size) if not seen[v]]
        raise _disconnected(instance, [(root, len(taken) + 1), *others])
    arrivals = arcs[ints(taken)]
    order = np.concatenate([[root], ends[arrivals ^ 1]])
    parents = np.argsort(order)[ends[arrivals]]
    return Tree([0, *parents.tolist()]), order, np.concatenate([[-1], arrivals // 2])


def _walk(start: int, heads: list[int], offsets: list[int], seen: bytearray) -> list[int]:
    """The positions in `heads` by which a depth-first search reaches new nodes, in order."""
    seen[start] = True
    taken = []
    stack = list(range(offsets[start + 1] - 1, offsets[start] - 1, -1))
    while stack:
        position = stack.pop()
        v = heads[position]
        if not seen[v]:
            seen[v] = True
            taken.append(position)
            stack += range(offsets[v + 1] - 1, offsets[v] - 1, -1)
    return taken


def _disconnected(instance: Instance, components: list[tuple[int, int]]) -> InputError:
    """Each component is given by one of its nodes, and its size."""
    parts = []
    for member, size in components[:_SHOWN_COMPONENTS]:
        node = instance.nodes[member]
        label = f" ({shown(instance.labels[node])})" if node in instance.labels else ""
        parts.append(f"{size} node{'s' * (size != 1)} with {shown(node)}{label}")
    listing = ", ".join(parts) + ", ..." * (len(components) > _SHOWN_COMPONENTS)
    return InputError(
        f"the network is not connected: it has {len(components)} components ({listing})"
    )
