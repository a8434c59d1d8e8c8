"""The page of a folder that `tapcert fuzz` or a failing test run wrote."""

import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from tapcert.errors import InputError, printable
from tapcert.fuzzing.campaign.summary import FILE_NAME, load_summary
from tapcert.fuzzing.failures.failure_file import SUFFIX, Failure
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.finding import links_of
from tapcert.model.instance import Instance, Link
from tapcert.outputs.certificate import instance_as_json
from tapcert.reports.certificate_page import chosen_links, instance_of
from tapcert.reports.pictures.drawing import Drawing, Stroke, draw
from tapcert.reports.pictures.plots import ratio_histogram
from tapcert.reports.pictures.scene import network_scene
from tapcert.reports.rendering import render
from tapcert.reports.wording import number
from tapcert.verifier import verify_document
from tapcert.verifier.syntax.grammar import parse_certificate
from tapcert.verifier.verdict import CheckError


@dataclass(frozen=True)
class FailureView:
    """A failure with two drawings: one of the solver's answer, and one of a cheaper cover."""

    failure: Failure
    instance: str
    returned: str | None
    answer: Drawing | None
    cheaper: Drawing | None
    cheaper_cost: Fraction | None


def campaign_page(title: str, folder: Path) -> str:
    summary, failures = load_summary(folder), load_failures(folder)
    if summary is None and not failures:
        raise InputError(
            f"{printable(str(folder))} holds no {FILE_NAME} and no *{SUFFIX}; "
            "name a folder that tapcert fuzz wrote, or one certificate"
        )
    return render(
        "campaign.html",
        title=title,
        summary=summary,
        histogram=summary and summary.ratios and ratio_histogram(summary.ratios, summary.ratio),
        worst=summary and summary.worst_instance and _drawn(summary.worst_instance, None, ""),
        views=list(map(_view, failures)),
    )


def _view(failure: Failure) -> FailureView:
    cheaper = _cheaper_cover(failure)
    return FailureView(
        failure=failure,
        instance=json.dumps(instance_as_json(failure.instance)),
        returned=None if failure.returned is None else json.dumps(failure.returned),
        answer=_drawn(failure.instance, _returned_links(failure), "returned"),
        cheaper=None if cheaper is None else _drawn(failure.instance, cheaper, "chosen"),
        cheaper_cost=None if cheaper is None else Fraction(sum(link.cost for link in cheaper)),
    )


def _cheaper_cover(failure: Failure) -> list[Link] | None:
    """Return the certificate's links, if it verifies now and is about this very instance."""
    if failure.certificate is None or not verify_document(failure.certificate):
        return None
    own = instance_of(failure.certificate)
    if (own.edges, own.links) != (failure.instance.edges, failure.instance.links):
        return None
    return chosen_links(own, parse_certificate(failure.certificate))


def _returned_links(failure: Failure) -> list[Link] | None:
    """Read the answer, which may be any JSON value. A pair never offered gets the cost -1."""
    if not isinstance(failure.returned, list):
        return None
    nodes = set(failure.instance.nodes)
    dearest_first = sorted(links_of(failure.instance), key=lambda link: -link.cost)
    offered = {frozenset(link[:2]): link for link in dearest_first}
    pairs = [pair[:2] for pair in failure.returned if isinstance(pair, list) and len(pair) > 1]
    known = [pair for pair in pairs if all(type(v) in (int, str) and v in nodes for v in pair)]
    return [offered.get(frozenset((u, v)), Link(u, v, -1)) for u, v in known]


def _drawn(instance: Instance, picked: list[Link] | None, style: str) -> Drawing | None:
    try:
        scene = network_scene(instance, links_of(instance))
    except CheckError:  # An edited file may hold a disconnected network.
        return None
    priced = any(link.cost != 1 for link in links_of(instance))

    def stroke(link: Link, style: str) -> Stroke:
        if link.cost < 0:
            return Stroke(link.u, link.v, "invented", "never offered")
        cost = number(link.cost)
        return Stroke(link.u, link.v, style, f"cost {cost}", cost if priced else "")

    taken = set(picked or ())
    rest = [stroke(link, "offered") for link in links_of(instance) if link not in taken]
    cover = [stroke(link, style) for link in picked or ()]
    return draw(scene, rest + cover, None if picked is None else cover)
