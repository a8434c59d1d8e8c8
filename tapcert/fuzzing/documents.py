"""Reads and writes the JSON files that `docs/failure-format.md` describes."""

import json
import platform
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib import metadata
from pathlib import Path
from types import NoneType
from typing import Any, TypeVar

from tapcert import __version__
from tapcert.errors import InputError, LimitError, OutputError, shown
from tapcert.inputs.graphs.instance_json import instance_from_json
from tapcert.model.costs import exact_cost
from tapcert.model.instance import Instance, has_isolated_nodes
from tapcert.outputs.atomic import AnyPath, write_atomically
from tapcert.outputs.certificate import instance_as_json

T = TypeVar("T")
Fields = dict[str, Any]

MAX_BYTES = 64 * 2**20
MAX_CONNECTIVITY = 20  # A simple graph must have more nodes than this, and a draw has few.

_LIBRARIES = ("hypothesis", "networkx", "highspy", "mip", "numpy", "scipy")
_KINDS: dict[type, str] = {
    bool: "true, false",
    int: "an integer",
    float: "a decimal",
    str: "a string",
    list: "a list",
    dict: "an object",
    NoneType: "null",
}


@dataclass(frozen=True)
class Format:
    """Version 2 has a `connectivity`, and lists the nodes of its instances.

    It is written only where a reader of version 1 would take the file for something else.
    """

    name: str
    description: str

    def write(self, path: Path, fields: Fields) -> None:
        """Write one field to a line, which reads well and shows well in a diff."""
        version = 2 if "connectivity" in fields else 1
        fields = {"format": self.name, "version": version, **fields, "versions": _versions()}
        lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
        write_atomically(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode())

    def read(self, path: Path, parse: Callable[[Fields], T]) -> T:
        try:
            if not path.is_file():
                raise InputError("it is not a regular file")
            if path.stat().st_size > MAX_BYTES:
                raise LimitError(f"it has over {MAX_BYTES} bytes")
            return parse(self._checked(json.loads(path.read_bytes())))
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        except UnicodeDecodeError as error:
            raise InputError(
                f"{path} is not {self.description}: byte {error.start} is not UTF-8"
            ) from None
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path} is not {self.description}: {error}") from None

    def _checked(self, fields: object) -> Fields:
        if not isinstance(fields, dict) or fields.get("format") != self.name:
            raise InputError(f'its "format" is not "{self.name}"')
        version = typed(fields, "version", int)
        if version not in (1, 2):
            raise InputError(f"this tapcert cannot read version {shown(version)}")
        if version == 2 and "connectivity" not in fields:
            raise InputError("this tapcert cannot read version 2 without a 'connectivity'")
        return fields


def ensure_folder(directory: AnyPath) -> Path:
    try:
        Path(directory).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"cannot create the folder {directory}: {error.strerror}") from None
    return Path(directory)


def typed(fields: Fields, name: str, *kinds: type) -> Any:
    """Return a field, and refuse it unless it has one of these types."""
    if type(fields.get(name)) not in kinds:
        found = shown(fields[name]) if name in fields else "missing"
        raise InputError(
            f"{shown(name)} is {found}; expected {' or '.join(_KINDS[k] for k in kinds)}"
        )
    return fields.get(name)


def exact(text: str) -> Fraction:
    magnitude = Fraction(exact_cost(text.removeprefix("-")))
    return -magnitude if text.startswith("-") else magnitude


def optional_exact(fields: Fields, name: str) -> Fraction | None:
    text = typed(fields, name, str, NoneType)
    return None if text is None else exact(text)


def optional_text(number: Fraction | None) -> str | None:
    return None if number is None else str(number)


def saved_connectivity(fields: Fields) -> int | None:
    """Version 1 ignores the key, as it does any that it does not know."""
    if fields["version"] == 1:
        return None
    connectivity: int | None = typed(fields, "connectivity", int, NoneType)
    if connectivity is not None and not 1 <= connectivity <= MAX_CONNECTIVITY:
        raise InputError(
            f"'connectivity' is {shown(connectivity)}; expected 1 to {MAX_CONNECTIVITY}"
        )
    return connectivity


def connectivity_field(connectivity: int | None, instance: Instance | None) -> Fields:
    """The field that makes a file version 2, if it must be."""
    is_needed = connectivity is not None or (instance is not None and has_isolated_nodes(instance))
    return {"connectivity": connectivity} if is_needed else {}


def saved_instance(instance: Instance, connectivity: int | None) -> Fields:
    nodes = {"nodes": list(instance.nodes)} if connectivity_field(connectivity, instance) else {}
    return nodes | instance_as_json(instance)


def listed_instance(document: object) -> Instance:
    instance = instance_from_json(document)
    if instance.links == "all":
        raise InputError("its links must be listed")
    return instance


@cache
def _versions() -> dict[str, str]:
    versions = {"tapcert": __version__, "python": platform.python_version()}
    return versions | {name: metadata.version(name) for name in _LIBRARIES}
