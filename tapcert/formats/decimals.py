"""Reads a column of numbers written with a decimal point or a decimal comma."""

import re
from collections.abc import Sequence

from tapcert.errors import InputError, shown

_GROUPS = "' \u00a0\u202f\u2019"
_MARKS = {"point": ".", "comma": ","}
_SPELLINGS = {
    style: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{other}{_GROUPS}]\d{{3}})+)(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?",
        re.A,
    )
    for style, mark, other in (("point", ".", ","), ("comma", ",", "."))
}


def is_number(cell: str) -> bool:
    return any(c.isdigit() for c in cell) and any(x.fullmatch(cell) for x in _SPELLINGS.values())


def with_decimal_points(
    cells: Sequence[tuple[int, str]], style: str | None, semicolons: bool
) -> list[str]:
    """Respell each (line, cell). What is no number is left for the reader of costs to refuse."""
    style = style or _evident_style(cells, semicolons)
    mark = _MARKS[style]
    plain = {ord(c): None for c in f".,{_GROUPS}"} | {ord(mark): "."}
    respelled = []
    for line, cell in cells:
        if _SPELLINGS[style].fullmatch(cell):
            respelled.append(cell.translate(plain))
        elif is_number(cell):
            raise InputError(f"line {line}: {shown(cell)} is no number with a decimal {style}")
        else:
            respelled.append(cell)
    return respelled


def _evident_style(cells: Sequence[tuple[int, str]], semicolons: bool) -> str:
    """`1,234` reads both ways, so other cells must show what its mark means."""
    evidence: dict[str, tuple[int, str]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    grouped = False
    for line, cell in cells:
        if "," in cell or "." in cell:
            styles = [style for style, spelling in _SPELLINGS.items() if spelling.fullmatch(cell)]
            if len(styles) == 1:
                evidence.setdefault(styles[0], (line, cell))
                grouped = grouped or cell.count(",") + cell.count(".") > 1
            elif styles:
                doubtful.setdefault("," if "," in cell else ".", (line, cell))
    if len(evidence) > 1:
        (first, a), (second, b) = sorted(evidence.values())
        raise InputError(
            f"line {second}: {shown(b)} has another decimal mark than {shown(a)} on line {first}"
        )
    style = next(iter(evidence), "point")
    for mark, (line, cell) in doubtful.items():
        is_decimal = mark == _MARKS[style] and (evidence or not semicolons)
        if not (is_decimal or grouped):
            raise InputError(
                f"line {line}: {shown(cell)} is ambiguous: {cell.replace(mark, '')} or "
                f"{cell.replace(mark, '.')}? Pass --decimal point or --decimal comma"
            )
    return style
