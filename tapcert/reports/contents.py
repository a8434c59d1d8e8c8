"""The network and the plan that a well-formed certificate holds, whether or not it is true."""

from collections.abc import Mapping
from typing import Any

from tapcert.inputs.graphs.instance_json import instance_from_json
from tapcert.model.instance import Instance, Link
from tapcert.verifier.records import Certificate
from tapcert.verifier.version2.records import Certificate as Certificate2


def instance_of(document: Mapping[str, Any]) -> Instance:
    # The verifier does not read the root, or the nodes of version 1, so they may be anything.
    nodes = document["instance"]["nodes"] if document["version"] > 1 else None
    return instance_from_json({**document["instance"], "root": None, "nodes": nodes})


def chosen_links(instance: Instance, certificate: Certificate | Certificate2) -> list[Link]:
    """Those that exist, which in a false certificate need not be all."""
    indices, pairs = certificate.chosen_links, certificate.chosen_pairs
    if isinstance(certificate, Certificate2):  # A link named twice must not lift a cut twice.
        indices = list(dict.fromkeys(indices))
        pairs = list({frozenset(pair): pair for pair in pairs}.values())
    if instance.links == "all":
        nodes = set(instance.nodes)
        return [Link(*pair) for pair in pairs if nodes.issuperset(pair)]
    return [instance.links[i] for i in indices if i < len(instance.links)]


def about(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """The author's own words. Nothing checks them, so each value may be anything."""
    words = document.get("about")
    return words if isinstance(words, dict) else {}
