"""The page of a certificate. Every figure on it comes from a fresh verification."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from tapcert.model.instance import Edge, Instance, Link, amended
from tapcert.model.plans import cost_of
from tapcert.reports.banners import banner_of, files_of, is_loose
from tapcert.reports.better_plan import KEY, BetterPlan, better_plan
from tapcert.reports.contents import about, chosen_links, instance_of
from tapcert.reports.pictures.drawing import Drawing, Stroke, draw
from tapcert.reports.pictures.scene import Scene, network_scene
from tapcert.reports.reading import reading_of
from tapcert.reports.rendering import render
from tapcert.reports.rewire_steps import rewire_steps
from tapcert.reports.wording import node_names, priced
from tapcert.verifier import Verdict, records
from tapcert.verifier.network import Network
from tapcert.verifier.syntax.grammar import parse_certificate

MAX_DRAWN_NODES = 200_000
MAX_LISTED = 10_000


class Bridges(NamedTuple):
    """A plan leaves the `exposed` ones open by its own fault, and no candidate covers `beyond`."""

    total: int
    exposed: list[Edge]
    beyond: list[Edge]


@dataclass(frozen=True)
class Pictures:
    """`bridge_at` gives each bridge's place in the data of a drawing."""

    plan: Drawing
    changes: Drawing | None
    bridge_at: dict[Edge, int]
    on_map: bool
    unplaced: int


def certificate_page(
    title: str, document: Mapping[str, Any], verdict: Verdict, own: Instance | None = None
) -> str:
    """The certificate must be well formed, but may be false. `verdict` has compared it to `own`."""
    banner, files = banner_of(verdict), files_of(verdict, given=own is not None)
    head = {"title": title, "verdict": verdict, "banner": banner, "files": files}
    if files == "mismatch":  # Its network is not the user's, and may not even be connected.
        return render("mismatch.html", **head)
    certificate, instance = parse_certificate(document), _as_shown(instance_of(document), own)
    chosen, read = chosen_links(instance, certificate), reading_of(instance, about(document), own)
    unit = read.unit.text if read.unit else None
    judged, drawn = banner != "invalid", len(instance.nodes) <= MAX_DRAWN_NODES
    better = better_plan(document, instance, chosen, safe=verdict.valid) if judged else None
    return render(
        "certificate.html",
        **head,
        loose=is_loose(verdict),
        read=read,
        unit=unit,
        names=node_names(instance),
        labelled=bool(instance.labels),
        own_places=bool(own and own.coordinates),
        own_labels=own is not None,
        chosen=chosen,
        cost=cost_of(chosen),
        bridges=_bridges(instance, chosen, certificate.claim.uncoverable if judged else []),
        better=better,
        false_offer=judged and better is None and KEY in about(document),
        pictures=drawn and _pictures(instance, chosen, better, unit),
        run=drawn and verdict and rewire_steps(instance, certificate, unit),
        limits={"nodes": MAX_DRAWN_NODES, "rows": MAX_LISTED},
    )


def _as_shown(instance: Instance, own: Instance | None) -> Instance:
    """Nothing proves labels or coordinates, so the user's own replace the certificate's."""
    if own is None:
        return instance
    places = own if own.coordinates else instance
    return amended(
        instance, labels=own.labels, coordinates=places.coordinates, geographic=places.geographic
    )


def _bridges(instance: Instance, chosen: list[Link], uncoverable: list[Edge]) -> Bridges:
    """The verifier checks the list `uncoverable` before it looks at the plan."""
    network = Network(records.Instance(instance.edges, [(u, v, 1) for u, v, _ in chosen]), None)
    left, excused = network.uncoverable, set(map(frozenset, uncoverable))
    return Bridges(
        total=len(network.edge_of) + len(left),
        exposed=[edge for edge in left if frozenset(edge) not in excused],
        beyond=[edge for edge in left if frozenset(edge) in excused],
    )


def _pictures(
    instance: Instance, chosen: list[Link], better: BetterPlan | None, unit: str | None
) -> Pictures:
    scene = network_scene(instance, chosen + (better.add if better else []))
    strokes, on_map = _strokes(chosen, "chosen", unit), scene.layout.shape == "map"
    return Pictures(
        plan=draw(scene, strokes, cover=strokes),
        changes=_changes(scene, better, unit) if better else None,
        bridge_at={bridge: place for place, bridge in enumerate(scene.bridges)},
        on_map=on_map,
        unplaced=on_map * sum(node not in instance.coordinates for node in instance.nodes),
    )


def _changes(scene: Scene, better: BetterPlan, unit: str | None) -> Drawing:
    """The links come in the order of the table's rows."""
    drop, add = (
        _strokes(better.drop, "drop", unit, "drop"),
        _strokes(better.add, "add", unit, "add"),
    )
    keep = _strokes(better.keep, "keep", unit)
    return draw(scene, drop + add + keep, cover=add + keep)


def _strokes(links: list[Link], style: str, unit: str | None, tag: str = "") -> list[Stroke]:
    return [Stroke(u, v, style, f"cost {priced(cost, unit)}", tag) for u, v, cost in links]
