"""An instance as the checks see it: the tree of its coverable bridges, and links as paths."""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from operator import ne
from typing import cast

from .limits import MAX_COST_DIGITS, Budget, check_room
from .records import Instance, Node, Number
from .spanning import Ends, SpanningTree
from .tree import Paths, packed
from .verdict import FormatError


class Network:
    """`tree` is the network with every edge contracted that is not a coverable bridge.

    Each vertex of it is a *block*: a set of nodes that the contracted edges hold together.

    A link covers a bridge exactly when its path in that tree runs through the bridge. For every
    spanning tree holds the bridge, and falls without it into the same two sides as the network.
    Contracting other edges moves no node across. An edge outside the spanning tree crosses no
    bridge, so it lies within a block and needs no contracting of its own.

    `edge_of`      takes a coverable bridge's index in `edges` to its edge of `tree`.
    `uncoverable`  lists the other bridges.
    `paths`        has the path in `tree` of each link.
    `useful`       lists the links that cover a bridge, which are those whose path has an edge.
    `loads`        says how many listed links cover each edge of `tree`.
    `costs`        are integers: link l costs `costs[l] / denominator`.
    """

    def __init__(self, instance: Instance, root: Node | None) -> None:
        links = instance.links or []
        self.edges, self.every_pair = instance.edges, instance.links is None
        self.budget = Budget(len(instance.edges) + len(links))
        self.costs, self.denominator = as_integers([cost for _, _, cost in links])

        self._spanning = spanning = SpanningTree(instance, root)
        bridges, paths = spanning.bridges(), spanning.paths_between(links)
        # Where every pair is a link, each bridge is covered by the link between its own ends.
        covers = [1] * spanning.tree.size if self.every_pair else spanning.tree.loads(paths)
        coverable = [v for v in bridges if covers[v]]
        self.uncoverable = [self.edges[spanning.edge_above[v]] for v in bridges if not covers[v]]
        self.loads = [0] + [covers[v] for v in coverable]
        self.edge_of = {spanning.edge_above[v]: edge for edge, v in enumerate(coverable, 1)}

        self.tree, self.paths = spanning.tree, paths
        self._block: Sequence[int] = range(spanning.tree.size)
        if len(coverable) < spanning.tree.size - 1:
            self.tree, block_of = spanning.tree.contracted(coverable)
            self._block = packed(map(block_of, range(spanning.tree.size)))
            self.paths = paths.in_blocks(self._block.__getitem__)
        has_an_edge = map(ne, self.paths.first, self.paths.second)
        self.useful = list(compress(range(len(links)), has_an_edge))

    def vertices(self, nodes: Iterable[Node]) -> list[int]:
        """The vertex of `tree` into which each node is contracted."""
        return [self._block[v] for v in self._spanning.vertices(list(nodes))]

    def paths_between(self, pairs: Ends) -> Paths:
        return self._spanning.paths_between(pairs).in_blocks(self._block.__getitem__)


def as_integers(costs: list[Number]) -> tuple[list[int], int]:
    """The numerators of the costs over their common denominator, and that denominator."""
    if set(map(type, costs)) <= {int}:
        integers = cast("list[int]", costs)
        check_room(len(costs), 1, max(integers, default=0))
        return integers, 1
    denominator = common_denominator(costs, MAX_COST_DIGITS)
    check_room(len(costs), denominator, max(cost.numerator for cost in costs))
    return [cost.numerator * (denominator // cost.denominator) for cost in costs], denominator


def common_denominator(numbers: Iterable[Number], digits: int, budget: Budget | None = None) -> int:
    """The least one, which is refused as soon as it has more than `digits` digits."""
    common, too_long = 1, 10**digits
    for number in numbers:
        if number.denominator != 1:
            common = math.lcm(common, number.denominator)
        if common >= too_long:
            raise FormatError("denominator", "a common denominator has over {} digits", digits)
        if budget:
            budget.spend(10, common, number.numerator)
    return common
