"""Turns a file into text, however it was packed and encoded."""

import codecs
import gzip
import re
import zlib
from collections.abc import Callable
from io import BufferedIOBase
from pathlib import Path

from tapcert.errors import InputError, shown
from tapcert.model.limits import MAX_FILE_BYTES, at_most

_CHUNK = 2**22
# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.I)
_NO_CODE_PAGES = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NON_ASCII_RUN = re.compile(r"[^\x00-\x7f]+")
_LONGEST_WESTERN_RUN = 3


class EmptyFileError(InputError):
    """No network is empty, but a plan may be."""


def read_bytes(path: Path) -> bytes:
    """The content, unpacked if it is gzip, whatever the file's name."""
    try:
        with path.open("rb") as file:
            return _within_limit(gzip.GzipFile(fileobj=file) if _is_gzip(file.peek(2)) else file)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def decode(data: bytes, encoding: str | None, note: Callable[[str], None]) -> str:
    """Text with `\\n` line ends. What the file says of itself outranks `encoding`."""
    if marked := _marked_encoding(data):
        text = _decode_as(data, marked)
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = _decode_as(data, encoding) if encoding else _decode_western(data, note)
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\n\ufeff", "\n")  # Files that were joined keep their marks.
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))} holds a NUL, so it is no text")
    if not text or text.isspace():
        raise EmptyFileError("the file is empty")
    return text


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _is_gzip(start: bytes) -> bool:
    return start.startswith(b"\x1f\x8b")


def _within_limit(file: BufferedIOBase) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := file.read(_CHUNK):
        size += len(chunk)
        at_most(MAX_FILE_BYTES, size, "bytes after decompression")
        chunks.append(chunk)
    return b"".join(chunks)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
    even, odd = (data[start:200:2].count(0) for start in (0, 1))
    if max(even, odd) * 4 > len(data[:200]) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _XML_ENCODING.match(data[:200])
    return declared[1].decode() if declared else None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NO_CODE_PAGES:
            raise LookupError
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {shown(encoding)}") from None
    except UnicodeError as error:
        raise InputError(f"the file is not valid {encoding}: {error}") from None


def _decode_western(data: bytes, note: Callable[[str], None]) -> str:
    """Read the bytes that are not UTF-8 as Windows-1252, unless they spell whole words."""
    text = data.decode(errors="surrogateescape")
    western = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") for byte in range(128, 256)}
    for run in _NON_ASCII_RUN.finditer(text):
        if _STRAY_BYTE.search(run[0]) and (
            len(run[0].encode(errors="surrogateescape")) > _LONGEST_WESTERN_RUN
            or not all(western.get(ord(character), True) for character in run[0])
        ):
            raise InputError(
                f"line {line_at(text, run.start())} is neither UTF-8 nor Western text; "
                "name the code page, as in --encoding cp1251"
            )
    note("not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    return text.translate(western)
