"""NetworkX's augmentation routine, as a solver under test.

tapcert fuzz --solver examples.networkx_adapter:augment --weighted --ratio 2
"""

import networkx as nx


def augment(tree, links):
    """`tree` is a `networkx.Graph`, and `links` a list of `(u, v, cost)`."""
    return list(nx.k_edge_augmentation(tree, 2, avail=links))
