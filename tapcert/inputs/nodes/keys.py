"""A second spelling for the names that a CSV, or a spreadsheet that saves it again, would change.

`007` comes back as 7, `MAR1` as a date and `=A1` with an apostrophe, and `7` is "7" too. The key
of such a node, as in `text:007`, stands in a column of its own and survives all of that.
"""

import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from urllib.parse import quote

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.names import Names, spelling
from tapcert.inputs.nodes.matching import CHOICE
from tapcert.inputs.tables.rows import Row, Table, split_line
from tapcert.model.instance import Node

END_COLUMNS = ("source", "target")
LABEL_COLUMNS = ("source_label", "target_label")
KEY_COLUMNS = ("source_key", "target_key")

_SHORT_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,10}")
_WORDS = re.compile(r"[^\W\d_][\w.'&()/,-]*(?: [\w.'&()/,-]+)*")
_READ_AS_A_VALUE = re.compile(
    r"true|false|wahr|falsch|vrai|faux|n/?a|nan|null|none|inf(inity)?"
    r"|(jan|ene|gen|f[eé][bv]|m[aä]r|mrz|a[bpv]r|ma[ygi]|jun|jui|jul|aug|ago|ao[uû]|se[pt]|o[cku]t"
    r"|nov|d[eéi][czs])[a-zé]{0,6}[ .,/-]*[0-9][0-9 .,/-]*",
    re.I,
)
_HEADER_ROWS = 20
_SHOWN_PRECISION = 1e-10


def key(node: Node) -> str:
    """
    >>> key(7), key("007"), key("=A1")
    ('int:7', 'text:007', 'text:%3DA1')
    """
    if isinstance(node, int):
        return f"int:{node}"
    return f"text:{quote(node, safe='', errors='surrogatepass')}"


def needs_key(node: Node, network: Names) -> bool:
    text = str(node)
    survives = (
        _SHORT_INTEGER.fullmatch(text) and not (isinstance(node, str) and text.startswith("-"))
    ) or (_WORDS.fullmatch(text) and not _READ_AS_A_VALUE.fullmatch(text))
    unique = len(network.with_id(node)) == 1 and not network.clashes(node)
    return not (survives and unique and spelling(text) == text)


def with_exact_ends(table: Table, network: Names, hints: Hints) -> tuple[Table, Names, Hints]:
    """Heed the columns of keys and labels in a table that tapcert wrote. Others pass unchanged."""
    found = _own_header(table) if hints.links_ends in (None, END_COLUMNS) else None
    if found is None or hints.links_header is False:
        return table, network, hints
    position, header = found
    hints = replace(hints, links_header=True, ends=None)
    if not any(name in header for name in (*KEY_COLUMNS, *LABEL_COLUMNS)):
        return table, network, hints
    ends = _Ends(header, network, hints)
    body = [(line, ends.rewritten(line, cells)) for line, cells in _body(table, position, header)]
    names = Names(network.nodes, network.labels, ends.used) if ends.used else network
    by_id = ends.confirmed and not ends.has_label and hints.match is None
    return (
        _Rewritten(table, [*table.top[: position + 1], *body], ends.columns),
        names,
        replace(hints, match="id") if by_id or ends.has_key else hints,
    )


def _own_header(table: Table) -> tuple[int, list[str]] | None:
    for position, (_, cells) in enumerate(table.top[:_HEADER_ROWS]):
        header = [cell.casefold() for cell in cells]
        if len(header) > 2 and all(name in header for name in END_COLUMNS):
            own = {"cost", *LABEL_COLUMNS, *KEY_COLUMNS}
            return (position, header) if own.intersection(header) else None
    return None


def _body(table: Table, position: int, header: list[str]) -> list[Row]:
    """Without its quotes, a row that starts with a name such as `#1` passes for a comment."""
    rows = list(table.rows(position + 1))
    if KEY_COLUMNS[0] in header:
        for line, text in list(table.comments.items()):
            cells = split_line(text, table.delimiter)
            if any(cell.startswith("text:") for cell in cells[1:]):
                rows.append((line, cells))
                del table.comments[line]
    return sorted(rows)


class _Ends:
    """Puts each key in the place of its name, and checks the labels against the ids."""

    def __init__(self, header: list[str], network: Names, hints: Hints) -> None:
        self._header, self._network, self._hints = header, network, hints
        self.columns = [header.index(name) for name in END_COLUMNS]
        self._keyed = {key(node): node for node in network.nodes if KEY_COLUMNS[0] in header}
        self.used: dict[Node, Node] = {}
        self.has_key = self.has_label = self.confirmed = False

    def rewritten(self, line: int, cells: list[str]) -> list[str]:
        named, row = dict(zip(self._header, cells, strict=False)), list(cells)
        for end, column in enumerate(self.columns):
            if column >= len(row):
                continue
            name, label = row[column], named.get(LABEL_COLUMNS[end], "")
            try:
                exact = named.get(KEY_COLUMNS[end])
                node = self._by_key(exact, name) if exact else self._by_label(name, label)
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
            if node is not None:
                self.used[key(node)] = node
                row[column] = key(node)
        return row

    def _by_key(self, exact: str, name: str) -> Node:
        if exact not in self._keyed:
            raise InputError(f"unknown node {shown(name)}, with the key {shown(exact)}")
        node, self.has_key = self._keyed[exact], True
        others = self._network.with_id(name)
        if others and node not in others and not _could_become(str(node), name):
            raise InputError(
                f"the name {shown(name)} and the key {shown(exact)} are different nodes; "
                "empty the key of a name that you change"
            )
        return node

    def _by_label(self, name: str, label: str) -> Node | None:
        network, match = self._network, self._hints.match
        ids, labelled = network.with_id(name), network.with_label(label) if label else []
        if not ids:
            self.has_label |= bool(network.with_label(name))
        if not ids or not labelled or match == "id":
            return None
        if ids[0] in labelled:
            self.confirmed |= spelling(label) != spelling(name)
            return ids[0] if match == "label" and len(ids) == 1 else None
        if _could_become(network.labels.get(ids[0], name), label):
            return ids[0] if match == "label" else None
        if match == "label":
            return network.by_label(label)
        raise InputError(
            f"id {shown(name)} stands beside the label {shown(label)}, "
            f"but it is {network.described(ids[0])} in the network; {CHOICE}"
        )


def _could_become(name: str, cell: str) -> bool:
    """Whether writing, or a spreadsheet, may have turned one text into the other."""
    with suppress(ValueError):
        number, other = float(name), float(cell.lstrip("'"))
        if math.isfinite(number):
            return math.isclose(number, other, rel_tol=_SHOWN_PRECISION)
    return not name.isprintable() or _letters(name) == _letters(cell)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", spelling(text)).casefold()


class _Rewritten(Table):
    """A table with other cells in the columns of the ends."""

    def __init__(self, table: Table, rows: list[Row], ends: list[int]) -> None:
        self._table, self._rows, self._ends = table, rows, ends
        self.text, self.delimiter, self.comments = table.text, table.delimiter, table.comments
        self.top = rows[: len(table.top) + _HEADER_ROWS]

    def rows(self, start: int) -> Iterator[Row]:
        return iter(self._rows[start:])

    def last_rows(self, count: int) -> list[list[str]]:
        return [cells for _, cells in self._rows[-count:]]

    def count_commas(self, line: int) -> int:
        return self._table.count_commas(line)

    def check_cells(
        self, columns: Collection[int], lines: Sequence[int], note: Callable[[str], None]
    ) -> None:
        self._table.check_cells([x for x in columns if x not in self._ends], lines, note)
