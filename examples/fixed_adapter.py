"""The adapter of `networkx_adapter.py`, around a routine that keeps the factor of 2.

tapcert fuzz --solver examples.fixed_adapter:augment --weighted --ratio 2
"""

from examples import up_link_solver


def augment(tree, links):
    return up_link_solver.augment(list(tree.edges), links)
