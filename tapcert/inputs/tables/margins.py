"""Finds the units, totals and footnotes that people put above and below a table's edges."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from tapcert.errors import InputError, shown
from tapcert.inputs.decimals import is_amount, is_number, with_decimal_points
from tapcert.inputs.graph_file import Hints, listed
from tapcert.inputs.headings import is_footnote, is_total, is_unit
from tapcert.inputs.names import Names
from tapcert.inputs.tables.layout import Layout
from tapcert.inputs.tables.rows import Row, Table

_MOST_TOTALS = 3
_MOST_NOTES = 5


def without_margins(table: Table, layout: Layout, hints: Hints, network: Names | None) -> Layout:
    for without in (_without_units, _without_footnotes, _without_totals):
        layout = without(table, layout, hints, network)
    return layout


def _without_units(table: Table, layout: Layout, hints: Hints, network: Names | None) -> Layout:
    if not layout.header or len(table.top) < layout.start + 2:
        return layout
    line, cells = table.top[layout.start]
    ends = _ends(cells, layout)
    others = [cell for column, cell in enumerate(cells) if cell and column not in layout.ends]
    if any(map(is_amount, cells)) or (any(ends) and not any(map(is_unit, others + ends))):
        return layout
    below = replace(layout, start=layout.start + 1)
    unnamed = all(not end or (is_unit(end) and not end.isalpha()) for end in ends)
    if not unnamed and not any(map(is_unit, others)):
        return layout
    if any(ends) and any(map(_knower(table, below, network), filter(None, ends))):
        return layout
    hints.note(f"line {line}: skipped {listed([x for x in cells if x])} as a row of units")
    return below


def _without_footnotes(table: Table, layout: Layout, hints: Hints, network: Names | None) -> Layout:
    """Sentences below an empty row. A lone name may be a node that has lost its neighbour."""
    if not any(map(is_footnote, table.last_rows(1))):
        return layout
    rows = list(layout.rows(table))
    count = max((i for i, (_, cells) in enumerate(rows, 1) if not is_footnote(cells)), default=0)
    if not 0 < count < len(rows) or rows[count][0] == rows[count - 1][0] + 1:
        return layout
    above = replace(layout, stop=layout.start + count)
    if any(map(_knower(table, above, network), (cells[0] for _, cells in rows[count:]))):
        return layout
    for line, cells in rows[count:][:_MOST_NOTES]:
        hints.note(f"line {line}: skipped {shown(cells[0])} as a footnote")
    return above


def _without_totals(table: Table, layout: Layout, hints: Hints, network: Names | None) -> Layout:
    last = table.last_rows(_MOST_TOTALS)
    may_sum = last and (any(map(is_total, last[-1][:3])) or not any(_ends(last[-1], layout)))
    if not may_sum and layout.stop is None:
        return layout
    count = sum(1 for _ in layout.rows(table))
    tail = list(islice(layout.rows(table), max(1, count - _MOST_TOTALS), None))
    while tail and not _may_be_total(tail[0][1], layout):
        del tail[0]
    for skipped in range(len(tail), 0, -1):
        above = replace(layout, stop=layout.start + count - skipped)
        knows = _knower(table, above, network)
        if all(_is_total(row, table, above, knows, hints) for row in tail[-skipped:]):
            for line, cells in tail[-skipped:]:
                words = " ".join(filter(None, cells))
                hints.note(f"line {line}: skipped {shown(words)} as a row of totals")
            return above
    return layout


def _may_be_total(cells: list[str], layout: Layout) -> bool:
    return is_total(next(filter(None, cells), "")) or not any(_ends(cells, layout))


def _is_total(
    row: Row, table: Table, above: Layout, knows: Callable[[str], bool], hints: Hints
) -> bool:
    """A row that joins a node to the network is an edge, whatever that node is called."""
    line, cells = row
    word, ends = next(filter(None, cells), ""), _ends(cells, above)
    if not is_total(word):
        return not any(ends) and _sums_up(cells, table, above, hints)
    if word in ends and knows(word):
        return False
    named = [end for end in ends if end and end != word]
    rest = ["" if cell in (word, *ends) else cell for cell in cells]
    if not any(map(knows, named)):
        figures_only = all(not end[0].isalpha() or is_total(end) for end in named)
        return figures_only or (any(rest) and _sums_up(rest, table, above, hints))
    if len(named) == 1 and word not in ends:
        return False
    figures = {_sum(table, above, column, hints) for column in range(_width(table, above))}
    figures.add(Decimal(sum(1 for _ in above.rows(table))))
    if not all(end.isdecimal() and Decimal(end) in figures for end in named):
        return False
    if len(named) == 2 or len(cells) < min(len(edge) for _, edge in above.rows(table)):
        return True
    if any(rest) and _sums_up(rest, table, above, hints):
        return True
    raise InputError(
        f"line {line}: {listed(cells)} could be a row of totals or an edge of node {shown(word)}; "
        "delete a total, or move an edge above another"
    )


def _sums_up(cells: list[str], table: Table, above: Layout, hints: Hints) -> bool:
    filled = [(column, cell) for column, cell in enumerate(cells) if cell]
    return all(
        is_amount(cell) and _total([(0, cell)], table, hints) == _sum(table, above, column, hints)
        for column, cell in filled
    )


def _sum(table: Table, layout: Layout, column: int, hints: Hints) -> Decimal:
    cells = [(line, row[column]) for line, row in layout.rows(table) if column < len(row)]
    return _total(cells, table, hints)


def _total(cells: list[tuple[int, str]], table: Table, hints: Hints) -> Decimal:
    """A column that cannot be added up has a sum that equals nothing."""
    try:
        numbers = with_decimal_points(cells, hints.decimal, table.delimiter)
        return sum((Decimal(x) for x in numbers if is_number(x)), Decimal(0))
    except (InputError, ArithmeticError):
        return Decimal("NaN")


def _width(table: Table, layout: Layout) -> int:
    return min(20, max(len(cells) for _, cells in table.top[layout.start :]))


def _ends(cells: list[str], layout: Layout) -> list[str]:
    return [cells[column] if column < len(cells) else "" for column in layout.ends]


def _knower(table: Table, layout: Layout, network: Names | None) -> Callable[[str], bool]:
    if network is not None:
        return network.knows
    return {end for _, cells in layout.rows(table) for end in _ends(cells, layout)}.__contains__
