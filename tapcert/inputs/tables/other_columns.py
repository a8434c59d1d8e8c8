"""Reads the columns beside the ends: the costs of links, and what counts an edge."""

import re

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_amount, with_decimal_points
from tapcert.inputs.graph_file import Attributes, GraphFile, Hints, listed
from tapcert.inputs.headings import (
    UNIT_COSTS,
    cost_heading,
    is_circuits_heading,
    named_heading,
    speaks_of_direction,
    stated_way,
)
from tapcert.inputs.tables.layout import Layout
from tapcert.inputs.tables.rows import Table

# NetworkX's `write_edgelist` ends each line with a dictionary: {'weight': np.float64(2.5)}.
_DICTIONARY_ITEM = re.compile(r"""(['"])([^'"]{1,200})\1:\s*(?:[\w.]{1,20}\()?['"]?([^,'")}]*)""")


def add_costs(graph: GraphFile, table: Table, layout: Layout, hints: Hints) -> None:
    if _has_dictionaries(table, layout):
        graph.edge_attributes = _dictionaries(table, layout)
        return
    find_column = _headed_cost_column if layout.header else _bare_cost_column
    if (column := find_column(table, layout, hints)) is not None:
        table.check_cells([column], graph.lines, hints.note)
        rows = layout.rows(table)
        written = [(line, cells[column] if column < len(cells) else "") for line, cells in rows]
        costs = with_decimal_points(written, hints.decimal, table.delimiter)
        graph.edge_attributes = [{hints.cost or "cost": cost} for cost in costs]
        graph.columns["cost"] = (layout.name(column),)


def counting_attributes(
    table: Table, layout: Layout, lines: list[int], hints: Hints
) -> list[Attributes]:
    """Only what bears on how many edges a row stands for: its direction and its circuits."""
    if _has_dictionaries(table, layout):
        keys = _DICTIONARY_ITEM.findall(" ".join(" ".join(cells) for _, cells in table.top))
        bears = any(speaks_of_direction(key) or is_circuits_heading(key) for _, key, _ in keys)
        return _dictionaries(table, layout) if bears or hints.circuits else []
    first = table.top[layout.start][1] if layout.start < len(table.top) else []
    kept = {
        name: column
        for column, name in enumerate(layout.header)
        if column not in layout.ends
        and (
            speaks_of_direction(name)
            or is_circuits_heading(name)
            or stated_way(name, "".join(first[column:][:1]))
        )
    }
    if hints.circuits is not None:
        if layout.header:
            name = named_heading(layout.header, hints.circuits, "--circuits")
            kept[name] = layout.header.index(name)
        else:
            name = hints.circuits
            kept[name] = _position("--circuits", name, layout)
        table.check_cells([kept[name]], lines, hints.note)
    shared: dict[tuple[str, ...], Attributes] = {}  # Few rows differ in these columns.
    attributes = []
    for _, cells in layout.rows(table) if kept else ():
        values = tuple([cells[column] if column < len(cells) else "" for column in kept.values()])
        if values not in shared:
            shared[values] = dict(zip(kept, values, strict=True))
        attributes.append(shared[values])
    return attributes


def _has_dictionaries(table: Table, layout: Layout) -> bool:
    return not layout.header and any(cells[2:] and cells[2][:1] == "{" for _, cells in table.top)


def _dictionaries(table: Table, layout: Layout) -> list[Attributes]:
    return [
        {key: value for _, key, value in _DICTIONARY_ITEM.findall(" ".join(cells[2:]))}
        for _, cells in layout.rows(table)
    ]


def _position(option: str, given: str, layout: Layout) -> int:
    if not re.fullmatch("[1-9][0-9]{0,4}", given) or int(given) - 1 in layout.ends:
        raise InputError(
            f"{option} {shown(given)} names a column, but there is no header; "
            "give the position of a column beside the nodes, counting from 1"
        )
    return int(given) - 1


def _bare_cost_column(table: Table, layout: Layout, hints: Hints) -> int | None:
    if hints.cost not in (None, UNIT_COSTS):
        return _position("--cost", hints.cost, layout)
    if hints.links_ends and hints.cost == UNIT_COSTS:
        return None
    if max(layout.ends) > 1:
        raise InputError(
            f"which column holds the cost? Give its position, as in --cost {max(layout.ends) + 2}, "
            f"or pass --cost {UNIT_COSTS} for a cost of 1 each"
        )
    priced = False
    for line, cells in layout.rows(table):
        if len(cells) > 3:
            raise InputError(
                f"line {line}: which of {listed(cells[2:])} is the cost? Add a header such "
                "as source,target,cost, and put quotes round a cell that holds the separator"
            )
        priced = priced or len(cells) == 3
    return 2 if priced and hints.cost is None else None


def _headed_cost_column(table: Table, layout: Layout, hints: Hints) -> int | None:
    others = [column for column in range(len(layout.header)) if column not in layout.ends]
    headings = [layout.header[column] for column in others]
    numeric = (
        layout.header[column]
        for _, cells in layout.rows(table)
        for column, cell in enumerate(cells)
        if column not in layout.ends and (cell[:1].isdigit() or is_amount(cell))
    )
    heading = cost_heading(headings, hints, numeric)
    return None if heading is None else others[headings.index(heading)]
