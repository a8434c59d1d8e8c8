"""Makes a plan of any set of links, by adding what is missing and dropping what is spare."""

import numpy as np

from tapcert.connectivity.flows.graph import FlowGraph, Order
from tapcert.connectivity.reach import Groups
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Floats, Ints, Mask
from tapcert.proof.prices import Case

# Pruning visits about this many nodes for all links together, and at least so many for each.
_PRUNING_NODES, _LEAST_PRUNING_NODES = 4_000_000, 200


class Planner:
    """Every plan has the `forced` links, and needs no more than these and the `optional` ones."""

    def __init__(self, graph: Multigraph, groups: Groups, rng: np.random.Generator) -> None:
        self._graph, self._rng = graph, rng
        first, second = groups.of_node[graph.links.T]
        self.forced: Mask = first != second
        self.optional: Mask = ~self.forced & (graph.links[:, 0] != graph.links[:, 1])
        self.case = Case(self.forced, np.ones(len(graph.costs), bool))  # That of every plan.
        self.is_partial = bool(groups.cuts)
        # A cut that is still weak has an optional link across it, so it splits that link's group.
        is_open = np.isin(groups.of_node, first[self.optional])
        self._open_groups = np.where(is_open, groups.of_node, -1)
        ranks = np.empty(len(graph.costs), np.int64)
        ranks[np.argsort(graph.cost_array, kind="stable")] = np.arange(len(ranks))
        self._cost_ranks = ranks
        most = max(graph.costs, default=0) or 1
        self.relative_costs: Floats = np.array(graph.cost_array / most, float)

    def order(self) -> Order:
        return Order.shuffled(self._open_groups, self._rng)

    def complete(self, chosen: Mask, prices: Floats, usable: Mask | None = None) -> Ints:
        """Add links of low `prices` to `chosen`, and drop the dearest that are spare.

        The `usable` links must hold a plan.
        """
        graph, need = self._graph, self._graph.connectivity
        chosen = (chosen & self.optional) | self.forced
        links = np.flatnonzero(chosen | (self.optional if usable is None else usable))
        fixed = len(graph.edges)
        pairs = np.concatenate([graph.edges, graph.links[links]])
        flows = FlowGraph(graph.size, pairs, np.concatenate([np.ones(fixed, bool), chosen[links]]))
        own_prices = np.concatenate([np.zeros(fixed), prices[links]])
        flows.repair(self.order(), need, own_prices)
        spare = np.flatnonzero((flows.capacities[fixed:] > 0) & self.optional[links])
        spare = spare[np.argsort(-self._cost_ranks[links[spare]])]
        most_nodes = max(_LEAST_PRUNING_NODES, _PRUNING_NODES // max(1, graph.size))
        flows.prune(fixed + spare, need, most_nodes)
        if 2 * most_nodes < graph.size:
            flows.repair(self.order(), need, own_prices)
        return links[flows.capacities[fixed:] > 0]
