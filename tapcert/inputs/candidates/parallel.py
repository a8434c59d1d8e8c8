"""Candidate links that double the bridges."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from tapcert.inputs.candidates.distances import in_space, measured_links
from tapcert.inputs.nodes.places import Places
from tapcert.model.components import components
from tapcert.model.instance import Edge, Instance, Link
from tapcert.model.network import contract
from tapcert.model.tree import ints


def find_bridges(instance: Instance) -> list[Edge]:
    """In the order of the edges. The network need not be connected."""
    number = {node: index for index, node in enumerate(instance.nodes)}
    ends = ints([number[end] for end in chain.from_iterable(instance.edges)])
    members = np.unique(components(len(number), ends[0::2], ends[1::2])).tolist()
    # A chain through the components closes no cycle, so it leaves the bridges as they are.
    ties = pairwise(instance.nodes[member] for member in members)
    joined = contract(Instance([*instance.edges, *ties], "all"))
    bridges = sorted(joined.problem.edge_ids[1:].tolist())
    return [instance.edges[edge] for edge in bridges if edge < len(instance.edges)]


def parallel_links(bridges: Sequence[Edge], places: Places) -> list[Link]:
    """A second cable beside each bridge whose ends are placed, at the cost of their distance."""
    number = {node: index for index, node in enumerate(places.points)}
    placed = [edge for edge in bridges if edge[0] in number and edge[1] in number]
    ends = ints([number[end] for edge in placed for end in edge])
    return measured_links(places, in_space(places), ends[0::2], ends[1::2])
