"""The five checks of "The claim" in `docs/certificate-format.md`."""

from fractions import Fraction

from .network import Network
from .pairs import beyond, unordered
from .proof.rules import check_proof
from .records import Certificate, Claim, Pair
from .tree import Paths
from .verdict import require


def check_claim(network: Network, certificate: Certificate) -> None:
    claim, proof = certificate.claim, certificate.proof
    _check_uncoverable(network, claim)  # 1
    if network.every_pair:
        paths = network.paths_between(certificate.chosen_pairs)
        cost = check_chosen_pairs(certificate.chosen_pairs)
    else:
        cost = check_chosen_links(certificate.chosen_links, network.costs, network.denominator)
        paths = network.paths.at(certificate.chosen_links)
    _check_cover(network, paths)  # 2
    check_cost(claim.cost, cost)  # 3
    check_lower_bound(claim.lower_bound, proof.bound)  # 4
    check_proof(network, proof)  # 5


def _check_uncoverable(network: Network, claim: Claim) -> None:
    listed, true = unordered(claim.uncoverable), unordered(network.uncoverable)
    extra, missing = beyond(listed, true), beyond(true, listed)
    require(not extra, "uncoverable-false", "{} repeat, or are not uncoverable bridges", extra)
    require(not missing, "uncoverable-omitted", "no link covers the unlisted bridges {}", missing)


def check_chosen_links(links: list[int], costs: list[int], denominator: int) -> Fraction:
    """Return the cost of a solution that names listed links by their indices."""
    last = max(links, default=-1)
    require(last < len(costs), "solution-range", "there is no link {}", last)
    require(len(set(links)) == len(links), "solution-repeat", "the solution has a link twice")
    return Fraction(sum(costs[link] for link in links), denominator)


def check_chosen_pairs(pairs: list[Pair]) -> Fraction:
    """The same where every pair of distinct nodes is a link of cost 1."""
    loops = [(u, v) for u, v in pairs if u == v]
    require(not loops, "solution-loop", "the solution joins a node to itself: {}", loops)
    require(len(unordered(pairs)) == len(pairs), "solution-repeat", "the solution has a link twice")
    return Fraction(len(pairs))


def _check_cover(network: Network, paths: Paths) -> None:
    loads = network.tree.loads(paths)
    missed = [network.edges[bridge] for bridge, edge in network.edge_of.items() if not loads[edge]]
    require(not missed, "uncovered", "the solution leaves the bridges {} uncovered", missed)


def check_cost(claimed: Fraction, cost: Fraction) -> None:
    require(cost == claimed, "cost", "the claimed cost is {}, the true {}", claimed, cost)


def check_lower_bound(claimed: Fraction, proved: Fraction) -> None:
    require(claimed <= proved, "bound", "the proof is of {}, not of {}", proved, claimed)
