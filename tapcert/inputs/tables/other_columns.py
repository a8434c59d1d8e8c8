"""Reads the columns beside the ends: the costs of links, and what counts an edge."""

import re

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_amount, with_decimal_points
from tapcert.inputs.graph_file import UNIT_COSTS, Attributes, GraphFile, Hints, listed
from tapcert.inputs.headings import (
    bears_on_direction,
    cost_heading,
    is_circuits_heading,
    is_unit_heading,
    named_heading,
    note_mixed_status,
    speaks_of_direction,
)
from tapcert.inputs.plans.marks import may_mark
from tapcert.inputs.tables.layout import Layout
from tapcert.inputs.tables.rows import Table, cell_at

# NetworkX's `write_edgelist` ends each line with a dictionary: {'weight': np.float64(2.5)}.
_DICTIONARY_ITEM = re.compile(r"""(['"])([^'"]{1,200})\1:\s*(?:[\w.]{1,20}\()?['"]?([^,'")}]*)""")


def add_costs(graph: GraphFile, table: Table, layout: Layout, hints: Hints) -> None:
    if _has_dictionaries(table, layout):
        graph.edge_attributes = _dictionaries(table, layout)
        return
    find_column = _headed_cost_column if layout.header else _bare_cost_column
    if (column := find_column(table, layout, hints)) is not None:
        table.check_cells([column], graph.lines, hints.note)
        if hints.cost is None:
            _check_one_unit(table, layout, column)
        if table.delimiter == "," and column + 1 < len(layout.header):
            _check_unsplit(table, layout, column)
        rows = layout.rows(table)
        written = [(line, cell_at(cells, column)) for line, cells in rows]
        costs = with_decimal_points(written, hints.decimal, table.delimiter)
        graph.edge_attributes = [{hints.cost or "cost": cost} for cost in costs]
        graph.columns["cost"] = (layout.name(column),)


def marks(table: Table, layout: Layout) -> list[Attributes]:
    """The columns that may say which rows of a plan are chosen."""
    top = [cells for _, cells in table.top[layout.start :]]
    kept = {
        name: column
        for column, name in enumerate(layout.header)
        if column not in layout.ends and may_mark(name, (cell_at(cells, column) for cells in top))
    }
    rows = layout.rows(table) if kept else ()
    return [{name: cell_at(cells, column) for name, column in kept.items()} for _, cells in rows]


def note_states(table: Table, layout: Layout, hints: Hints) -> None:
    for column, heading in enumerate(layout.header):
        states = (cell_at(cells, column) for _, cells in layout.rows(table))
        note_mixed_status(heading, states, hints, table.text)


def counting_attributes(
    table: Table, layout: Layout, lines: list[int], hints: Hints
) -> list[Attributes]:
    """Only what bears on how many edges a row stands for: its direction and its circuits."""
    if _has_dictionaries(table, layout):
        keys = _DICTIONARY_ITEM.findall(" ".join(" ".join(cells) for _, cells in table.top))
        bears = any(speaks_of_direction(key) or is_circuits_heading(key) for _, key, _ in keys)
        return _dictionaries(table, layout) if bears or hints.circuits else []
    top = [cells for _, cells in table.top[layout.start :]]
    kept = {
        name: column
        for column, name in enumerate(layout.header)
        if column not in layout.ends
        and (
            is_circuits_heading(name)
            or bears_on_direction(name, (cell_at(cells, column) for cells in top))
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
        values = tuple([cell_at(cells, column) for column in kept.values()])
        if values not in shared:
            shared[values] = dict(zip(kept, values, strict=True))
        attributes.append(shared[values])
    return attributes


def _check_unsplit(table: Table, layout: Layout, cost: int) -> None:
    """`1,200` without quotes spills into the next column, and an empty last cell hides that."""
    commas = len(layout.header) - 1
    if all(table.count_commas(line) > commas for line, _ in table.top[layout.start :]):
        return
    for line, cells in layout.rows(table):
        spilt = cell_at(cells, cost).isdecimal() and cell_at(cells, cost + 1)[:1].isdecimal()
        if spilt and table.count_commas(line) > commas:
            raise InputError(
                f"line {line}: the cost could be {shown(cells[cost])} or "
                f"{shown(','.join(cells[cost : cost + 2]))}, as the row has a comma more than the "
                "header; put quotes round the cost, or delete the last comma"
            )


def _check_one_unit(table: Table, layout: Layout, cost: int) -> None:
    for column, heading in enumerate(layout.header):
        if is_unit_heading(heading):
            written = (cell_at(cells, column).casefold() for _, cells in layout.rows(table))
            units = [unit for unit in dict.fromkeys(written) if unit and not is_amount(unit)]
            if len(units) > 1:
                raise InputError(
                    f"{shown(heading)} has the values {listed(units)}, so the costs under "
                    f"{shown(layout.name(cost))} may not add up; convert them to one unit, "
                    "or name the column with --cost to add them as they stand"
                )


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
                if hints.cost is None
                else f"line {line}: which two of {listed(cells)} are the nodes? Add a header "
                "such as source,target, or name their columns, as in --links-ends 1,2"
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
