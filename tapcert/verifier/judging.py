"""From a file to a verdict. Every check raises `CheckError`, so silence means that all held."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from .claim import check_claim
from .collector import collector_paused
from .instance_match import check_same_instance, count_unconfirmed_labels
from .network import Network
from .records import Certificate, Instance
from .syntax.grammar import parse_certificate, parse_instance_file, parse_version
from .syntax.reading import FileName, read_json
from .text import number_text
from .trace.checks import check_trace
from .verdict import CheckError, Verdict, reach_text, within

if TYPE_CHECKING:
    from .version2.records import Certificate as Certificate2


def verify_document(document: object, instance_path: FileName | None = None) -> Verdict:
    """Judge a certificate that is already a JSON value."""
    return _judge(lambda: parse_any_version(document), instance_path)


def verify_file(path: FileName, instance_path: FileName | None = None) -> Verdict:
    """Judge a certificate file, which must be about the instance file if one is named."""
    return _judge(lambda: parse_any_version(read_json(path)), instance_path)


def parse_any_version(document: object) -> "Certificate | Certificate2":
    if parse_version(document) == 1:
        return parse_certificate(document)
    from .version2 import grammar  # Only now, so that version 1 starts no slower.

    return grammar.parse_certificate(document)


@collector_paused()
def _judge(
    load: "Callable[[], Certificate | Certificate2]", instance_path: FileName | None
) -> Verdict:
    try:
        certificate = load()
        given = None
        if instance_path is not None:
            with within("instance file"):
                given = parse_instance_file(read_json(instance_path))
                check_same_instance(certificate.instance, given)
        if isinstance(certificate, Certificate):
            return _judge_version_1(certificate, given)
        return _judge_version_2(certificate, given)
    except CheckError as error:
        return Verdict(False, error.reason, error.code, error.exit_code)
    except (MemoryError, ValueError):  # The latter is Python's own limit on an integer's digits.
        return Verdict(False, "past the memory or the digits that Python allows", "exhausted", 2)


def _judge_version_1(certificate: Certificate, given: Instance | None) -> Verdict:
    # The claim is the same from any root, and the trace speaks of its own.
    trace = certificate.trace
    network = Network(certificate.instance, root=trace.root if trace else None)
    check_claim(network, certificate)
    if trace:
        check_trace(network, trace)
    verdict, unprotected = _accepted(certificate, given), len(network.uncoverable)
    reason, bridges = verdict.reason, len(network.edge_of) + unprotected
    if unprotected:
        reason += f"; partial, as no link covers {unprotected} of the bridges"
    return replace(verdict, reason=reason, bridges=bridges, unprotected=unprotected)


def _judge_version_2(certificate: "Certificate2", given: Instance | None) -> Verdict:
    from .version2 import claim

    reached, k = claim.check_claim(certificate), certificate.claim.connectivity
    verdict = replace(_accepted(certificate, given), version=2, connectivity=k, reached=reached)
    partial = "partial, as " if verdict.partial else ""
    return replace(verdict, reason=f"{verdict.reason}; {partial}{reach_text(verdict)}")


def _accepted(certificate: "Certificate | Certificate2", given: Instance | None) -> Verdict:
    cost, bound = certificate.claim.cost, certificate.claim.lower_bound
    status = "optimal" if cost == bound else "not proved optimal"
    return Verdict(
        True,
        f"cost {number_text(cost)}, lower bound {number_text(bound)}, {status}",
        cost=cost,
        lower_bound=bound,
        instance_checked=given is not None,
        unconfirmed_labels=count_unconfirmed_labels(certificate.instance, given) if given else 0,
    )
