"""`auto` for any connectivity: chooses the algorithm that suits the instance."""

from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.reach import Groups
from tapcert.connectivity.spanning import connect
from tapcert.methods.answer import Options
from tapcert.model.multigraph import Multigraph


def run(graph: Multigraph, groups: Groups, options: Options) -> Augmentation:
    if graph.connectivity == 1:
        return connect(graph)
    if graph.every_pair:
        from tapcert.connectivity.all_pairs.solving import pair_nodes

        return pair_nodes(graph, groups, options)
    from tapcert.connectivity.cutting.search import search

    return search(graph, groups, options)
