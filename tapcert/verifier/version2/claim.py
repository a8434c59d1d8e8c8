"""The five checks of "The claim" in `docs/certificate-format-2.md`."""

from collections.abc import Sequence
from fractions import Fraction

from ..claim import check_chosen_links, check_chosen_pairs, check_cost, check_lower_bound
from ..records import Node
from ..verdict import CheckError, require
from .connectivity import Connections
from .graph import Edge, Graph
from .records import Certificate, Partial
from .rules import check_proof, pairs_apart
from .sets import SetTree


class WeakCutError(CheckError):
    """Too few edges and chosen links leave `nodes`."""

    def __init__(self, nodes: list[Node], k: int) -> None:
        message = "fewer than {} edges and chosen links leave the nodes {}"
        super().__init__("weak-cut", message, k, nodes)
        self.nodes = nodes


def check_claim(certificate: Certificate) -> int | None:
    """Return the connectivity that the plan reaches, if it is partial."""
    graph, claim = Graph(certificate.instance), certificate.claim
    chosen, cost = check_solution(graph, certificate)  # 1
    reached = check_plan(graph, certificate, chosen)  # 2
    check_cost(claim.cost, cost)  # 3
    check_lower_bound(claim.lower_bound, certificate.proof.bound)  # 4
    check_proof(graph, certificate)  # 5
    return reached


def check_solution(graph: Graph, certificate: Certificate) -> tuple[list[Edge], Fraction]:
    """Return the ends of the chosen links, and their cost."""
    if graph.every_pair:
        pairs = graph.pairs(certificate.chosen_pairs)
        return pairs, check_chosen_pairs(certificate.chosen_pairs)
    cost = check_chosen_links(certificate.chosen_links, graph.costs, graph.denominator)
    return [graph.links[link] for link in certificate.chosen_links], cost


def check_plan(graph: Graph, certificate: Certificate, chosen: list[Edge]) -> int | None:
    k, partial = certificate.claim.connectivity, certificate.claim.partial
    if partial is None:
        _check_connectivity(graph, chosen, [range(graph.size)], k)
        return None
    reached = _check_weakest_cut(graph, partial, k)
    _check_connectivity(graph, chosen, [range(graph.size)], reached)
    _check_links_left_out(graph, partial, chosen)
    _check_connectivity(graph, chosen, list(map(graph.numbers, partial.groups)), k)
    return reached


def _check_connectivity(
    graph: Graph, chosen: list[Edge], groups: Sequence[Sequence[int]], k: int
) -> None:
    """At least k edges and chosen links cross every cut that splits one of the disjoint groups."""
    if k and (cut := Connections(graph.size, graph.edges + chosen, k).weak_cut(groups)):
        raise WeakCutError([graph.names[v] for v in cut], k)


def _check_weakest_cut(graph: Graph, partial: Partial, k: int) -> int:
    """Return d(W) + a(W), which no set of links can pass."""
    sets = SetTree.of_disjoint(graph, [partial.weakest_cut], "weakest-cut")
    require(sets.is_cut(1), "weakest-cut", "the weakest cut must hold some nodes, and not all")
    most = sets.d[1] + sets.a[1]
    require(most < k, "weakest-cut", "the links can lift the weakest cut to {}", most)
    return most


def _check_links_left_out(graph: Graph, partial: Partial, chosen: list[Edge]) -> None:
    """The chosen links are distinct, so all that leave a group are chosen if as many are."""
    group_of = graph.owners(partial.groups, "group-overlap")

    def count_leaving(pairs: list[Edge]) -> int:
        return sum(
            u != v and (u not in group_of or group_of[u] != group_of.get(v)) for u, v in pairs
        )

    if graph.every_pair:
        needed = pairs_apart(graph.size, list(map(len, partial.groups)))
    else:
        needed = count_leaving(graph.links)
    missing = needed - count_leaving(chosen)
    require(not missing, "link-left-out", "{} link(s) within no group are not chosen", missing)
