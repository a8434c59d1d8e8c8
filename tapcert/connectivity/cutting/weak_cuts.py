"""Finds cut rows that a fractional point violates."""

import numpy as np

from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.cutting.rows import CutRows, Row
from tapcert.connectivity.flows.graph import FlowGraph
from tapcert.connectivity.flows.spanning_cuts import spanning_cuts
from tapcert.model.deadline import Deadline
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Floats, ints

_ONE = 2**20  # The capacity of an edge. Flows are integers, so that a search ends.
_LEAST_VIOLATION = 2**-10
_SWEEPS = 3
_MOST_ENTRIES = 1_000_000  # Of one round's rows, so that cuts with many links come by degrees.
_LEAST_SIZE_FOR_TREES = 100


class WeakCutFinder:
    def __init__(self, graph: Multigraph, planner: Planner, rng: np.random.Generator) -> None:
        self._graph, self._planner, self._rng = graph, planner, rng
        self.cut_rows = CutRows(graph)

    def of_single_nodes(self) -> list[Row]:
        graph, planner = self._graph, self._planner
        built = np.concatenate([graph.edges, graph.links[planner.forced]])
        is_weak = FlowGraph(graph.size, built).degrees() < graph.connectivity
        nodes = np.intersect1d(np.flatnonzero(is_weak), graph.links[planner.optional])
        return [self.cut_rows.of(node) for node in nodes.reshape(-1, 1)]

    def violated(self, x: Floats, deadline: Deadline) -> list[Row]:
        """There is one if x falls short across any cut by more than a thousandth."""
        graph, used = self._graph, np.flatnonzero(x * _ONE >= 1)
        pairs = np.concatenate([graph.edges, graph.links[used]])
        capacities = np.append(np.full(len(graph.edges), _ONE), ints(np.rint(x[used] * _ONE)))
        flows = FlowGraph(graph.size, pairs, capacities)
        need = round((graph.connectivity - _LEAST_VIOLATION) * _ONE)
        sides = flows.weak_cuts(self._planner.order(), need).cuts
        if not sides:
            return []
        for _ in range(_SWEEPS - 1):
            sides += flows.weak_cuts(self._planner.order(), need).cuts
        if graph.size >= _LEAST_SIZE_FOR_TREES:
            sides += spanning_cuts(graph.size, pairs, capacities, need, self._rng).sides
        rows, entries = [], 0
        for side in sorted(sides, key=lambda side: min(len(side), graph.size - len(side))):
            row = self.cut_rows.of(side)
            if row.violation(x) > _LEAST_VIOLATION / 2:
                rows.append(row)
                if (entries := entries + len(row.links)) > _MOST_ENTRIES or deadline.expired:
                    break
        return rows
