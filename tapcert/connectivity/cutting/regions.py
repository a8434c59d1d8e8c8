"""Frees the links of a plan in one region, and states the small problem of replacing them."""

from dataclasses import dataclass, replace

import numpy as np

from tapcert.connectivity.reach import find_groups
from tapcert.model.multigraph import Multigraph, are_parted
from tapcert.model.tree import Ints, Mask


@dataclass(frozen=True, eq=False)
class Region:
    """A plan of `graph` completes the `kept` links. `present` is the one that it has now.

    Link i of `graph` is link `links[i]` of the whole.
    """

    graph: Multigraph
    links: Ints
    present: Ints
    kept: Ints

    def whole_plan(self, plan: Ints) -> Ints:
        return np.union1d(self.kept, self.links[plan])


def region_around(graph: Multigraph, plan: Ints, usable: Mask, centre: int, nodes: int) -> Region:
    """Free the `usable` links of the plan at about so many nodes near the centre.

    Nodes between which the rest still gives enough paths become one, so little is left.
    """
    is_near = _ball(graph.size, np.concatenate([graph.edges, graph.links[plan]]), centre, nodes)
    is_freed = usable[plan] & is_near[graph.links[plan]].any(axis=1)
    kept, offered = plan[~is_freed], usable.copy()
    offered[kept] = False
    built = np.concatenate([graph.edges, graph.links[kept]])
    without_links = replace(graph, edges=built, links=graph.links[:0], costs=[])
    classes, class_of = np.unique(find_groups(without_links).of_node, return_inverse=True)
    links = np.flatnonzero(offered)
    links = links[are_parted(graph.links[links], class_of)]
    edges = class_of[built]
    contracted = Multigraph(
        len(classes),
        edges[edges[:, 0] != edges[:, 1]],
        class_of[graph.links[links]],
        graph.cost_array[links].tolist(),
        graph.connectivity,
    )
    return Region(contracted, links, np.flatnonzero(np.isin(links, plan)), kept)


def _ball(size: int, pairs: Ints, centre: int, nodes: int) -> Mask:
    first, second = np.ascontiguousarray(pairs.T)
    is_near = np.zeros(size, bool)
    is_near[centre], count = True, 1
    while count < nodes and (leaving := np.flatnonzero(is_near[first] != is_near[second])).size:
        beyond = np.where(is_near[first[leaving]], second[leaving], first[leaving])
        beyond = np.unique(beyond)[: nodes - count]
        is_near[beyond], count = True, count + len(beyond)
    return is_near
