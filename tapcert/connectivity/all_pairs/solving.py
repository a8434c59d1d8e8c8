"""Lifts a network where every pair of nodes is a link of cost 1."""

from dataclasses import replace

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.cutting.search import search
from tapcert.connectivity.reach import Groups
from tapcert.methods.answer import Options
from tapcert.model.multigraph import Multigraph


def pair_nodes(graph: Multigraph, groups: Groups, options: Options) -> Augmentation:
    listed = graph.with_every_pair_listed()
    found = search(listed, groups, options)
    return replace(found, plan=listed.links[found.plan])
