"""Decides which node each cell of a table means. A slip makes a new node, or joins two."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.names import Names, integer_or_text
from tapcert.inputs.tables.rows import without_comment
from tapcert.model.instance import Node

_PADDED_NUMBER = re.compile(r"([0-9]{1,18})(?:[.,]0+)?")
_GROUPED_NUMBER = re.compile(r"[1-9][0-9]{0,2}(?:[.,][0-9]{3}){1,5}")
# As pandas, NumPy and R write whole numbers. Three zeros could be a group of thousands.
_FLOAT = re.compile(
    r"-?(?:(?:0|[1-9][0-9]{0,14})[.,](?!000$)0{1,18}|[0-9](?:\.[0-9]{18})?e\+(?:0[0-9]|1[0-4]))"
)
_ROUNDED_BY_EXCEL = re.compile(r"[1-9](?:[.,][0-9]{1,5})?E\+[0-9]{2}")
_NO_NAME = re.compile(
    r"[-=<>:\u2013\u2014\u2192]+|[\"'\u201d\u3003]{1,2}|\{(?:'.*)?\}|[(\[]-?[0-9.]+"
)
_BETWEEN_NAMES = re.compile(r" *[,;|] *|(?<=[0-9]) +(?=[0-9])")
_LINE_GEOMETRY = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?(?:LINESTRING|POLYGON) ?[ZM ]{0,3}\(")
# `#N/A`, `#DIV/0!` and `#NAME?`, in any language.
SPREADSHEET_ERROR = re.compile(r"#(?:\w/\w|NV|[¡¿]?\w[\w/]*[!?])")
_MISSING = re.compile(
    r"<?NA>?|N/A|n/a|NaN|nan|NULL|null|None|\\N|\?+|(?i:tb[acd]|unknown|unbekannt)"
    f"|{SPREADSHEET_ERROR.pattern}"
)
_MANY_NUMBERS = 6


def network_nodes(
    spelled: Collection[str], line_of: Callable[[str], int], hints: Hints
) -> dict[str, Node]:
    nodes = {text: integer_or_text(text) for text in spelled}
    words = [text for text, node in nodes.items() if isinstance(node, str)]
    _check_stand_ins(words, line_of, hints)
    if words and None not in map(_whole, words) and len({*map(_whole, words)}) == len(words):
        hints.note(f"names such as {shown(words[0])} are read as whole numbers")
        return nodes | {text: int(_decimal(text)) for text in words}
    _check_lists(words, spelled, line_of)
    if len(words) == 1 and len(nodes) > _MANY_NUMBERS and not _MISSING.fullmatch(words[0]):
        hints.note(f"line {line_of(words[0])}: {shown(words[0])} is the only node with no number")
    if -1 in nodes.values() and not any(x[:1] == "-" for x in spelled if x != "-1"):
        hints.note(f"line {line_of('-1')}: -1 is read as a node, not as a missing value")
    for text in words:
        if (name := _uncommented(text, spelled.__contains__, hints)) != text:
            nodes[text] = integer_or_text(name)
    if words:
        _note_lookalikes(nodes.values(), hints)
    return nodes


def check_spelled_alike(
    pairs: Collection[tuple[str, str]], nodes: Mapping[str, Node], line_of: Callable[[str], int]
) -> None:
    """Where one column has `007` or `7.0` and the other has `7`, every node would be two."""
    twins = [
        (text, plain)
        for text, node in nodes.items()
        if isinstance(node, str) and (padded := _PADDED_NUMBER.fullmatch(text))
        if (plain := str(int(padded[1]))) in nodes and plain != text
    ]
    if len(twins) > 1 and {u for u, _ in pairs}.isdisjoint(v for _, v in pairs):
        text, plain = twins[0]
        raise InputError(
            f"line {line_of(text)}: {shown(text)} is written {plain} in the other column, on line "
            f"{line_of(plain)}, and so would be another node; format both columns alike"
        )


def link_ends(spelled: Collection[str], network: Names, hints: Hints) -> dict[str, Node]:
    nodes = {text: integer_or_text(text) for text in spelled}
    for text, node in nodes.items():
        if isinstance(node, str) and not network.knows(text):
            name = _uncommented(text, network.knows, hints)
            nodes[text] = integer_or_text(name) if (whole := _whole(name)) is None else whole
    return nodes


def _whole(text: str) -> int | None:
    return int(_decimal(text)) if _FLOAT.fullmatch(text) and not _decimal(text) % 1 else None


def _decimal(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def _uncommented(text: str, knows: Callable[[str], bool], hints: Hints) -> str:
    """` # ` starts a comment after a known node. Elsewhere it may belong to the name."""
    if (name := without_comment(text)) == text or not knows(name):
        return text
    hints.note(f"{shown(text)} is read as the node {shown(name)} and a comment")
    return name


def _check_stand_ins(words: list[str], line_of: Callable[[str], int], hints: Hints) -> None:
    """Two gaps marked alike would pass for one node, and close a cycle that is not there."""

    def cell(text: str) -> str:
        return f"line {line_of(text)}: {shown(text)}"

    if dash := next(filter(_NO_NAME.fullmatch, words), None):
        raise InputError(f"{cell(dash)} stands where a node should")
    if shape := next(filter(_LINE_GEOMETRY.match, words), None):
        raise InputError(
            f"{cell(shape)} is a geometry, not a node; name the columns of the nodes with "
            "--ends A,B, or export the lines as GeoJSON"
        )
    if rounded := next(filter(_ROUNDED_BY_EXCEL.fullmatch, words), None):
        raise InputError(
            f"{cell(rounded)} is an id that a spreadsheet has rounded; save the column as text"
        )
    if gap := next(filter(_MISSING.fullmatch, words), None):
        if all(_MISSING.fullmatch(text) or _FLOAT.fullmatch(text) for text in words):
            raise InputError(f"{cell(gap)} stands where a node should")
        hints.note(f"{cell(gap)} is read as a node's name, not as a missing value")


def _check_lists(words: list[str], spelled: Collection[str], line_of: Callable[[str], int]) -> None:
    """A cell that lists a node's neighbours would pass for one more node."""
    for text in filter(_BETWEEN_NAMES.search, words):
        parts = [part.strip("'") for part in _BETWEEN_NAMES.split(text.strip("[]{}"))]
        if len(set(parts)) == len(parts) and all(part in spelled for part in parts):
            raise InputError(
                f"line {line_of(text)}: {shown(text)} lists several nodes; write one edge a line"
            )


def _note_lookalikes(found: Iterable[Node], hints: Hints) -> None:
    nodes = dict.fromkeys(found)
    seen: dict[Node, Node] = {}
    for node in nodes:
        if isinstance(node, str):
            core = _core(node)
            twin = core if core != node and core in nodes else seen.setdefault(core, node)
            if twin != node:
                hints.note(f"{shown(twin)} and {shown(node)} are read as different nodes")
                return


def _core(name: str) -> Node:
    """Without case, spaces, invisible characters, a comment, a full stop or idle zeros."""
    if name.isascii() and name.isalnum() and not name.isdecimal():
        return name.lower()
    folded = without_comment(unicodedata.normalize("NFKC", name)).casefold().rstrip(".")
    visible = "".join(filter(str.isprintable, folded)) if not folded.isprintable() else folded
    core = visible.replace(" ", "")
    whole = _PADDED_NUMBER.fullmatch(
        re.sub("[.,]", "", core) if _GROUPED_NUMBER.fullmatch(core) else core
    )
    return int(whole[1]) if whole else core
