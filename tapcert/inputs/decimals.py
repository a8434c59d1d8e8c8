"""Reads a column of numbers written with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Sequence

from tapcert.errors import InputError, shown

_GROUPS = "' \u00a0\u202f\u2019"
_CURRENCIES = {"EUR", "USD", "GBP", "CHF", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "CZK", "JPY"}
_MARKS = {"point": ".", "comma": ","}
_SPELLINGS = {
    style: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{other}{_GROUPS}]\d{{3}})+)(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?",
        re.A,
    )
    for style, mark, other in (("point", ".", ","), ("comma", ",", "."))
}


class StoredNumber(str):
    """A number that a workbook holds as one, so that its point is beyond doubt."""

    __slots__ = ()


def is_number(cell: str) -> bool:
    return any(c.isdigit() for c in cell) and any(x.fullmatch(cell) for x in _SPELLINGS.values())


def is_amount(cell: str) -> bool:
    return is_number(_split_currency(cell)[0])


def with_decimal_points(
    cells: Sequence[tuple[int, str]], style: str | None, delimiter: str
) -> list[str]:
    """Respell each (line, cell). What is no number is left for the reader of costs to refuse."""
    if all(cell.isascii() and cell.isdigit() for _, cell in cells):
        return [str(cell) for _, cell in cells]
    cells = _without_currency(cells)
    # Where commas do not separate the cells, `1.234` may be a thousand and more.
    among_whole = delimiter == "\t" and any(cell.isdigit() for _, cell in cells)
    style = style or _evident_style(cells, points_may_group=delimiter in ";\0" or among_whole)
    mark = _MARKS[style]
    plain = {ord(c): None for c in f".,{_GROUPS}"} | {ord(mark): "."}
    respelled = []
    for line, cell in cells:
        if isinstance(cell, StoredNumber):
            respelled.append(str(cell))
        elif _SPELLINGS[style].fullmatch(cell):
            respelled.append(cell.translate(plain))
        elif is_number(cell):
            raise InputError(f"line {line}: {shown(cell)} is no number with a decimal {style}")
        else:
            respelled.append(cell)
    return respelled


def _split_currency(cell: str) -> tuple[str, str]:
    if cell[:1].isdigit() and cell[-1].isdigit():
        return cell, ""
    for number, sign in ((cell[1:], cell[:1]), (cell[:-1], cell[-1:])):
        if sign and unicodedata.category(sign) == "Sc" and is_number(number.strip()):
            return number.strip(), sign
    for number, code in ((cell[3:], cell[:3]), (cell[:-3], cell[-3:])):
        if code in _CURRENCIES and is_number(number.strip()):
            return number.strip(), code
    return cell, ""


def _without_currency(cells: Sequence[tuple[int, str]]) -> list[tuple[int, str]]:
    """A spreadsheet saves a cell as it shows it, with its currency sign."""
    bare, currency = [], ""
    for line, cell in cells:
        number, sign = _split_currency(cell)
        currency = currency or sign
        if sign and sign != currency:
            raise InputError(
                f"line {line}: {shown(cell)} is not in {currency} like the costs above"
            )
        bare.append((line, number))
    return bare


def _evident_style(cells: Sequence[tuple[int, str]], points_may_group: bool) -> str:
    """`1,234` reads both ways, so other cells must show what its mark means."""
    evidence: dict[str, tuple[int, str]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    grouped = False
    for line, cell in cells:
        if ("," in cell or "." in cell) and not isinstance(cell, StoredNumber):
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
        is_decimal = mark == _MARKS[style] and (evidence or not points_may_group)
        if not (is_decimal or grouped):
            raise InputError(
                f"line {line}: {shown(cell)} is ambiguous: {cell.replace(mark, '')} or "
                f"{cell.replace(mark, '.')}? Pass --decimal point or --decimal comma"
            )
    return style
