"""The network and the plan that a well-formed certificate holds, whether or not it is true."""

from collections.abc import Mapping
from typing import Any

from tapcert.inputs.graphs.instance_json import instance_from_json
from tapcert.model.instance import Instance, Link
from tapcert.verifier.records import Certificate


def instance_of(document: Mapping[str, Any]) -> Instance:
    # The verifier does not read the root, so it may be anything.
    return instance_from_json({**document["instance"], "root": None})


def chosen_links(instance: Instance, certificate: Certificate) -> list[Link]:
    """Those that exist, which in a false certificate need not be all."""
    if instance.links == "all":
        nodes = set(instance.nodes)
        return [Link(*pair) for pair in certificate.chosen_pairs if nodes.issuperset(pair)]
    return [instance.links[i] for i in certificate.chosen_links if i < len(instance.links)]


def about(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """The author's own words. Nothing checks them, so each value may be anything."""
    words = document.get("about")
    return words if isinstance(words, dict) else {}
