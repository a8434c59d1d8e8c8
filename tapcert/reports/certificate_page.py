"""The page of a certificate. Every figure on it comes from a fresh verification."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from tapcert.model.instance import Edge, Instance, Link, amended
from tapcert.model.plans import cost_of
from tapcert.reports.banners import banner_of, files_of, is_loose
from tapcert.reports.better_plan import KEY, better_plan
from tapcert.reports.contents import about, chosen_links, instance_of
from tapcert.reports.plan_pictures import bridge_pictures, cut_pictures
from tapcert.reports.reading import reading_of
from tapcert.reports.rendering import render
from tapcert.reports.rewire_steps import rewire_steps
from tapcert.reports.weak_cuts import MAX_CUTS, weak_cuts_of
from tapcert.reports.wording import node_names
from tapcert.verifier import Verdict, records
from tapcert.verifier.judging import parse_any_version
from tapcert.verifier.network import Network

MAX_DRAWN_NODES = 200_000
MAX_LISTED = 10_000


class Bridges(NamedTuple):
    """A plan leaves the `exposed` ones open by its own fault, and no candidate covers `beyond`."""

    total: int
    exposed: list[Edge]
    beyond: list[Edge]


def certificate_page(
    title: str, document: Mapping[str, Any], verdict: Verdict, own: Instance | None = None
) -> str:
    """The certificate must be well formed, but may be false. `verdict` has compared it to `own`."""
    banner, files = banner_of(verdict), files_of(verdict, given=own is not None)
    certificate = parse_any_version(document)
    head = {
        "title": title,
        "verdict": verdict,
        "files": files,
        "version_1": document["version"] == 1,
    }
    if files == "mismatch":  # Its network is not the user's, and may not even be connected.
        return render("mismatch.html", **head, banner=banner)
    instance = _as_shown(instance_of(document), own)
    chosen, read = chosen_links(instance, certificate), reading_of(instance, about(document), own)
    cuts = None
    if not isinstance(certificate, records.Certificate):
        cuts = weak_cuts_of(instance, chosen, certificate.claim.connectivity)
        banner = banner_of(verdict, exposed=bool(cuts.exposed))
    unit = read.unit.text if read.unit else None
    judged, drawn = banner != "invalid", len(instance.nodes) <= MAX_DRAWN_NODES
    better = better_plan(document, instance, chosen, safe=verdict.valid) if judged else None
    shared = {
        **head,
        "banner": banner,
        "loose": is_loose(verdict),
        "read": read,
        "unit": unit,
        "names": node_names(instance),
        "labelled": bool(instance.labels),
        "own_places": bool(own and own.coordinates),
        "own_labels": own is not None,
        "chosen": chosen,
        "cost": cost_of(chosen),
        "better": better,
        "false_offer": judged and better is None and KEY in about(document),
        "run": drawn and verdict and rewire_steps(instance, certificate, unit),
        "limits": {"nodes": MAX_DRAWN_NODES, "rows": MAX_LISTED, "cuts": MAX_CUTS},
    }
    if isinstance(certificate, records.Certificate):
        bridges = _bridges(instance, chosen, certificate.claim.uncoverable if judged else [])
        pictures = drawn and bridge_pictures(instance, chosen, better, unit)
        return render("certificate.html", **shared, bridges=bridges, pictures=pictures)
    pictures = drawn and cuts is not None and cut_pictures(instance, chosen, cuts, better, unit)
    return render("connectivity.html", **shared, cuts=cuts, edges=instance.edges, pictures=pictures)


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
