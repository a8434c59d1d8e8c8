"""Checks a certificate from end to end."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import zip_longest
from types import SimpleNamespace as Record
from typing import Any

from .network import Network
from .proof.rules import check_proof
from .syntax.grammar import parse_certificate, parse_instance
from .syntax.reading import FileName, Verbatim, read_json
from .trace.checks import check_trace
from .verdict import CheckError, Verdict, require, shown, within


def verify_document(document: object) -> Verdict:
    """Judge a certificate that is already a JSON value."""
    return _judged(lambda: parse_certificate(document), None)


def verify_file(path: FileName, instance_path: FileName | None = None) -> Verdict:
    """Judge a certificate file, which must be about the instance file if one is named."""
    return _judged(lambda: parse_certificate(read_json(path)), instance_path)


def _judged(load: Callable[[], Record], instance_path: FileName | None) -> Verdict:
    try:
        certificate = load()
        if instance_path is not None:
            with within("instance file"):
                _same_instance(certificate.instance, parse_instance(read_json(instance_path)))
        return _check(certificate)
    except CheckError as error:
        return Verdict(False, error.reason, error.code, error.exit_code)
    except (MemoryError, ValueError):  # The latter is Python's own limit on an integer's digits.
        return Verdict(False, "past the memory or the digits that Python allows", "exhausted", 2)


def _check(certificate: Record) -> Verdict:
    claim, proof, trace = certificate.claim, certificate.proof, certificate.trace
    network = Network(certificate.instance, trace and trace.root)
    extra, missing = _differences(claim.uncoverable, network.uncoverable)
    require(not extra, "uncoverable-false", "{} repeat, or are not uncoverable bridges", extra)
    require(not missing, "uncoverable-omitted", "no link covers the unlisted bridges {}", missing)
    cost, bound = _cover_cost(network, certificate), Fraction(claim.lower_bound)
    require(cost == claim.cost, "cost", "the claimed cost is {}, the true {}", claim.cost, cost)
    require(bound <= proof.bound, "bound", "the proof is of {}, not of {}", proof.bound, bound)
    check_proof(network, proof)
    if trace:
        check_trace(network, trace)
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
        paths = network.paths_of(solution, tree)
        cost, distinct = Fraction(len(solution)), len(_unordered(solution))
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
    differences = _differences(own.edges, given.edges)
    require(not any(differences), "other-edges", "it lacks the edges {}, and adds {}", *differences)
    lists = [["all"] if side.links is None else side.links for side in (given, own)]
    for index, (a, b) in enumerate(zip_longest(*lists)):
        same = a == b or (type(a) is tuple and (a[1], a[0], a[2]) == b)
        require(same, "other-links", "link {} is {}, but the certificate has {}", index, a, b)


def _differences(first: list[Any], second: list[Any]) -> list[list[Verbatim]]:
    """What each of two lists of pairs has beyond the other."""
    a, b = _unordered(first), _unordered(second)
    return [list(map(Verbatim, a - b)), list(map(Verbatim, b - a))]


def _unordered(pairs: list[Any]) -> Counter[str]:
    return Counter("({}, {})".format(*sorted(map(ascii, pair))) for pair in pairs)
