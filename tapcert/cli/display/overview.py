"""What was read, so that a user can see whether it is the network that they meant."""

from collections.abc import Iterator
from typing import Any

from tapcert.errors import printable
from tapcert.model.instance import Instance
from tapcert.model.network import Network
from tapcert.model.provenance import COUNT_OF_LINKS, Provenance
from tapcert.outputs.certificate import provenance_as_json


def overview_as_json(network: Network) -> dict[str, Any]:
    instance = network.instance
    nodes = len(instance.nodes)
    every_pair = nodes * (nodes - 1) // 2
    return {
        **provenance_as_json(instance.provenance or Provenance("unknown")),
        "nodes": nodes,
        "edges": len(instance.edges),
        "parallel_edges": _parallel_edges(instance),
        "bridges": len(network.problem.tree.edges) + len(network.uncoverable),
        "candidates": every_pair if instance.links == "all" else len(instance.links),
    }


def overview_lines(network: Network) -> Iterator[str]:
    """They end in an empty line, which sets the verdict apart."""
    read = overview_as_json(network)
    columns = "; ".join(f"{role}: {', '.join(names)}" for role, names in read["columns"].items())
    counts = [
        counted(read["nodes"], "node"),
        f"{counted(read['edges'], 'edge')} ({read['parallel_edges']:,} parallel)",
        counted(read["bridges"], "bridge"),
    ]
    units = {None: "not stated", COUNT_OF_LINKS: "links, as each costs 1"}
    rows = {
        "format": read["format"] + f" ({columns})" * bool(columns),
        "network": ", ".join(counts),
        "candidates": f"{counted(read['candidates'], 'link')} from {', '.join(read['sources'])}",
        "cost unit": units.get(read["unit"], read["unit"]),
    }
    yield from (printable(f"{title:13}{text}") for title, text in rows.items())
    yield ""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _parallel_edges(instance: Instance) -> int:
    """The edges beyond the first between their two ends."""
    if len(instance.edges) < len(instance.nodes):  # The network is connected, so it is a tree.
        return 0
    return len(instance.edges) - len(set(map(frozenset, instance.edges)))
