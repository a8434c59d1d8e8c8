"""A graph with capacities, and the questions that augmenting searches answer about it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tapcert.connectivity.flows import loops
from tapcert.connectivity.flows.running import run_loop
from tapcert.model.tree import Floats, Ints, Mask, ints

_SET_ENTRIES_PER_NODE = 40  # The weak cuts of one group take about ln(nodes) for each node.


@dataclass(frozen=True, eq=False)
class Order:
    """Nodes, group by group. `is_first` marks where each group starts."""

    nodes: Ints
    is_first: Mask

    @classmethod
    def shuffled(cls, group_of: Ints, rng: np.random.Generator) -> "Order":
        """Nodes of a negative group are left out. Shuffling keeps the searches short."""
        nodes = rng.permutation(np.flatnonzero(group_of >= 0))
        nodes = nodes[np.argsort(group_of[nodes], kind="stable")]
        return cls(nodes, np.diff(group_of[nodes], prepend=-1) != 0)


@dataclass(frozen=True, eq=False)
class Sweep:
    """The weak `cuts` that a sweep found, as arrays of nodes, with the capacity across each.

    There is one if any weak cut splits a group. Those of one group are nested or disjoint, and the
    weakest of all is among them. `unsettled` lists the nodes that failed, or were not tried.
    """

    cuts: list[Ints]
    capacities: list[int]
    unsettled: Ints


class FlowGraph:
    """The graph on `range(size)` whose edge i joins the two nodes of `pairs[i]`."""

    def __init__(self, size: int, pairs: Ints, capacities: Ints | None = None) -> None:
        self._size, self._edges = size, len(pairs)
        tails = pairs.ravel()
        ends = np.argsort(tails, kind="stable")  # End e is on edge e // 2, and faces end e ^ 1.
        self._arc_of_end = np.empty_like(ends)
        self._arc_of_end[ends] = np.arange(len(ends))
        self._arcs = loops.Arcs(
            start=np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=size))]),
            head=tails[ends ^ 1],
            twin=self._arc_of_end[ends ^ 1],
            edge=ends // 2,
            capacity=np.ones_like(ends) if capacities is None else ints(capacities)[ends // 2],
            flow=np.zeros_like(ends),
        )
        visited, sink, arrival, queue = np.zeros((4, size), np.int64)
        touched, is_touched = np.zeros_like(ends), np.zeros(len(ends), bool)
        counts = np.zeros(4, np.int64)
        self._search = loops.Search(visited, sink, arrival, queue, touched, is_touched, counts)

    @property
    def capacities(self) -> Ints:
        return ints(self._arcs.capacity[self._arc_of_end[::2]])

    def degrees(self) -> Ints:
        """The capacity at each node, without its loops."""
        arcs = self._arcs
        open_arcs = arcs.capacity * (arcs.head != arcs.head[arcs.twin])
        return ints(np.bincount(arcs.head, open_arcs, self._size))

    def weak_cuts(self, order: Order, need: int) -> Sweep:
        """Find cuts that split a group and have less than `need` across."""
        flows, ends = np.full(len(order.nodes), loops.NOT_TRIED), np.zeros_like(order.nodes)
        sets = np.empty(_SET_ENTRIES_PER_NODE * self._size, np.int64)
        self._run(loops.sweep, order.nodes, order.is_first, need, flows, sets, ends)
        failed = np.flatnonzero((flows != loops.NOT_TRIED) & (flows < need))
        stops = ends[failed].tolist()
        cuts = [sets[start:stop].copy() for start, stop in zip([0, *stops], stops, strict=False)]
        return Sweep(cuts, flows[failed].tolist(), order.nodes[flows < need])

    def repair(self, order: Order, need: int, prices: Floats) -> None:
        """Raise cheap edges from capacity 0 to 1 until no cut that splits a group is weak."""
        heap, keys = np.empty(2 * self._edges, np.int64), np.empty(2 * self._edges)
        offers = loops.Offers(prices, self.degrees(), heap, keys)
        self._run(loops.repair, order.nodes, order.is_first, need, offers)

    def prune(self, edges: Ints, need: int, most_nodes: int) -> None:
        """Lower each of these edges in turn from capacity 1 to 0, if no weak cut results.

        A weak cut may be missed if both of its sides have more than `most_nodes` nodes.
        """
        self._run(loops.prune, self._arc_of_end[2 * edges], need, self.degrees(), most_nodes)

    def nest_minimum_cuts(self, order: Order, need: int) -> tuple[Ints, Ints]:
        """The parents in the tree of the cuts of `need` - 1, and each node's vertex in it.

        That size must be odd, no cut may have less, and each capacity must be 1.
        """
        parents, innermost = np.full(2 * self._size + 1, -1), np.zeros(self._size, np.int64)
        chain = loops.Chain(np.zeros(self._size, np.int64), np.zeros(need, np.int64))
        self._run(loops.nest, order.nodes, need, parents, innermost, chain)
        parents[0] = 0
        return parents[parents >= 0], innermost

    def _run(self, loop: Callable[..., None], *arguments: object) -> None:
        run_loop(loop, self._edges, self._arcs, self._search, *arguments)


def weak_cuts(size: int, pairs: Ints, need: int, seed: int = 0) -> Sweep:
    """The sweep of a whole multigraph. It has no cuts just when the connectivity reaches `need`."""
    order = Order.shuffled(np.zeros(size, np.int64), np.random.default_rng(seed))
    return FlowGraph(size, pairs).weak_cuts(order, need)


def spanning_forest(size: int, pairs: Ints) -> Mask:
    """Which of the pairs Kruskal's algorithm takes, if it meets them in this order."""
    joins = np.zeros(len(pairs), bool)
    first, second = np.ascontiguousarray(pairs.T)
    run_loop(loops.join, len(pairs) // 30, first, second, np.arange(size), joins)
    return joins
