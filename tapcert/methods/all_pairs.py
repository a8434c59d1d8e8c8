"""Every pair of nodes is a link of cost 1: pair the leaves, after Eswaran and Tarjan."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from tapcert.errors import LimitError
from tapcert.methods.answer import Answer
from tapcert.model.network import Network
from tapcert.model.tree import Tree, ints
from tapcert.proof.steps import Leaves, Proof

MAX_LISTED_LEAVES = 300

Pair = tuple[int, int]


def pair_leaves(network: Network) -> tuple[Network, Answer]:
    """Return a network that lists only the links of an optimal cover, and that cover.

    In preorder, the leaves below an edge are consecutive. We join each leaf to the one half-way
    round that order. Every proper run of consecutive leaves then has a link that leaves it, so
    every edge is covered. This takes linear time.
    """
    leaves = _leaves(network.problem.tree)
    half = len(leaves) // 2
    pairs = [(leaves[i], leaves[i + half]) for i in range(len(leaves) - half)]
    return _with_links(network, pairs), Answer(list(range(len(pairs))), leaves_proof(network))


def list_leaf_pairs(network: Network) -> Network:
    """List every pair of leaves. Any other link is a shadow of one of them."""
    leaves = _leaves(network.problem.tree)
    if len(leaves) > MAX_LISTED_LEAVES:
        raise LimitError(
            f"all pairs of {len(leaves)} leaves are too many to list (the limit is "
            f"{MAX_LISTED_LEAVES} leaves); `solve --method auto` needs no list and is optimal"
        )
    return _with_links(network, list(combinations(leaves, 2)))


def leaves_proof(network: Network) -> Proof:
    return Proof((len(_leaves(network.problem.tree)) + 1) // 2, [Leaves()])


def _leaves(tree: Tree) -> list[int]:
    root_is_leaf = tree.size > 1 and tree.ends[1] == tree.size
    return [0] * root_is_leaf + tree.leaves


def _with_links(network: Network, pairs: list[Pair]) -> Network:
    problem = replace(
        network.problem,
        first=ints([u for u, _ in pairs]),
        second=ints([v for _, v in pairs]),
        costs=[1] * len(pairs),
        link_ids=np.arange(len(pairs)),
    )
    return _off_the_bridge(replace(network, problem=problem))


def _off_the_bridge(network: Network) -> Network:
    """Avoid naming a link that is parallel to the bridge, if the network has only one.

    Where an end of the link is an end of the bridge, we name a neighbouring node in its place.
    """
    instance, problem = network.instance, network.problem
    if problem.tree.size != 2:
        return network
    bridge = instance.edges[problem.edge_ids[1]]
    node_ids = problem.node_ids.copy()
    for vertex in (0, 1):
        end = network.name(problem, vertex)
        if end in bridge:
            beside = (w for edge in instance.edges if end in edge for w in edge if w not in bridge)
            node_ids[vertex] = instance.nodes.index(next(beside, end))
    return replace(network, problem=replace(problem, node_ids=node_ids))
