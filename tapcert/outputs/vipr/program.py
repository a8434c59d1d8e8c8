"""The covering program of a certificate of version 1, with every row written out."""

import math
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from tapcert.outputs.vipr.syntax import Number, check_size
from tapcert.verifier.network import Network
from tapcert.verifier.records import Certificate, Combine, Proof
from tapcert.verifier.tree import Path

if TYPE_CHECKING:
    from tapcert.verifier.version2.records import CutsProof


class Constraint(NamedTuple):
    """At least `side` of the `links` are chosen."""

    name: str
    links: list[int]
    side: int


class Program(NamedTuple):
    """Variables go by their place in `names`, which for listed links is the link's index."""

    names: list[str]
    costs: list[Number]
    constraints: dict[int, Constraint]  # By the index under which the proof cites each.
    scope: list[int]  # The variables of which the proof speaks. The others are in no constraint.
    solution: list[int]
    proof: "Proof | CutsProof"


def covering_program(certificate: Certificate) -> Program:
    network = Network(certificate.instance, None)
    return (_every_pair if network.every_pair else _listed)(network, certificate)


def _listed(network: Network, certificate: Certificate) -> Program:
    costs = [cost for _, _, cost in certificate.instance.links or []]
    names = [f"link{index}" for index in range(len(costs))]
    covering = _covering(network, {link: network.paths[link] for link in network.useful})
    return Program(
        names, costs, covering, network.useful, certificate.chosen_links, certificate.proof
    )


def _every_pair(network: Network, certificate: Certificate) -> Program:
    """The solution's pairs come first. Then one pair stands for all between the same two blocks."""
    tree, chosen = network.tree, network.paths_between(certificate.chosen_pairs)
    below = (end - v for v, end in enumerate(tree.subtree_end))
    terms = sum(size * (tree.size - size) for size in below)
    check_size(terms, f"it lists all {math.comb(tree.size, 2):,} pairs with the bridges of each")
    paths = [*chosen, *(tree.path(u, v) for u, v in combinations(range(tree.size), 2))]
    names = [f"pair{index}" for index in range(len(paths))]
    covering = _covering(network, dict(enumerate(paths)))
    proof = half_of_each_leaf(network, certificate.proof.bound)
    useful = [index for index, (u, v, _) in enumerate(paths) if u != v]
    return Program(names, [1] * len(paths), covering, useful, list(range(len(chosen))), proof)


def half_of_each_leaf(network: Network, bound: Fraction) -> Proof:
    parents, leaves = network.tree.parents, set(network.tree.leaves())
    bridges = [
        (bridge, 1)
        for bridge, edge in network.edge_of.items()
        for end in (edge, parents[edge])
        if end in leaves
    ]
    return Proof(bound, rows=[], steps=[Combine(Fraction(1, 2), bridges, rows=[])])


def _covering(network: Network, paths: dict[int, Path]) -> dict[int, Constraint]:
    tree = network.tree
    check_size(sum(tree.loads(paths.values())), "it lists every bridge that each link covers")
    through: list[list[int]] = [[] for _ in range(tree.size)]
    for link, (*ends, apex) in paths.items():
        for v in ends:
            while v != apex:
                through[v].append(link)
                v = tree.parents[v]
    return {
        bridge: Constraint(f"bridge{bridge}", through[edge], 1)
        for bridge, edge in sorted(network.edge_of.items())
    }
