"""Takes off what Python, R and SQL shells put round a table. Each line keeps its number."""

import re
from collections.abc import Callable

_ITEM = r"""(?:'[^'"\n]*'|"[^'"\n]*"|np\.\w++\([\w.+-]++\)|[\w.+-]++)"""
_TUPLE = rf"\( *{_ITEM}(?: *, *{_ITEM}){{1,2}} *\)"
_ONE_A_LINE = re.compile(rf"\s*+(?:{_TUPLE} *+,? *+(?:\n\s*+|\Z))++")
_LIST = re.compile(rf"\s*+[\[{{](?:\s*+{_TUPLE}\s*+(?:,|(?=[\]}}])))++\s*+[\]}}]\s*+")
_RULE = re.compile(r"(?=.*---)[-+|:,;\s]+")
_COUNT_OF_ROWS = re.compile(r"\(\d+ rows?(?: affected)?\)")
_ROW_NAME = re.compile(r'"[0-9]+"')
_MARGIN = 20


def tuples_as_rows(text: str) -> str:
    """Only a list that is printed on one line takes more lines than it had.

    >>> print(tuples_as_rows("[(1, 'Oak Hill'), (np.int64(2), 3)]"))
    "1","Oak Hill"
    "2","3"
    """
    if not (_ONE_A_LINE.fullmatch(text) or _LIST.fullmatch(text)):
        return text
    lines = (map(_as_row, re.findall(_TUPLE, line)) for line in text.split("\n"))
    return "\n".join(map("\n".join, lines))


def _as_row(printed: str) -> str:
    items = (re.sub(r"^np\.\w+\((.*)\)$", r"\1", x) for x in re.findall(_ITEM, printed))
    return ",".join('"' + item.strip("'\"") + '"' for item in items)


def blank_out_rules(lines: list[str]) -> None:
    """The dashes under a header, and a last line such as `(9 rows)`."""
    for position in {*range(len(lines))[:_MARGIN], *range(len(lines))[-_MARGIN:]}:
        line = lines[position].strip()
        if _RULE.fullmatch(line) or _COUNT_OF_ROWS.fullmatch(line):
            lines[position] = ""


def lacks_heading_of_row_names(lines: list[str], split: Callable[[str], list[str]]) -> bool:
    """R's `write.table` quotes the headings and each row's number, and heads the numbers not."""
    rows = [line for line in lines[1:_MARGIN] if line]
    if not rows or not re.fullmatch(r'"[^"\d][^"]*"(?:."[^"]+")+', lines[0]):
        return False
    if not all(map(_ROW_NAME.match, rows)):
        return False
    width, cells = len(split(lines[0])), list(map(split, rows))
    return len({row[0] for row in cells}) == len(rows) and {*map(len, cells)} == {width + 1}
