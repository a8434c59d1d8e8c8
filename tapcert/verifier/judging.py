"""From a file to a verdict. Every check raises `CheckError`, so silence means that all held."""

from collections.abc import Callable

from .claim import check_claim
from .collector import collector_paused
from .instance_match import check_same_instance, count_unconfirmed_labels
from .network import Network
from .records import Certificate, Instance
from .syntax.grammar import parse_certificate, parse_instance
from .syntax.reading import FileName, read_json
from .text import number_text
from .trace.checks import check_trace
from .verdict import CheckError, Verdict, within


def verify_document(document: object, instance_path: FileName | None = None) -> Verdict:
    """Judge a certificate that is already a JSON value."""
    return _judge(lambda: parse_certificate(document), instance_path)


def verify_file(path: FileName, instance_path: FileName | None = None) -> Verdict:
    """Judge a certificate file, which must be about the instance file if one is named."""
    return _judge(lambda: parse_certificate(read_json(path)), instance_path)


@collector_paused()
def _judge(load: Callable[[], Certificate], instance_path: FileName | None) -> Verdict:
    try:
        certificate = load()
        given = None
        if instance_path is not None:
            with within("instance file"):
                given = parse_instance(read_json(instance_path))
                check_same_instance(certificate.instance, given)
        # The claim is the same from any root, and the trace speaks of its own.
        trace = certificate.trace
        network = Network(certificate.instance, root=trace.root if trace else None)
        check_claim(network, certificate)
        if trace:
            check_trace(network, trace)
        return _accepted(certificate, network, given)
    except CheckError as error:
        return Verdict(False, error.reason, error.code, error.exit_code)
    except (MemoryError, ValueError):  # The latter is Python's own limit on an integer's digits.
        return Verdict(False, "past the memory or the digits that Python allows", "exhausted", 2)


def _accepted(certificate: Certificate, network: Network, given: Instance | None) -> Verdict:
    claim = certificate.claim
    cost, bound, unprotected = claim.cost, claim.lower_bound, len(network.uncoverable)
    status = "optimal" if cost == bound else "not proved optimal"
    reason = f"cost {number_text(cost)}, lower bound {number_text(bound)}, {status}"
    if unprotected:
        reason += f"; partial, as no link covers {unprotected} of the bridges"
    return Verdict(
        True,
        reason,
        cost=cost,
        lower_bound=bound,
        bridges=len(network.edge_of) + unprotected,
        unprotected=unprotected,
        instance_checked=given is not None,
        unconfirmed_labels=count_unconfirmed_labels(certificate.instance, given) if given else 0,
    )
