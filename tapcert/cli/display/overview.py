"""What was read, so that a user can see whether it is the network that they meant."""

from collections.abc import Iterator
from typing import Any

from tapcert.api.task import Task
from tapcert.errors import counted, printable
from tapcert.model.instance import count_candidates, count_parallel_edges
from tapcert.model.provenance import COUNT_OF_LINKS, Provenance
from tapcert.outputs.certificate import provenance_as_json

_UNKNOWN = Provenance("unknown")


def overview_as_json(task: Task) -> dict[str, Any]:
    instance, components = task.instance, task.count_components()
    return {
        **provenance_as_json(instance.provenance or _UNKNOWN),
        "nodes": len(instance.nodes),
        "edges": len(instance.edges),
        "parallel_edges": count_parallel_edges(instance, components),
        "bridges": task.count_bridges(),
        **({"components": components} if task.connectivity else {}),
        "candidates": count_candidates(instance),
    }


def overview_lines(task: Task) -> Iterator[str]:
    """They end in an empty line, which sets the verdict apart."""
    read = overview_as_json(task)
    columns = (task.instance.provenance or _UNKNOWN).columns_text
    counts = [
        counted(read["nodes"], "node"),
        f"{counted(read['edges'], 'edge')} ({read['parallel_edges']:,} parallel)",
        counted(read["bridges"], "bridge"),
    ]
    if task.connectivity:
        counts.append(counted(read["components"], "component"))
    units = {None: "not stated", COUNT_OF_LINKS: "links, as each costs 1"}
    rows = {
        "format": read["format"] + f" ({columns})" * bool(columns),
        "network": ", ".join(counts),
        "candidates": f"{counted(read['candidates'], 'link')} from {', '.join(read['sources'])}",
        "cost unit": units.get(read["unit"], read["unit"]),
    }
    if task.connectivity:
        rows["target"] = f"connectivity {task.connectivity}, {_meaning(task.connectivity)}"
    yield from (printable(f"{title:13}{text}") for title, text in rows.items())
    yield ""


def _meaning(connectivity: int) -> str:
    if connectivity == 1:
        return "which joins all nodes"
    return f"which survives {counted(connectivity - 1, 'failure')} anywhere"
