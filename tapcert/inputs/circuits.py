"""One line of a grid may carry several circuits, which `--circuits` counts as parallel edges."""

import re

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.headings import is_circuits_heading, named_heading
from tapcert.model.limits import MAX_EDGES, at_most

_COUNT = re.compile(r"0*([1-9][0-9]{0,17})(?:[.,]0{1,2})?")


def circuit_counts(graph: GraphFile, keys: list[str], hints: Hints) -> list[int] | None:
    """How many edges each entry stands for, or None where each stands for one."""
    if hints.circuits is None:
        likely = list(filter(is_circuits_heading, keys))
        # Beside a count of circuits, a grid's `cables` are their conductors.
        for key in [key for key in likely if key != "cables"] or likely:
            _note_uncounted(graph, key, hints)
        return None
    key = named_heading(keys, hints.circuits, "--circuits")
    graph.columns["circuits"] = (key,)
    counts = []
    for position, attributes in enumerate(graph.edge_attributes):
        written = str(attributes.get(key, ""))
        if not (count := _COUNT.fullmatch(written)):
            raise InputError(
                f"{graph.where(position)}: --circuits needs a whole number of 1 or more "
                f"under {shown(key)}, not {shown(written) if written else 'an empty value'}"
            )
        counts.append(int(count[1]))
    at_most(MAX_EDGES, sum(counts), "edges")
    return counts


def _note_uncounted(graph: GraphFile, key: str, hints: Hints) -> None:
    for position, attributes in enumerate(graph.edge_attributes):
        written = str(attributes.get(key, ""))
        if (count := _COUNT.fullmatch(written)) and count[1] != "1":
            hints.note(
                f"{graph.where(position)}: counted as one edge, though {shown(key)} is {written}; "
                f"pass --circuits {key if key.isidentifier() else shown(key)} "
                "if each circuit fails on its own"
            )
            return
