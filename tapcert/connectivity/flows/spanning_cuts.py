"""The weak cuts that cross a heaviest spanning tree once.

A sweep finds few of the cuts across a long and thin network, and this finds most of them at once.
"""

from dataclasses import dataclass

import numpy as np

from tapcert.connectivity.flows.graph import spanning_forest
from tapcert.model.components import components
from tapcert.model.tree import Ints, ints, number_in_preorder


@dataclass(frozen=True, eq=False)
class SpanningCuts:
    """The smaller side of each cut, and a number for each node that is equal where none parts two.

    The sides are slices of one array, so they take no room however large they are.
    """

    sides: list[Ints]
    part_of: Ints


def spanning_cuts(
    size: int, pairs: Ints, capacities: Ints, need: int, rng: np.random.Generator
) -> SpanningCuts:
    shuffled = rng.permutation(len(pairs))
    heaviest_first = pairs[shuffled[np.argsort(-capacities[shuffled], kind="stable")]]
    to_node_0 = np.column_stack([np.zeros(size, np.int64), np.arange(size)])
    offered = np.concatenate([heaviest_first, to_node_0])
    tree, nodes, _ = number_in_preorder(size, offered[spanning_forest(size, offered)].tolist(), 0)
    vertex_of = np.argsort(nodes)
    first, second = vertex_of[pairs.T]
    is_weak = tree.loads(first, second, tree.apexes(first, second), capacities) < need
    twice_round, sides = ints(nodes * 2), []
    for v in np.flatnonzero(is_weak)[1:].tolist():
        end = tree.ends[v]
        sides.append(twice_round[v:end] if 2 * (end - v) <= size else twice_round[end : size + v])
    strong = np.flatnonzero(~is_weak)
    return SpanningCuts(sides, components(size, strong, tree.parent[strong])[vertex_of])
