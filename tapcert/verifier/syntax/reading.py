"""From untrusted bytes to a JSON value."""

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
from ..verdict import FormatError

FileName = str | PathLike[str]
_ALIKE = bytes.maketrans(b"123456789{}", b"000000000[]")
_FILLER = bytes(set(range(256)) - set(b'"[]{}'))


class Verbatim(str):
    """Text that prints without quotes, such as a JSON decimal, which must not be rounded."""

    __repr__ = str.__str__


def read_json(path: FileName) -> object:
    try:
        with Path(path).open("rb") as file:
            data = _read(file, MAX_BYTES, "bytes")
        if data.startswith(b"\x1f\x8b"):
            limit = min(MAX_BYTES, FREE_BYTES + MAX_EXPANSION * len(data))
            stream = gzip.GzipFile(fileobj=io.BytesIO(data))
            data = _read(stream, limit, "bytes for a gzip file of this size; unpack it first")
    except (OSError, ValueError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise FormatError("unreadable", "cannot be read: {}", cause) from None
    at_most(MAX_VALUES, sum(map(data.count, b",[{")), "too-large", "values")
    at_most(MAX_DEPTH, _depth(data), "too-deep", "levels of nesting")
    if b"0" * (MAX_DIGITS + 1) in data.translate(_ALIKE):
        raise FormatError("too-many-digits", "past the limit of {} digits in a row", MAX_DIGITS)
    parser = json.JSONDecoder(parse_float=Verbatim, parse_constant=_bare, object_pairs_hook=_object)
    try:
        return parser.decode(data.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise FormatError("not-json", "not JSON in UTF-8: {}", str(error)) from None


def _read(stream: io.BufferedIOBase, limit: int, things: str) -> bytearray:
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        at_most(limit, len(data), "too-large", things)
    return data


def _depth(data: bytearray) -> int:
    """Peel off the innermost brackets outside strings, and give up just past the limit."""
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(_ALIKE, _FILLER)
    brackets, depth = re.sub(b'"[^"]*"', b"", marks.replace(b'""', b"")), 0
    while depth <= MAX_DEPTH and b"[]" in brackets:
        brackets, depth = brackets.replace(b"[]", b""), depth + 1
    return depth + brackets.count(b"[")


def _bare(word: str) -> None:
    raise FormatError("not-a-number", "{} is not a finite number", Verbatim(word))


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(members := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FormatError("duplicate-key", "key {} occurs twice in one object", key)
    return members
