"""The page of a certificate. Every figure on it comes from a fresh verification."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from tapcert.inputs.graphs.instance_json import instance_from_json
from tapcert.model.instance import Instance, Link, amended
from tapcert.reports.pictures.drawing import Drawing, Stroke, draw
from tapcert.reports.pictures.scene import Scene, network_scene
from tapcert.reports.rendering import render
from tapcert.reports.rewire_steps import rewire_steps
from tapcert.reports.wording import node_names, number, rounded_up
from tapcert.verifier import Verdict
from tapcert.verifier.records import Certificate
from tapcert.verifier.syntax.grammar import parse_certificate

MAX_DRAWN_NODES = 200_000
MAX_LISTED = 10_000


class Row(NamedTuple):
    first: str
    second: str
    cost: str = ""


@dataclass(frozen=True)
class Picture:
    drawing: Drawing
    on_map: bool
    unplaced: int
    bridges: int
    exposed: list[Row]


def certificate_page(
    title: str, document: Mapping[str, Any], verdict: Verdict, own: Instance | None = None
) -> str:
    """The certificate must be well formed, but may be false. `own` is from the user's files."""
    certificate = parse_certificate(document)
    instance = instance_of(document)
    if own is not None and own.labels:
        instance = amended(instance, labels=own.labels)
    chosen, names = chosen_links(instance, certificate), node_names(instance)
    drawn = len(instance.nodes) <= MAX_DRAWN_NODES
    about = document.get("about")
    return render(
        "certificate.html",
        title=title,
        verdict=verdict,
        gap=_gap(verdict),
        instance=instance,
        method=about.get("method") if isinstance(about, dict) else None,
        uncoverable=len(certificate.claim.uncoverable),
        chosen=len(chosen),
        rows=[Row(names[u], names[v], number(cost)) for u, v, cost in chosen[:MAX_LISTED]],
        picture=drawn and _picture(instance, network_scene(instance, chosen), chosen),
        run=drawn and verdict and rewire_steps(instance, certificate),
        limits={"nodes": MAX_DRAWN_NODES, "rows": MAX_LISTED},
    )


def instance_of(document: Mapping[str, Any]) -> Instance:
    # The verifier does not read the root, so it may be anything.
    return instance_from_json({**document["instance"], "root": None})


def chosen_links(instance: Instance, certificate: Certificate) -> list[Link]:
    """Those that exist, which in a false certificate need not be all."""
    if instance.links == "all":
        nodes = set(instance.nodes)
        return [Link(*pair) for pair in certificate.chosen_pairs if nodes.issuperset(pair)]
    return [instance.links[i] for i in certificate.chosen_links if i < len(instance.links)]


def _picture(instance: Instance, scene: Scene, chosen: list[Link]) -> Picture:
    strokes = [Stroke(u, v, "chosen", f"cost {number(cost)}") for u, v, cost in chosen]
    on_map = scene.layout.shape == "map"
    return Picture(
        drawing=draw(scene, strokes, cover=strokes),
        on_map=on_map,
        unplaced=on_map * sum(node not in instance.coordinates for node in instance.nodes),
        bridges=len(scene.bridges),
        exposed=[Row(scene.names[u], scene.names[v]) for u, v in scene.exposed(chosen)],
    )


def _gap(verdict: Verdict) -> str | None:
    cost, bound = verdict.cost, verdict.lower_bound
    if cost is None or bound is None or (bound <= 0 and cost != bound):
        return None
    return rounded_up(100 * (cost / bound - 1) if bound else Fraction(0)) + "%"
