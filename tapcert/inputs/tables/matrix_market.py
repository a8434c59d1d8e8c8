"""A sparse Matrix Market file is a list of edges below a line of sizes."""

import re

from tapcert.errors import InputError
from tapcert.inputs.graph_file import GraphFile
from tapcert.inputs.tables.matrices import is_zero
from tapcert.inputs.tables.rows import Table
from tapcert.model.limits import MAX_NODES, at_most

_MATRIX_MARKET = "%%matrixmarket"


def matrix_market_kind(table: Table) -> list[str]:
    """The words of a Matrix Market file's first line, which says how it lists its entries."""
    first = table.comments.get(1, "").casefold()
    if not first.startswith(_MATRIX_MARKET):
        return []
    if "coordinate" not in first or not table.top:
        raise InputError(
            "a dense Matrix Market file is an adjacency matrix, which is not read; "
            "save it as a sparse matrix, or list one edge a line"
        )
    return first.split()


def complete_matrix_market(graph: GraphFile, table: Table) -> None:
    """Hold the entries to the line of sizes above them, which also counts nodes without edges."""
    line, sizes = table.top[0]
    if len(sizes) != 3 or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
        raise InputError(f"line {line}: Matrix Market needs the rows, columns and entries here")
    rows, columns, entries = map(int, sizes)
    if rows != columns or entries != len(graph.edges):
        raise InputError(
            f"line {line}: this Matrix Market file is no whole adjacency matrix: it declares "
            f"{rows} rows, {columns} columns and {entries} entries, and lists {len(graph.edges)}"
        )
    at_most(MAX_NODES, rows, "nodes")
    graph.nodes = {node: {} for node in range(1, rows + 1)}
    graph.check_declared()
    graph.direction = "directed" if "general" in matrix_market_kind(table) else "undirected"


def refuse_stored_zeros(table: Table) -> None:
    for line, cells in table.rows(1):
        if cells[2:] and cells[0] != cells[1] and all(map(is_zero, cells[2:])):
            raise InputError(
                f"line {line}: a zero in this Matrix Market file may be an edge or none; "
                "delete the entry, or give it another value"
            )
