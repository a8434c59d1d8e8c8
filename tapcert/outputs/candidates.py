"""The candidate links as a spreadsheet, for a planner to price and hand back."""

from tapcert.inputs.candidates.sources import every_pair
from tapcert.model.instance import Instance
from tapcert.outputs.plans import links_as_csv


def candidates_as_csv(instance: Instance, decimal_comma: bool = False) -> bytes:
    """A CSV that `--links` reads back as the same links, in the same order."""
    links = instance.links
    listed = every_pair(instance.nodes) if links == "all" else links
    return links_as_csv(instance, listed, decimal_comma)
