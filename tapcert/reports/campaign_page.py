"""The page of a folder that `tapcert fuzz` or a failing test run wrote."""

import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from tapcert.api.solving import solve
from tapcert.errors import InputError, TapcertError, printable
from tapcert.fuzzing.campaign.summary import FILE_NAME, load_summary
from tapcert.fuzzing.documents import saved_instance
from tapcert.fuzzing.failures.failure_file import SUFFIX, Failure
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.finding import links_of
from tapcert.model.instance import Instance, Link
from tapcert.model.plans import cost_of
from tapcert.reports.contents import chosen_links, instance_of
from tapcert.reports.pictures.cuts import draw_cuts
from tapcert.reports.pictures.drawing import Drawing, Stroke, draw
from tapcert.reports.pictures.plots import ratio_histogram
from tapcert.reports.pictures.scene import Scene, graph_scene, network_scene
from tapcert.reports.rendering import render
from tapcert.reports.weak_cuts import weak_cuts_of
from tapcert.verifier import Verdict, verify_document
from tapcert.verifier.judging import parse_any_version
from tapcert.verifier.text import number_text
from tapcert.verifier.verdict import CheckError

_OPTIMUM_SECONDS = 5  # A shrunk instance takes far less.


@dataclass(frozen=True)
class FailureView:
    """A failure with two drawings: one of the solver's answer, and one of the best cover."""

    failure: Failure
    instance: str
    returned: str | None
    answer: Drawing | None
    answer_cost: Fraction | None
    best: Drawing | None
    best_verdict: Verdict | None


def campaign_page(title: str, folder: Path) -> str:
    summary, failures = load_summary(folder), load_failures(folder)
    if summary is None and not failures:
        raise InputError(
            f"{printable(str(folder))} holds no {FILE_NAME} and no *{SUFFIX}; "
            "name a folder that tapcert fuzz wrote, or one certificate"
        )
    worst = summary.worst_instance if summary else None
    return render(
        "campaign.html",
        title=title,
        summary=summary,
        outcome="failed" if failures or summary is None else summary.outcome,
        histogram=summary and summary.ratios and ratio_histogram(summary.ratios, summary.ratio),
        worst=summary and worst and _Picture.of(worst, summary.connectivity).drawn(None, ""),
        views=list(map(_view, failures)),
    )


def _view(failure: Failure) -> FailureView:
    instance, returned = failure.instance, _returned_links(failure)
    picture = _Picture.of(instance, failure.connectivity)
    best, verdict = _best_cover(failure) or (None, None)
    return FailureView(
        failure=failure,
        instance=json.dumps(saved_instance(instance, failure.connectivity)),
        returned=None if failure.returned is None else json.dumps(failure.returned),
        answer=picture.drawn(returned, "returned"),
        answer_cost=_answer_cost(failure.returned, returned or []),
        best=None if best is None else picture.drawn(best, "chosen"),
        best_verdict=verdict,
    )


def _best_cover(failure: Failure) -> tuple[list[Link], Verdict] | None:
    """Return the links of a certificate that verifies now, and is about this very instance."""
    document = failure.certificate or _solved(failure)
    if document is None or not (verdict := verify_document(document)) or verdict.partial:
        return None
    own = instance_of(document)
    if verdict.connectivity != (failure.connectivity or 2):
        return None
    if failure.connectivity and set(own.nodes) != set(failure.instance.nodes):
        return None
    if (own.edges, own.links) != (failure.instance.edges, failure.instance.links):
        return None
    return chosen_links(own, parse_any_version(document)), verdict


def _solved(failure: Failure) -> dict[str, Any] | None:
    """Only a failure of the ratio comes with a certificate."""
    if failure.solver is None:  # It is tapcert that fails on this instance.
        return None
    try:
        return solve(
            failure.instance, connectivity=failure.connectivity, time_limit=_OPTIMUM_SECONDS
        ).certificate
    except TapcertError:
        return None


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


def _answer_cost(answer: object, links: list[Link]) -> Fraction | None:
    """None unless the whole answer is offered links. One that is named twice is bought once."""
    whole = isinstance(answer, list) and len(answer) == len(links)
    return cost_of(list(set(links))) if whole and all(link.cost >= 0 for link in links) else None


@dataclass(frozen=True)
class _Picture:
    """An instance laid out once, so that two answers are drawn alike."""

    instance: Instance
    connectivity: int | None
    scene: Scene | None

    @classmethod
    def of(cls, instance: Instance, connectivity: int | None) -> "_Picture":
        lay_out = network_scene if connectivity is None else graph_scene
        try:
            return cls(instance, connectivity, lay_out(instance, links_of(instance)))
        except CheckError:  # An edited file may hold a disconnected network.
            return cls(instance, connectivity, None)

    def drawn(self, picked: list[Link] | None, style: str) -> Drawing | None:
        if self.scene is None or not self.instance.nodes:
            return None
        links, taken = links_of(self.instance), dict.fromkeys(picked or ())
        rest = self._strokes([link for link in links if link not in taken], "offered")
        if self.connectivity is None:
            cover = self._strokes(picked or [], style)
            return draw(self.scene, rest + cover, None if picked is None else cover)
        bought = [link for link in taken if link.cost >= 0]
        rest += self._strokes([link for link in taken if link.cost < 0], style)
        # With no answer to blame, only what all the links leave weak is marked.
        plan, first = (list(links), 0) if picked is None else (bought, len(rest))
        cuts = weak_cuts_of(self.instance, plan, self.connectivity)
        strokes = rest + self._strokes(bought, style)
        return draw_cuts(self.scene, self.instance, strokes, cuts, first)

    def _strokes(self, links: list[Link], style: str) -> list[Stroke]:
        priced = any(link.cost != 1 for link in links_of(self.instance))

        def stroke(link: Link) -> Stroke:
            if link.cost < 0:
                return Stroke(link.u, link.v, "invented", "never offered")
            cost = number_text(link.cost)
            return Stroke(link.u, link.v, style, f"cost {cost}", cost if priced else "")

        return list(map(stroke, links))
