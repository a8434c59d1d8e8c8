"""From untrusted bytes to a JSON value, within fixed limits."""

import gzip
import json
import re
import zlib
from collections import Counter
from os import PathLike
from pathlib import Path

from .verdict import FormatError

MAX_BYTES = 512 * 2**20
MAX_VALUES = 64_000_000
MAX_DEPTH = 32
MAX_DIGITS = 4000

FileName = str | PathLike[str]
_ALIKE = bytes.maketrans(b"123456789{}", b"000000000[]")
_FILLER = bytes(set(range(256)) - set(b'"[]{}'))


class Numeral(str):
    """A JSON number with a point or an exponent, as written, so that nothing is rounded."""

    __slots__ = ()
    __repr__ = str.__str__


def read_json(path: FileName) -> object:
    data = _read_bytes(Path(path))
    if sum(map(data.count, b",[{")) > MAX_VALUES:
        raise FormatError("too-many-values", "the file has over {} values", MAX_VALUES)
    if b"0" * (MAX_DIGITS + 1) in data.translate(_ALIKE):
        raise FormatError("digit-run", "the file has over {} digits in a row", MAX_DIGITS)
    if _nests_too_deep(data):
        raise FormatError("too-deep", "the file nests over {} levels deep", MAX_DEPTH)
    try:
        text = data.decode("utf-8-sig")
        return json.loads(text, parse_float=Numeral, parse_constant=_nan, object_pairs_hook=_object)
    except ValueError as error:
        raise FormatError("not-json", "not JSON in UTF-8: {}", str(error)) from None


def _read_bytes(path: Path) -> bytearray:
    if path.is_dir():
        raise FormatError("folder", "a folder, where no *.cert.json or *.cert.json.gz was read")
    data = bytearray()
    with path.open("rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        try:
            while chunk := stream.read(2**20):
                data += chunk
                if len(data) > MAX_BYTES:
                    raise FormatError("too-large", "the file holds over {} bytes", MAX_BYTES)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise FormatError("bad-gzip", "damaged gzip data: {}", str(error)) from None
    return data


def _nests_too_deep(data: bytearray) -> bool:
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(_ALIKE, _FILLER)
    brackets = re.sub(b'"[^"]*"', b"", marks.replace(b'""', b""))
    for _ in range(MAX_DEPTH):
        brackets = brackets.replace(b"[]", b"")
    return b"[]" in brackets or brackets.count(b"[") > MAX_DEPTH


def _nan(name: str) -> None:
    raise FormatError("not-finite", "{} is not a JSON number", name)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(members := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FormatError("duplicate-key", "key {} occurs twice in one object", key)
    return members
