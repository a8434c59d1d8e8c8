"""Places the nodes of a table of edges at the ends of its lines, as a GIS exports them in WKT."""

import re

from tapcert.inputs.graph_file import Attributes, GraphFile
from tapcert.inputs.tables.rows import Table
from tapcert.model.instance import Node

_LINE = re.compile(r"(SRID=[0-9]+;)? ?LINESTRING ?Z?M? ?\(([^,()]+),(?:.*,)?([^,()]+)\)", re.I)
_TOP_ROWS = 20


def nodes_on_lines(table: Table, graph: GraphFile) -> dict[Node, Attributes]:
    """A node lies where all its lines meet, whichever way each was drawn, or else nowhere."""
    found = _geometry_column(table, graph)
    if found is None:
        return {}
    column, heading, system = found
    edges = dict(zip(graph.lines, graph.edges, strict=True))
    spots: dict[Node, list[str]] = {}
    drawn = []
    for line, cells in table.rows(0):
        if line in edges and column < len(cells) and (wkt := _LINE.fullmatch(cells[column])):
            (u, v), start, end = edges[line], wkt[2].strip(), wkt[3].strip()
            drawn.append((u, v))
            for node, own in ((u, [start, end]), (v, [end, start])):
                spots[node] = [spot for spot in spots.get(node, own) if spot in own]
    for u, v in drawn:  # A node with one neighbour has the end that the neighbour leaves.
        for node, other in ((u, v), (v, u)):
            if len(spots[node]) == 2 and spots[other] == spots[node][:1]:
                del spots[node][0]
    return {node: {heading: f"{system}POINT({own[0]})"} for node, own in spots.items() if own}


def _geometry_column(table: Table, graph: GraphFile) -> tuple[int, str, str] | None:
    """Its position, its heading, and the reference system that its first line states."""
    first = graph.lines[0] if graph.lines else 0
    header = next((cells for line, cells in reversed(table.top) if line < first), [])
    for _, cells in table.top[:_TOP_ROWS]:
        for column, cell in enumerate(cells[: len(header)]):
            if cell.endswith(")") and (wkt := _LINE.fullmatch(cell)):
                # OSMnx's tables drop the system. Projected ones are far too large for degrees.
                unstated = "SRID=4326;" if "osmid" in header else ""
                return column, header[column], wkt[1] or unstated
    return None
