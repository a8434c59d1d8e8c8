"""Checks a certificate from end to end."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import zip_longest
from types import SimpleNamespace as Record
from typing import Any

from .network import Network
from .parsing import parse_certificate, parse_instance
from .proof import check_proof
from .reading import FileName, read_json
from .trace import check_trace
from .verdict import CheckError, FormatError, Verdict, require, shown


def verify_document(document: object) -> Verdict:
    """Judge a certificate that is already a JSON value."""
    return _judged(lambda: _check(parse_certificate(document)))


def verify_file(path: FileName, instance_path: FileName | None = None) -> Verdict:
    """Judge a certificate file, which must be about the instance file if one is named."""
    return verify_against(path, instance_path)


def verify_against(path: FileName, instance: FileName | Record | None) -> Verdict:
    def check() -> Verdict:
        certificate = parse_certificate(read_json(path))
        if instance is not None:
            given = (
                instance if isinstance(instance, Record) else parse_instance(read_json(instance))
            )
            _same_instance(certificate.instance, given)
        return _check(certificate)

    return _judged(check)


def _judged(check: Callable[[], Verdict]) -> Verdict:
    try:
        return check()
    except CheckError as error:
        return error.verdict()
    except (OSError, MemoryError, ValueError) as error:
        return FormatError("unreadable", "cannot be read: {}", str(error) or "no memory").verdict()


def _check(certificate: Record) -> Verdict:
    claim, proof, trace = certificate.claim, certificate.proof, certificate.trace
    network = Network(certificate.instance, trace and trace.root)
    extra, missing = _differences(claim.uncoverable, network.uncoverable)
    require(not extra, "uncoverable-false", "{} repeat, or are not uncoverable bridges", extra)
    require(not missing, "uncoverable-omitted", "no link covers the unlisted bridges {}", missing)
    cost, bound = _cover_cost(network, certificate), Fraction(claim.lower_bound)
    require(cost == claim.cost, "cost", "the claimed cost is {}, the true {}", claim.cost, cost)
    require(
        bound <= proof.bound, "bound", "the claimed bound is {}, the proof's {}", bound, proof.bound
    )
    check_proof(network, proof)
    if trace:
        check_trace(network, trace, cost)
    status = "optimal" if cost == bound else "not proved optimal"
    reason = f"cost {shown(cost)}, lower bound {shown(bound)}, {status}"
    if network.uncoverable:
        reason += f"; partial, as no link covers {len(network.uncoverable)} of the bridges"
    return Verdict(True, reason, cost=cost, lower_bound=bound)


def _cover_cost(network: Network, certificate: Record) -> Fraction:
    solution, tree = certificate.solution, network.tree
    if network.every_pair:
        loops = [pair for pair in solution if pair[0] == pair[1]]
        require(not loops, "solution-loop", "the solution joins a node to itself: {}", loops)
        paths = [tree.path(network.vertex(u), network.vertex(v)) for u, v in solution]
        cost, distinct = Fraction(len(solution)), len(set(map(frozenset, solution)))
    else:
        last = max(solution, default=-1)
        require(last < len(network.costs), "solution-range", "there is no link {}", last)
        paths = [network.paths[link] for link in solution if link in network.paths]
        cost = Fraction(sum(network.costs[link] for link in solution), network.denominator)
        distinct = len(set(solution))
    require(distinct == len(solution), "solution-repeat", "the solution has a link twice")
    loads, edges = tree.loads(paths), certificate.instance.edges
    missed = [edges[bridge] for bridge, edge in network.edge_of.items() if not loads[edge]]
    require(not missed, "uncovered", "the solution leaves the bridges {} uncovered", missed)
    return cost


def _same_instance(own: Record, given: Record) -> None:
    """Edges may come in any order. Links may not, as the solution goes by their indices."""
    wording = "edges {} are only in the certificate, and {} only in the instance file"
    differences = _differences(own.edges, given.edges)
    require(not any(differences), "other-edges", wording, *differences)
    lists = [["all"] if side.links is None else side.links for side in (own, given)]
    for index, (a, b) in enumerate(zip_longest(*lists)):
        same = a == b or (type(a) is tuple and (a[1], a[0], a[2]) == b)
        wording = "link {} is {} in the certificate, but {} in the instance file"
        require(same, "other-links", wording, index, a, b)


def _differences(*sides: Iterable[Any]) -> list[list[tuple[Any, ...]]]:
    """What each of two lists of unordered pairs has beyond the other."""
    first, second = (Counter(tuple(sorted(pair, key=repr)) for pair in side) for side in sides)
    return [list(first - second), list(second - first)]
