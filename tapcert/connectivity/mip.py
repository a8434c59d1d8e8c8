"""`mip` for any connectivity: python-mip's optimum, with cuts added until none is broken."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.cutting.search import search
from tapcert.connectivity.flows.graph import FlowGraph, Order
from tapcert.connectivity.reach import Groups
from tapcert.connectivity.spanning import connect
from tapcert.errors import LimitError
from tapcert.methods.answer import Options
from tapcert.methods.mip import Row, optimum_by_rows
from tapcert.model.components import components
from tapcert.model.deadline import Deadline
from tapcert.model.multigraph import Multigraph, are_parted
from tapcert.model.tree import Ints, Mask, ints

MAX_NODES_FOR_EVERY_PAIR = 300

# Each order of the nodes shows other weak cuts, and a sweep costs far less than a call to CBC.
_SWEEPS = 8


def run(graph: Multigraph, groups: Groups, options: Options) -> Augmentation:
    listed = _listed(graph)
    deadline = options.deadline.share(0.8)
    rows = _Rows(listed, groups, deadline, np.random.default_rng(options.seed))
    # Where many costs are equal, CBC would go through one cheapest disconnected set after another.
    spanning = connect(listed) if graph.connectivity == 1 else None
    fallback = spanning.plan.tolist() if spanning else None
    plan = ints(optimum_by_rows(listed.costs, rows.broken_by, deadline, fallback))
    options = replace(options, deadline=options.search_deadline(), gap=Options.gap)
    proved = spanning or search(listed, groups, options, plan)
    return Augmentation(listed.links[plan] if graph.every_pair else plan, proved.proof)


def _listed(graph: Multigraph) -> Multigraph:
    if not graph.every_pair:
        return graph
    if graph.size > MAX_NODES_FOR_EVERY_PAIR:
        raise LimitError(
            f"mip lists every pair, and so takes at most {MAX_NODES_FOR_EVERY_PAIR} nodes with "
            f"--links all, not {graph.size:,}; use --method auto"
        )
    return graph.with_every_pair_listed()


class _Rows:
    """Finds rows that hold for every plan, and that a set of links breaks if it is no plan."""

    def __init__(
        self, graph: Multigraph, groups: Groups, deadline: Deadline, rng: np.random.Generator
    ) -> None:
        self._graph, self._groups, self._deadline, self._rng = graph, groups, deadline, rng

    def broken_by(self, links: list[int]) -> Iterator[Row]:
        chosen = set(links)
        for row in self._candidates(ints(links)):
            self._deadline.check()
            if len(chosen.intersection(row.links)) < row.least:
                yield row

    def _candidates(self, links: Ints) -> Iterator[Row]:
        graph, group_of = self._graph, self._groups.of_node
        between_groups = are_parted(graph.links, group_of)
        yield _row(between_groups, int(between_groups.sum()))
        flows = FlowGraph(graph.size, np.concatenate([graph.edges, graph.links[links]]))
        for node in np.flatnonzero(flows.degrees() < graph.connectivity).tolist():
            yield self._cut_row(ints([node]))
        for _ in range(_SWEEPS):
            sweep = flows.weak_cuts(Order.shuffled(group_of, self._rng), graph.connectivity)
            if not sweep.cuts:
                return
            yield from map(self._cut_row, sweep.cuts)
        if graph.connectivity == 1:
            yield from self._partition_rows(links)

    def _cut_row(self, nodes: Ints) -> Row:
        graph = self._graph
        inside = np.zeros(graph.size, np.int64)
        inside[nodes] = 1
        across = are_parted(graph.links, inside)
        lacking = graph.connectivity - int(are_parted(graph.edges, inside).sum())
        return _row(across, min(lacking, int(across.sum())))

    def _partition_rows(self, links: Ints) -> Iterator[Row]:
        """Joining p parts takes p - 1 links, and cut rows alone ask for only half as many.

        The parts are those that the chosen links leave, up to each of their costs in turn.
        """
        graph = self._graph
        costs, final_parts = graph.cost_array[links], len(np.unique(self._groups.of_node))
        for ceiling in [-1, *np.unique(costs)]:
            pairs = np.concatenate([graph.edges, graph.links[links[costs <= ceiling]]])
            part_of = components(graph.size, pairs[:, 0], pairs[:, 1])
            yield _row(are_parted(graph.links, part_of), len(np.unique(part_of)) - final_parts)


def _row(links: Mask, least: int) -> Row:
    return Row(tuple(np.flatnonzero(links).tolist()), least)
