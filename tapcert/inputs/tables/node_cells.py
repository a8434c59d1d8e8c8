"""Decides which node each cell of a table means. A slip makes a new node, or joins two."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.names import Names, integer_or_text
from tapcert.inputs.tables.rows import without_comment
from tapcert.model.instance import Node

_PADDED_NUMBER = re.compile(r"([0-9]{1,18})(?:[.,]0+)?")
# As pandas writes a column of floats, and as NumPy's `savetxt` writes any.
_FLOAT = re.compile(r"-?(?:(?:0|[1-9][0-9]{0,14})\.0|[0-9]\.[0-9]{18}e\+(?:0[0-9]|1[0-4]))")
_ROUNDED_BY_EXCEL = re.compile(r"[1-9](?:[.,][0-9]{1,5})?E\+[1-9][0-9]")
_DASHES = re.compile(r"[-=<>:\u2013\u2014\u2192]+")
_LINE_GEOMETRY = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?(?:LINESTRING|POLYGON) ?[ZM ]{0,3}\(")
_MISSING = re.compile(r"<?NA>?|#?N/A|n/a|NaN|nan|NULL|null|None|\\N|\?|#[A-Z]+[!?]")


def network_nodes(
    spelled: Collection[str], line_of: Callable[[str], int], hints: Hints
) -> dict[str, Node]:
    nodes = {text: integer_or_text(text) for text in spelled}
    words = [text for text, node in nodes.items() if isinstance(node, str)]
    _check_stand_ins(words, line_of, hints)
    if words and all(_whole(text) is not None for text in words):
        hints.note(f"names such as {shown(words[0])} are read as whole numbers")
        return nodes | {text: int(Decimal(text)) for text in words}
    for text in words:
        nodes[text] = integer_or_text(_uncommented(text, spelled.__contains__, hints))
    _note_lookalikes(nodes.values(), hints)
    return nodes


def link_ends(spelled: Collection[str], network: Names, hints: Hints) -> dict[str, Node]:
    nodes = {text: integer_or_text(text) for text in spelled}
    for text, node in nodes.items():
        if isinstance(node, str) and not network.knows(text):
            name = _uncommented(text, network.knows, hints)
            nodes[text] = integer_or_text(name) if (whole := _whole(name)) is None else whole
    return nodes


def _whole(text: str) -> int | None:
    return int(Decimal(text)) if _FLOAT.fullmatch(text) and not Decimal(text) % 1 else None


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

    if dash := next(filter(_DASHES.fullmatch, words), None):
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
    folded = without_comment(unicodedata.normalize("NFKC", name)).casefold().rstrip(".")
    visible = "".join(filter(str.isprintable, folded)) if not folded.isprintable() else folded
    core = visible.replace(" ", "")
    whole = _PADDED_NUMBER.fullmatch(core)
    return int(whole[1]) if whole else core
