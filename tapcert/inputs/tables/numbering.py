"""Numbers of columns or rows look just like nodes, and too often are nodes to refuse them all."""

from collections import Counter
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.tables.end_choice import EndChoice
from tapcert.inputs.tables.matrices import counts_up
from tapcert.inputs.tables.rows import BLANKS


def check_numbering(choice: EndChoice, header: bool | None) -> None:
    """Refuse a table without a header on strong evidence of numbering, and note the weak kind."""
    table, note = choice.table, choice.hints.note
    rows = table.top[choice.start :]
    if len(rows) < 3:
        return
    line, cells = rows[0]
    # Programs that separate by blanks seldom number anything.
    worth_a_note = header is None and table.delimiter != BLANKS
    if worth_a_note and cells[0] == "0" and counts_up(cells):
        flag = "header" if choice.network is None else "links-header"
        if evidence := _sign_of_a_header(choice):
            raise InputError(
                f"line {line}: {shown(cells)} could be an edge, or number the columns as pandas "
                f"does, for {evidence}; pass --{flag} or --no-{flag}"
            )
        note(
            f"line {line}: read {shown(cells)} as an edge; if it numbers the columns, "
            f"as pandas does, pass --{flag}"
        )
    side = [row[0] for _, row in rows]
    distinct = choice.network is None and len(set(side)) == len(side)
    if len(cells) > 2 and (distinct or counts_up(side)):
        choice.check_first_two([0, 1, 2], line)
        if worth_a_note and counts_up(side):
            note(
                f"line {line}: read the first column as nodes; if it numbers the rows, "
                "add a header such as id,source,target"
            )


def _sign_of_a_header(choice: EndChoice) -> str | None:
    first, *below = (cells for _, cells in choice.table.top[choice.start :])
    for column in range(len(first)):
        cells = [row[column] for row in below if column < len(row)]
        if all("." in x for x in cells) and any(x.endswith(".0") for x in cells):
            return f"every number below {shown(first[column])} is written as a float"
    if choice.network is not None:
        return None if choice.network.knows("0") else "the network has no node 0"
    names = set(chain.from_iterable(row[:2] for row in below))
    if names.isdisjoint("012") and not {"0", "1"} & set(chain(*choice.pairs((0, 1))[1:])):
        return "no other row has these nodes"
    if any(row[:2] == ["0", "1"] for row in below):
        copies = Counter(map(frozenset, choice.pairs((0, 1))))
        if copies.pop(frozenset("01")) == 2 and max(copies.values(), default=1) == 1:
            return "it would be the only parallel edge"
    return None
