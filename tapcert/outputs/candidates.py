"""The candidate links as a spreadsheet, for a planner to price and hand back."""

from tapcert.inputs.candidates.sources import every_pair
from tapcert.model.instance import Instance
from tapcert.outputs.plans import links_as_csv


def candidates_as_csv(instance: Instance) -> bytes:
    """A CSV that `--links` reads back as the same links, in the same order."""
    links = instance.links
    return links_as_csv(instance, every_pair(instance.nodes) if links == "all" else links)
