"""Reads METIS graphs: a header, then one line of neighbours for each node from 1."""

import re
from collections import Counter

from tapcert.errors import InputError, LimitError, shown
from tapcert.inputs.graph_file import GraphFile
from tapcert.model.limits import (
    MAX_EDGES,
    MAX_FILE_VALUES,
    MAX_LINES,
    MAX_NAME_DIGITS,
    MAX_NODES,
    at_most,
)

_HEADER = re.compile(r"(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,9}))?)?", re.A)
_CONTENT = re.compile(r"^[^\S\n]*+([^%#\s].*)", re.M)

Arc = tuple[int, int, str]


def read_metis(text: str) -> GraphFile:
    first = _CONTENT.search(text)
    header = first and _HEADER.fullmatch(first[1].strip())
    if not first or not header:
        found = shown(first[1]) if first else "nothing"
        raise InputError(f"expected a METIS header such as `5 4`, but found {found}")
    size, edges = int(header[1]), int(header[2])
    at_most(MAX_NODES, size, "nodes")
    at_most(MAX_EDGES, edges, "edges or links")
    at_most(MAX_FILE_VALUES, text.count(" ") + text.count("\t"), "values")
    at_most(MAX_LINES, text.count("\n"), "lines")
    has_size, has_weights, weighted = (flag == "1" for flag in (header[3] or "").zfill(3))
    # METIS reads a count of 0 node weights, like a missing one, as 1.
    skipped = has_size + has_weights * (int(header[4] or 0) or 1)

    rows = _rows(text, text.count("\n", 0, first.end()) + 1, size)
    arcs: Counter[Arc] = Counter()
    for node, (line, row) in enumerate(rows, 1):
        cells = row.split()[skipped:]
        if weighted and len(cells) % 2:
            raise InputError(f"line {line}: each neighbour needs a weight")
        for position in range(0, len(cells), 1 + weighted):
            weight = cells[position + 1] if weighted else "1"
            arcs[node, _neighbour(cells[position], size, line), weight] += 1
    graph = _matched(arcs, [line for line, _ in rows])
    graph.nodes = dict.fromkeys(range(1, size + 1), {})  # noqa: RUF024
    # Writers disagree on how to count a loop, and a loop changes no answer.
    plain = sum(u != v for u, v in graph.edges)
    if not plain <= edges <= len(graph.edges):
        raise InputError(f"the header promises {edges} edges, but the file lists {plain}")
    return graph


def _rows(text: str, header_line: int, size: int) -> list[tuple[int, str]]:
    """A blank line is a node without neighbours, unless the other lines are enough."""
    lines = enumerate(map(str.strip, text.split("\n")[header_line:]), header_line + 1)
    rows = [(line, row) for line, row in lines if not row.startswith(("%", "#"))]
    filled = [(line, row) for line, row in rows if row]
    if len(filled) == size:
        return filled
    if len(rows) < size or any(row for _, row in rows[size:]):
        raise InputError(f"the header promises {size} nodes, but {len(filled)} lines follow")
    return rows[:size]


def _neighbour(cell: str, size: int, line: int) -> int:
    if len(cell) > MAX_NAME_DIGITS:
        raise LimitError(f"line {line}: {shown(cell)} has over {MAX_NAME_DIGITS} digits")
    if not (cell.isascii() and cell.isdigit() and 1 <= int(cell) <= size):
        raise InputError(f"line {line}: {shown(cell)} is not a node from 1 to {size}")
    return int(cell)


def _matched(arcs: Counter[Arc], lines: list[int]) -> GraphFile:
    """Each edge is listed from both of its ends."""
    graph = GraphFile()
    for (u, v, weight), copies in arcs.items():
        if arcs[v, u, weight] < copies:
            raise InputError(
                f"line {lines[u - 1]}: node {u} lists {v}, "
                f"but line {lines[v - 1]} does not list {u} in the same way"
            )
        if u <= v:
            graph.edges += [(u, v)] * copies
            graph.edge_attributes += [{"weight": weight}] * copies
            graph.lines += [lines[u - 1]] * copies
    return graph
