"""Reads and writes the document of `docs/failure-format.md`."""

import json
import platform
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib import metadata
from pathlib import Path
from types import NoneType
from typing import Any

from tapcert import __version__
from tapcert.errors import InputError, LimitError, shown
from tapcert.formats.atomic import write_atomically
from tapcert.formats.certificate import instance_as_json
from tapcert.formats.instance_json import instance_from_json
from tapcert.fuzzing.finding import Finding
from tapcert.invariants.comparison import Comparison
from tapcert.model.costs import exact_cost

FORMAT = "tapcert-failure"
VERSION = 1
SUFFIX = ".failure.json"
MAX_BYTES = 64 * 2**20

_LIBRARIES = ("hypothesis", "networkx", "highspy", "mip", "numpy", "scipy")


@dataclass(frozen=True, kw_only=True)
class Failure(Finding):
    """A finding on disk. `solver` is None for our own methods, and otherwise only a label."""

    path: Path
    solver: str | None
    ratio: Fraction | None
    timeout: float | None
    replay: str

    @property
    def id(self) -> str:
        return self.path.name.removesuffix(SUFFIX)


def write_failure(failure: Failure) -> None:
    comparison = failure.comparison
    fields = {
        "format": FORMAT,
        "version": VERSION,
        "id": failure.id,
        "invariant": failure.invariant,
        "cause": failure.cause,
        "message": failure.message,
        "instance": instance_as_json(failure.instance),
        "returned": failure.returned,
        "comparison": comparison and {name: str(side) for name, side in vars(comparison).items()},
        "seed": failure.seed,
        "solver": failure.solver,
        "ratio": None if failure.ratio is None else str(failure.ratio),
        "timeout": failure.timeout,
        "replay": failure.replay,
        "versions": versions(),
        "certificate": failure.certificate,
    }
    write_document(failure.path, fields)


def write_document(path: Path, fields: dict[str, Any]) -> None:
    """One field to a line, which reads well and shows well in a diff."""
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    write_atomically(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode())


@cache
def versions() -> dict[str, str]:
    ours = {"tapcert": __version__, "python": platform.python_version()}
    return ours | {name: metadata.version(name) for name in _LIBRARIES}


def read_failure(path: Path) -> Failure:
    try:
        if not path.is_file():
            raise InputError("it is not a regular file")
        if path.stat().st_size > MAX_BYTES:
            raise LimitError(f"it has over {MAX_BYTES} bytes")
        return _failure(json.loads(path.read_bytes()), path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a saved failure: {error}") from None


def _failure(fields: object, path: Path) -> Failure:
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError(f'its "format" is not "{FORMAT}"')
    if _field(fields, "version", int) != VERSION:
        raise InputError(f"version {shown(fields['version'])} needs a newer tapcert")
    instance = instance_from_json(fields.get("instance"))
    if instance.links == "all":
        raise InputError("its links must be listed")
    ratio = _field(fields, "ratio", str, NoneType)
    comparison = _field(fields, "comparison", dict, NoneType)
    timeout = _field(fields, "timeout", int, float, NoneType)
    if timeout is not None and not timeout > 0:
        raise InputError(f'"timeout" is {shown(timeout)}')
    return Failure(
        path=path,
        invariant=_field(fields, "invariant", str),
        cause=_field(fields, "cause", str),
        message=_field(fields, "message", str),
        instance=instance,
        returned=fields.get("returned"),
        comparison=None if comparison is None else _comparison(comparison),
        seed=_field(fields, "seed", int),
        solver=_field(fields, "solver", str, NoneType),
        ratio=None if ratio is None else _number(ratio),
        timeout=None if timeout is None else float(Decimal(timeout)),
        replay=_field(fields, "replay", str),
        certificate=_field(fields, "certificate", dict, NoneType),
    )


def _comparison(fields: dict[str, Any]) -> Comparison:
    what, left, relation, right = (
        _field(fields, name, str) for name in ("what", "left", "relation", "right")
    )
    if relation not in ("<=", ">=", "=="):
        raise InputError(f'"relation" is {shown(relation)}')
    return Comparison(what, _number(left), relation, _number(right))


def _number(text: str) -> Fraction:
    magnitude = Fraction(exact_cost(text.removeprefix("-")))
    return -magnitude if text.startswith("-") else magnitude


def _field(fields: dict[str, Any], name: str, *kinds: type) -> Any:
    if type(fields.get(name)) not in kinds:
        raise InputError(f'"{name}" is {shown(fields[name]) if name in fields else "missing"}')
    return fields.get(name)
