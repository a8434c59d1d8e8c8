"""The five checks of "The claim" in `docs/certificate-format.md`."""

from fractions import Fraction

from .network import Network
from .pairs import beyond, unordered
from .proof.rules import check_proof
from .records import Certificate, Claim, Pair, Proof
from .tree import Paths
from .verdict import require


def check_claim(network: Network, certificate: Certificate) -> None:
    claim, proof = certificate.claim, certificate.proof
    _check_uncoverable(network, claim)  # 1
    if network.every_pair:
        paths, cost = _chosen_pairs(network, certificate.chosen_pairs)
    else:
        paths, cost = _chosen_links(network, certificate.chosen_links)
    _check_cover(network, paths)  # 2
    _check_cost(claim, cost)  # 3
    _check_lower_bound(claim, proof)  # 4
    check_proof(network, proof)  # 5


def _check_uncoverable(network: Network, claim: Claim) -> None:
    listed, true = unordered(claim.uncoverable), unordered(network.uncoverable)
    extra, missing = beyond(listed, true), beyond(true, listed)
    require(not extra, "uncoverable-false", "{} repeat, or are not uncoverable bridges", extra)
    require(not missing, "uncoverable-omitted", "no link covers the unlisted bridges {}", missing)


def _chosen_links(network: Network, links: list[int]) -> tuple[Paths, Fraction]:
    """The paths and the cost of a solution that names listed links by their indices."""
    last = max(links, default=-1)
    require(last < len(network.costs), "solution-range", "there is no link {}", last)
    require(len(set(links)) == len(links), "solution-repeat", "the solution has a link twice")
    paths = network.paths.at(links)
    return paths, Fraction(sum(network.costs[link] for link in links), network.denominator)


def _chosen_pairs(network: Network, pairs: list[Pair]) -> tuple[Paths, Fraction]:
    """The same where every pair of distinct nodes is a link of cost 1."""
    loops = [(u, v) for u, v in pairs if u == v]
    require(not loops, "solution-loop", "the solution joins a node to itself: {}", loops)
    paths = network.paths_between(pairs)
    require(len(unordered(pairs)) == len(pairs), "solution-repeat", "the solution has a link twice")
    return paths, Fraction(len(pairs))


def _check_cover(network: Network, paths: Paths) -> None:
    loads = network.tree.loads(paths)
    missed = [network.edges[bridge] for bridge, edge in network.edge_of.items() if not loads[edge]]
    require(not missed, "uncovered", "the solution leaves the bridges {} uncovered", missed)


def _check_cost(claim: Claim, cost: Fraction) -> None:
    require(cost == claim.cost, "cost", "the claimed cost is {}, the true {}", claim.cost, cost)


def _check_lower_bound(claim: Claim, proof: Proof) -> None:
    claimed, proved = claim.lower_bound, proof.bound
    require(claimed <= proved, "bound", "the proof is of {}, not of {}", proved, claimed)
