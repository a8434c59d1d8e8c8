"""Contracts an instance to its bridge tree."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from tapcert.errors import InputError, shown
from tapcert.model.costs import in_common_unit
from tapcert.model.instance import Instance, Node, end_numbers, link_columns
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
    if instance.provenance and instance.provenance.has_optional_nodes:
        instance = replace(instance, nodes=())
    ends, u, v = (np.array(numbers, np.int64) for numbers in end_numbers(instance))
    root = 0 if instance.root is None else instance.nodes.index(instance.root)
    tree, order, arrivals = _depth_first_tree(instance, ends, root)
    place = _inverse(order)
    is_tree = len(instance.edges) < tree.size
    bridges = np.arange(1, tree.size) if is_tree else _bridges(tree, place[ends])

    costs, unit = in_common_unit(link_columns(instance).cost)
    problem = Problem(tree, place[u], place[v], costs, arrivals, order, np.arange(len(costs)))
    if len(bridges) < len(tree.edges) or (problem.first == problem.second).any():
        problem = problem.restricted(bridges)

    missed = [] if instance.links == "all" else _never_covered(problem)
    uncoverable = sorted(problem.edge_ids[missed].tolist())
    if missed:
        problem = problem.restricted(np.setdiff1d(problem.tree.edges, missed))
    return Network(instance, problem, unit, uncoverable)


def _inverse(permutation: Ints) -> Ints:
    inverse = np.empty_like(permutation)
    inverse[permutation] = np.arange(len(permutation))
    return inverse


def _never_covered(problem: Problem) -> list[int]:
    missed: list[int] = np.flatnonzero(problem.loads(np.ones_like(problem.first)) == 0).tolist()
    return missed[1:]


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
    # This is a stable argsort of the ends, but several times quicker.
    arcs = np.sort(ends << 32 | np.arange(len(ends))) & (2**32 - 1)
    degrees = np.bincount(ends, minlength=size)
    # The walk jumps about, and views of narrow arrays stay in the cache where lists would not.
    offsets = np.concatenate([[0], np.cumsum(degrees)]).astype(np.intc).data
    heads = ends[arcs ^ 1].astype(np.intc).data
    seen = bytearray(size)
    taken = _walk(root, heads, offsets, seen)
    if len(taken) + 1 < size:
        others = [(v, len(_walk(v, heads, offsets, seen)) + 1) for v in range(size) if not seen[v]]
        raise _disconnected(instance, [(root, len(taken) + 1), *others])
    arrivals = arcs[ints(taken)]
    order = np.concatenate([[root], ends[arrivals ^ 1]])
    parents = _inverse(order)[ends[arrivals]]
    return Tree([0, *parents.tolist()]), order, np.concatenate([[-1], arrivals // 2])


def _walk(start: int, heads: Sequence[int], offsets: Sequence[int], seen: bytearray) -> list[int]:
    """The positions in `heads` by which a depth-first search reaches new nodes, in order."""
    seen[start] = True
    taken = []
    stack = [(offsets[start], offsets[start + 1])]
    while stack:
        position, stop = stack.pop()
        while position < stop:
            v = heads[position]
            if seen[v]:
                position += 1
            else:
                seen[v] = True
                taken.append(position)
                stack.append((position + 1, stop))
                position, stop = offsets[v], offsets[v + 1]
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
        f"the network is not connected: it has {len(components)} components ({listing}). "
        "To join them, give solve or certify --connectivity K (connectivity=K in Python): "
        "1 connects the network, and 2 also leaves it without a bridge"
    )
