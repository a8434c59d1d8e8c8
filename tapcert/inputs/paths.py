"""A path as the user types it, which may go on to name a sheet: `book.xlsx#Cables`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from tapcert.errors import InputError, LimitError
from tapcert.inputs.graph_file import Hints

AnyPath = str | os.PathLike[str]


def file_and_sheet(given: AnyPath) -> tuple[Path, str | None]:
    """A file that has the whole name comes first. Either part may hold a `#` of its own."""
    text = os.fspath(given)
    if "#" in text and not os.path.lexists(text):
        for mark in reversed([position for position, c in enumerate(text[:-1]) if c == "#"]):
            with suppress(OSError):
                if Path(text[:mark]).is_file():
                    return Path(text[:mark]), text[mark + 1 :]
    return Path(text), None


@contextmanager
def about(given: AnyPath, hints: Hints) -> Iterator[tuple[Path, Hints]]:
    """The file, and hints that hold its sheet. Each note, doubt and error starts with its name."""
    path, sheet = file_and_sheet(given)
    name = os.fspath(given)
    own_hints = replace(
        hints,
        sheet=sheet,
        note=lambda text: hints.note(f"{name}: {text}"),
        doubt=lambda doubt: hints.doubt(doubt._replace(refusal=f"{name}: {doubt.refusal}")),
    )
    try:
        yield path, own_hints
    except InputError as error:
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{name}: {error}") from None
