"""Connectivity 1, which a minimum spanning forest settles."""

import numpy as np

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.flows.graph import spanning_forest
from tapcert.model.components import components
from tapcert.model.multigraph import Multigraph
from tapcert.proof.connectivity import SpanningProof


def connect(graph: Multigraph) -> Augmentation:
    component = components(graph.size, graph.edges[:, 0], graph.edges[:, 1])
    if graph.every_pair:
        leaders = np.unique(component)
        pairs = np.column_stack([leaders[:-1], leaders[1:]])
        return Augmentation(pairs, SpanningProof(len(pairs)))
    by_cost = np.argsort(graph.cost_array, kind="stable")
    plan = np.sort(by_cost[spanning_forest(graph.size, component[graph.links[by_cost]])])
    return Augmentation(plan, SpanningProof(graph.cost(plan)))
