"""Reads a table of nodes: an id on each row, with a label, coordinates or anything else."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_number, with_decimal_points
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.headings import (
    end_columns,
    is_coordinate_heading,
    is_degrees_heading,
    is_label_heading,
    is_row_number_heading,
    is_total,
    is_unit,
    node_id_columns,
    same,
)
from tapcert.inputs.names import Names, integer_or_text
from tapcert.inputs.nodes.degrees import as_decimal
from tapcert.inputs.tables.node_cells import network_nodes
from tapcert.inputs.tables.rows import Row, Table, check_width
from tapcert.model.limits import MAX_NODES, at_most

_TITLE_ROWS = 20


def read_node_table(table: Table, hints: Hints, network: Names | None = None) -> GraphFile:
    """`network` settles which of several columns holds the ids that the edges use."""
    header, start = _find_header(table, hints)
    rows = list(islice(table.rows(start), MAX_NODES + 1))
    at_most(MAX_NODES, len(rows), "nodes")
    for line, cells in rows:
        check_width(table, line, cells, len(header))
    rows = [(line, (cells + [""] * len(header))[: len(header)]) for line, cells in rows]
    if not rows:
        raise InputError("the file has no nodes")
    key = _id_column(header, rows, network)
    rows = _without_margins(rows, key, hints, network)
    places = [column for column, name in enumerate(header) if _is_place(name, hints)]
    table.check_cells([key, *places], [line for line, _ in rows], hints.note)
    _settle_decimals(header, rows, key, places, table, hints)
    _note_unreadable(header, rows, places, hints)
    first_lines = {cells[key]: line for line, cells in reversed(rows)}
    if "" in first_lines:
        raise InputError(f"line {first_lines['']}: there is no id under {shown(header[key])}")
    table.check_names(first_lines, first_lines.__getitem__)
    ids = network_nodes(first_lines, first_lines.__getitem__, hints)
    # OSMnx's tables drop the system. Projected ones are far too large for degrees.
    unprojected = {"osmid", "street_count"} <= set(header)
    graph = GraphFile(columns={"id": (header[key],)}, crs="EPSG:4326" if unprojected else None)
    kept = [column for column, name in enumerate(header) if name and column != key]
    for line, cells in rows:
        attributes = {header[column]: cells[column] for column in kept if cells[column]}
        if graph.nodes.get(ids[cells[key]]) != attributes:
            graph.declare(ids[cells[key]], attributes, f"line {line}")
    return graph


def _find_header(table: Table, hints: Hints) -> tuple[list[str], int]:
    """The headings, and the position of the first node's row."""
    top = table.top[:_TITLE_ROWS]
    for position, (line, cells) in enumerate(top):
        if len(cells) < 2 or any(map(is_number, cells)):
            continue
        places = sum(_is_place(cell, hints) for cell in cells)
        if end_columns(tuple(cells)) and places < 2:
            raise InputError(
                f"line {line}: {listed(cells)} heads a table of edges, not of nodes"
                + "; name the sheet of nodes as FILE#SHEET" * (not table.text)
            )
        titled = position + 1 < len(top) and len(top[position + 1][1]) > len(cells) + 1
        if places or (node_id_columns(cells) and not titled):
            for above, title in top[:position]:
                hints.note(f"line {above}: skipped {shown(' '.join(title))} as a title")
            _check_distinct(line, cells, hints)
            return cells, position + 1
    if node_id_columns(commented := table.header_in_comment(0)):
        return commented, 0
    raise InputError("a table of nodes needs a header, such as id,label,lon,lat or id,x,y")


def _check_distinct(line: int, header: list[str], hints: Hints) -> None:
    places = [name.casefold() for name in header if _is_place(name, hints)]
    if len(set(places)) < len(places):
        raise InputError(f"line {line}: the coordinates {listed(places)} repeat a heading")


def _is_place(heading: str, hints: Hints) -> bool:
    named = hints.lonlat or hints.xy
    return any(same(heading, x) for x in named) if named else is_coordinate_heading(heading)


def _id_column(header: list[str], rows: list[Row], network: Names | None) -> int:
    """The column that holds most of the network's ids, and of those the best headed."""
    headed = node_id_columns(header)
    others = [
        column
        for column, name in enumerate(header)
        if column not in headed and not is_coordinate_heading(name)
        if not headed or (network and not is_label_heading(name) and _is_unique(rows, column))
    ]
    ranked = headed if 0 in headed.values() else dict.fromkeys(others, math.inf) | headed
    if network is not None and ranked:
        known = {i: sum(map(network.has_id, {_id(row[i]) for _, row in rows})) for i in ranked}
        ranked = {i: rank for i, rank in ranked.items() if known[i] == max(known.values())}
    best = [column for column, rank in ranked.items() if rank == min(ranked.values())]
    # Row numbers fit any network whose nodes are numbered, so they outrank nothing.
    if network and best and is_row_number_heading(header[best[0]]) and known[best[0]]:
        best = sorted(ranked, key=ranked.__getitem__)
    if not best or any(_id(row[best[0]]) != _id(row[i]) for i in best[1:] for _, row in rows):
        raise InputError(
            f"which of {listed([header[column] for column in best] or header)} holds the ids "
            "that the edges use? Name that column node_id"
        )
    return best[0]


def _is_unique(rows: list[Row], column: int) -> bool:
    return len({cells[column] for _, cells in rows}) == len(rows)


def _id(cell: str) -> str:
    return str(integer_or_text(cell.removesuffix(".0").removesuffix(",0")))


def _without_margins(rows: list[Row], key: int, hints: Hints, network: Names | None) -> list[Row]:
    def is_node(cell: str) -> bool:
        return network is not None and network.knows(cell)

    line, cells = rows[0]
    units = [cell for cell in cells if cell]
    if len(rows) > 1 and all(map(is_unit, units)) and len(units) > 1 and not is_node(cells[key]):
        hints.note(f"line {line}: skipped {listed(units)} as a row of units")
        rows = rows[1:]
    line, cells = rows[-1]
    word = next(filter(None, cells), "")
    could_be_node = is_node(word) if network else cells[key] and all(cells)
    if len(rows) > 1 and is_total(word) and cells[key] in (word, "") and not could_be_node:
        hints.note(f"line {line}: skipped {shown(word)} as a row of totals")
        rows = rows[:-1]
    return rows


def _note_unreadable(header: list[str], rows: list[Row], places: list[int], hints: Hints) -> None:
    """A heading such as `lat_lon` has two numbers to a cell, and so no single one."""
    for column in places:
        filled = [(line, cells[column]) for line, cells in rows if cells[column]]
        faulty = [(line, x) for line, x in filled if not is_number(x) and as_decimal(x) == x]
        if 0 < len(faulty) < len(filled):
            line, cell = faulty[0]
            hints.note(
                f"line {line}: {shown(cell)} under {shown(header[column])} is no number, "
                "so the node has no coordinates"
            )


def _settle_decimals(
    header: list[str], rows: list[Row], key: int, places: list[int], table: Table, hints: Hints
) -> None:
    """Only a coordinate is worth a refusal; another column in doubt stays as it is written."""

    def respell(columns: Sequence[int], style: str | None) -> None:
        spots = [(line, row, i) for line, row in rows for i in columns if is_number(row[i])]
        written = [(line, row[i]) for line, row, i in spots]
        numbers = with_decimal_points(written, style, table.delimiter)
        for (_, row, i), number in zip(spots, numbers, strict=True):
            row[i] = number

    style: str | None = hints.decimal
    degrees = [i for i in places if hints.lonlat or is_degrees_heading(header[i])]
    if style is None and degrees:  # Degrees never reach a thousand, so their mark groups nothing.
        commas = any("," in row[i] and is_number(row[i]) for _, row in rows for i in degrees)
        style = "comma" if commas else "point"
    respell(places, style)
    for column, name in enumerate(header):
        other = column != key and column not in places and not is_label_heading(name)
        if other and any("," in row[column] for _, row in rows):
            with suppress(InputError):
                respell([column], style)
