"""Parses JSON with exact decimals, within the stated limits."""

import json
import re
from decimal import Decimal, InvalidOperation
from typing import Any

from tapcert.errors import InputError, LimitError, shown
from tapcert.model import limits
from tapcert.model.costs import MAX_COST_DIGITS

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},\1'))
_ONE_BRACKET_KIND = bytes.maketrans(b"{}", b"[]")
_NODES_KEY = b"\1"  # JSON allows this byte nowhere, so it can stand for the key "nodes".
_FLAT_RECORD = re.compile(rb"\[,*+\]")
_RECORD_SHAPES = 16


def parse_json(text: str) -> Any:
    _check_size(text)
    try:
        return json.loads(
            text, parse_float=_decimal, parse_constant=Decimal, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        found = text[error.pos : error.pos + 20].partition("\n")[0]
        if error.msg == "Extra data" and error.colno == 1 and found[:1] in ("{", "["):
            raise InputError(
                f"malformed JSON at line {error.lineno}: a second document starts there. "
                "JSON Lines files are not read; export one list, or one FeatureCollection"
            ) from None
        raise InputError(
            f"malformed JSON at line {error.lineno}, column {error.colno}: {error.msg}"
            + (f", found {shown(found)}" if found else "")
        ) from None
    except RecursionError:
        raise LimitError(f"too many levels of nesting: the limit is {limits.MAX_NESTING}") from None
    except InputError:
        raise
    except ValueError:  # Python itself refuses to convert a huge integer.
        raise LimitError(f"a number has over {MAX_COST_DIGITS} digits") from None


def _check_size(text: str) -> None:
    """Count before parsing, as a parsed value takes many times the memory of its text."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    unescaped = unescaped.replace(b'"nodes"', _NODES_KEY)
    marks = unescaped.translate(_ONE_BRACKET_KIND, _NOT_STRUCTURE)
    limits.at_most(2 * limits.MAX_FILE_VALUES, marks.count(b'"'), "quotation marks")
    structure = re.sub(rb'"[^"]*"', b"", marks.replace(b'""', b""))
    limits.at_most(limits.MAX_FILE_VALUES, structure.count(b","), "values")
    _check_lists(structure)
    brackets = structure.translate(None, b"," + _NODES_KEY)
    records = limits.MAX_NODES + limits.MAX_EDGES + limits.MAX_LINKS
    limits.at_most(records, brackets.count(b"["), "nodes, edges and links")
    depth = 0
    while b"[]" in brackets:
        depth += 1
        limits.at_most(limits.MAX_NESTING, depth, "levels of nesting")
        brackets = brackets.replace(b"[]", b"")


def _check_lists(structure: bytes) -> None:
    """Without the brackets and commas of its records, a list is one run of commas."""
    longest = max(limits.MAX_EDGES, limits.MAX_LINKS)
    if structure.count(b",") < min(limits.MAX_NODES, longest):
        return
    for _ in range(_RECORD_SHAPES):
        if _NODES_KEY + b"[" + b"," * limits.MAX_NODES in structure:
            raise LimitError(f"too many nodes: the limit is {limits.MAX_NODES:,}")
        if b"," * longest in structure:
            raise LimitError(
                f"too many nodes, edges or links in one list: the limit is {longest:,}"
            )
        if record := _FLAT_RECORD.search(structure):
            structure = structure.replace(record[0], b"")


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise LimitError(f"the number {shown(text)} has over {MAX_COST_DIGITS} digits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {shown(key)} appears twice in one object")
        members[key] = value
    return members
