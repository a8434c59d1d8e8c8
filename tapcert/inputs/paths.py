"""A path as the user types it, which may go on to name a sheet: `book.xlsx#Cables`."""

import os
from pathlib import Path

AnyPath = str | os.PathLike[str]


def file_and_sheet(given: AnyPath) -> tuple[Path, str | None]:
    """A file that has the whole name comes first. Either part may hold a `#` of its own."""
    text = os.fspath(given)
    if "#" in text and not os.path.lexists(text):
        for mark in reversed([position for position, c in enumerate(text) if c == "#"]):
            if text[mark + 1 :] and os.path.isfile(text[:mark]):
                return Path(text[:mark]), text[mark + 1 :]
    return Path(text), None
