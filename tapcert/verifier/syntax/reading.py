"""From untrusted bytes to a JSON value, in which no number has been rounded."""

import gzip
import io
import json
import re
import zlib
from collections import Counter
from os import PathLike
from pathlib import Path

from ..limits import (
    FREE_BYTES,
    MAX_BYTES,
    MAX_DEPTH,
    MAX_DIGITS,
    MAX_EXPANSION,
    MAX_VALUES,
    at_most,
)
from ..text import Verbatim
from ..verdict import FormatError

FileName = str | PathLike[str]

_GZIP_MAGIC = b"\x1f\x8b"
_DIGITS_TO_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_BRACES_TO_BRACKETS = bytes.maketrans(b"{}", b"[]")
_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def read_json(path: FileName) -> object:
    """A decimal stays text, so that the grammar can read it exactly."""
    data = _unpacked_bytes(path)
    _check_size(data)
    parser = json.JSONDecoder(
        parse_float=Verbatim, parse_constant=_refuse_constant, object_pairs_hook=_without_repeats
    )
    try:
        return parser.decode(data.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise FormatError("not-json", "not JSON in UTF-8: {}", str(error)) from None


def _unpacked_bytes(path: FileName) -> bytearray:
    try:
        with Path(path).open("rb") as file:
            data = _read_up_to(MAX_BYTES, file, "bytes")
        if not data.startswith(_GZIP_MAGIC):
            return data
        limit = min(MAX_BYTES, FREE_BYTES + MAX_EXPANSION * len(data))
        stream = gzip.GzipFile(fileobj=io.BytesIO(data))
        return _read_up_to(limit, stream, "bytes for a gzip file of this size; unpack it first")
    except (OSError, ValueError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise FormatError("unreadable", "cannot be read: {}", cause) from None


def _read_up_to(limit: int, stream: io.BufferedIOBase, things: str) -> bytearray:
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        at_most(limit, len(data), "too-large", things)
    return data


def _check_size(data: bytearray) -> None:
    """These limits are tested on the bytes, because parsing is the work that they guard."""
    at_most(MAX_VALUES, sum(map(data.count, b",[{")), "too-large", "values")
    at_most(MAX_DEPTH, _depth(data), "too-deep", "levels of nesting")
    if b"0" * (MAX_DIGITS + 1) in data.translate(_DIGITS_TO_ZEROS):
        raise FormatError("too-many-digits", "past the limit of {} digits in a row", MAX_DIGITS)


def _depth(data: bytearray) -> int:
    """Peel off the innermost brackets outside strings, and give up just past the limit."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = unescaped.translate(_BRACES_TO_BRACKETS, _ALL_BUT_STRUCTURE)
    # Most strings are empty by now, and `replace` drops those faster than the pattern does.
    brackets = re.sub(b'"[^"]*"', b"", structure.replace(b'""', b""))
    depth = 0
    while depth <= MAX_DEPTH and b"[]" in brackets:
        brackets, depth = brackets.replace(b"[]", b""), depth + 1
    return depth + brackets.count(b"[")


def _refuse_constant(word: str) -> None:
    raise FormatError("not-a-number", "{} is not a finite number", Verbatim(word))


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Parsers differ on which of two equal keys counts, so another could see another claim."""
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FormatError("duplicate-key", "key {} occurs twice in one object", key)
    return members
