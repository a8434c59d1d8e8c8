"""Reads files as the command line does."""

import math
import numbers
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.paths import AnyPath
from tapcert.inputs.reading import read_instance
from tapcert.model.instance import Instance, Node

Columns = str | Sequence[str]

_CHOICES = {
    "decimal": ("point", "comma"),
    "two_way": ("merge", "keep"),
    "match": ("id", "label"),
    "junctions": ("ends", "vertices"),
}
_FLAG = re.compile(
    r"(?<![\w-])--(no-)?(links-header|links-ends|two-way|links|nodes|root|ends|match|cost|lonlat|xy"
    r"|encoding|decimal|header|circuits|junctions|snap)\b"
)


def read(
    path: AnyPath,
    links: AnyPath | Sequence[AnyPath] | None = None,
    *,
    nodes: AnyPath | None = None,
    root: Node | None = None,
    ends: Columns | None = None,
    links_ends: Columns | None = None,
    match: Literal["id", "label"] | None = None,
    cost: str | None = None,
    lonlat: Columns | None = None,
    xy: Columns | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    header: bool | None = None,
    links_header: bool | None = None,
    two_way: Literal["merge", "keep"] | None = None,
    circuits: str | None = None,
    junctions: Literal["ends", "vertices"] | None = None,
    snap: float | None = None,
) -> Instance:
    """Read a network and its candidate links from files, exactly as `tapcert solve` does.

    `links` is a file, `"nearest:K"`, `"parallel"` or `"all"`, or a list of these. Each keyword
    is the option of that name: `--two-way merge` is `two_way="merge"`, and `--ends A,B` is
    `ends=("A", "B")`. Nothing is printed; what was assumed is in the instance's `notes`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cables = pathlib.Path(folder, "cables.csv")
    ...     _ = cables.write_text("from,to\\nMill,Ford\\nFord,Mill\\nFord,Quay\\nQuay,Ford\\n")
    ...     instance = read(cables, links="all", two_way="merge")
    >>> instance.edges
    (('Mill', 'Ford'), ('Ford', 'Quay'))
    """
    options = {
        "ends": ends,
        "links_ends": links_ends,
        "match": match,
        "cost": cost,
        "lonlat": lonlat,
        "xy": xy,
        "encoding": encoding,
        "decimal": decimal,
        "header": header,
        "links_header": links_header,
        "two_way": two_way,
        "circuits": circuits,
        "junctions": junctions,
        "snap": snap,
    }
    several = links is None or isinstance(links, list | tuple)
    sources: Any = (links or []) if several else [links]
    _check_paths("path", [path])
    _check_paths("nodes", [] if nodes is None else [nodes])
    _check_paths("links", sources, "; pass links that are not in a file to solve()")
    if isinstance(root, bool) or not isinstance(root, str | numbers.Integral | None):
        raise InputError(f"root must be an integer or a string, not {shown(root)}")
    with flags_explained():
        return read_instance(path, sources, root, checked_hints(options), nodes)


def checked_hints(
    options: Mapping[str, Any], note: Callable[[str], None] = lambda sentence: None
) -> Hints:
    """`options` has fields of `Hints`, with values as a user gave them."""
    given = {name: _checked(name, value) for name, value in options.items() if value is not None}
    if "lonlat" in given and "xy" in given:
        raise InputError("pass --lonlat or --xy, not both")
    return Hints(**given, note=note)


@contextmanager
def flags_explained() -> Iterator[None]:
    """The readers' messages name flags. Add the keywords that stand for them in Python."""
    try:
        yield
    except InputError as error:
        keywords = {
            flag[0]: flag[2].replace("-", "_")
            + (f"={not flag[1]}" if flag[2].endswith("header") else "=...")
            for flag in _FLAG.finditer(str(error))
        }
        if not keywords:
            raise
        meanings = ", ".join(f"{flag} is {keyword}" for flag, keyword in keywords.items())
        raise type(error)(f"{error} (in Python, {meanings})") from None


def _check_paths(name: str, paths: Sequence[object], remedy: str = "") -> None:
    for path in paths:
        text = os.fspath(path) if isinstance(path, os.PathLike) else path
        if not isinstance(text, str) or "\0" in text:
            raise InputError(f"{name} takes the name of a file, not {shown(path)}{remedy}")


def _checked(name: str, value: Any) -> Any:
    if name in _CHOICES:
        sound = isinstance(value, str) and value in _CHOICES[name]
        wanted = " or ".join(_CHOICES[name])
    elif name in ("header", "links_header"):
        sound, wanted = isinstance(value, bool), "True or False"
    elif name == "snap":
        sound = type(value) is not bool and isinstance(value, numbers.Real)
        sound, wanted = sound and 0 <= value < math.inf, "a distance of 0 or more"
    elif name in ("ends", "links_ends"):
        return _columns(name, value, (2,), "two names with a comma between them")
    elif name in ("lonlat", "xy"):
        wanted = "two attributes with a comma between them, or one that holds both numbers"
        return _columns(name, value, (1, 2), wanted)
    else:
        sound, wanted = isinstance(value, str), "a name"
    if not sound:
        raise _refusal(name, value, wanted)
    return float(value) if name == "snap" else value


def _columns(name: str, value: object, counts: tuple[int, ...], wanted: str) -> tuple[str, ...]:
    names = value.split(",") if isinstance(value, str) else value
    if not isinstance(names, list | tuple) or len(names) not in counts:
        raise _refusal(name, value, wanted)
    if not all(isinstance(x, str) and x for x in names) or len(set(names)) < len(names):
        raise _refusal(name, value, wanted)
    return tuple(names)


def _refusal(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"--{name.replace('_', '-')} takes {wanted}, not {shown(value)}")
