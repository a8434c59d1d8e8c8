"""Reads and writes one saved failure."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import NoneType

from tapcert.errors import InputError, shown
from tapcert.fuzzing.documents import (
    Fields,
    Format,
    connectivity_field,
    exact,
    listed_instance,
    optional_exact,
    optional_text,
    saved_connectivity,
    saved_instance,
    typed,
)
from tapcert.fuzzing.finding import PROPERTY, PROVED_BOUND, RECOMPUTED, Finding
from tapcert.invariants.comparison import Comparison

SUFFIX = ".failure.json"
MAX_SECONDS = 10**6

_FORMAT = Format("tapcert-failure", "a saved failure")
_QUANTITY_IN_CAUSE = re.compile(r"the (\S+)(?: of (\S+))?")


@dataclass(frozen=True, kw_only=True)
class Failure(Finding):
    """A finding on disk. `solver` is None for the built-in methods, and otherwise only a label.

    With `is_property`, the label names a property. `connectivity` is the K that was asked for.
    """

    path: Path
    solver: str | None
    ratio: Fraction | None
    timeout: float | None
    replay: str
    is_property: bool = False
    connectivity: int | None = None

    @property
    def id(self) -> str:
        return self.path.name.removesuffix(SUFFIX)


def write_failure(failure: Failure) -> None:
    comparison = failure.comparison
    fields = {
        "id": failure.id,
        "invariant": failure.invariant,
        "cause": failure.cause,
        "message": failure.message,
        **connectivity_field(failure.connectivity, failure.instance),
        "instance": saved_instance(failure.instance, failure.connectivity),
        "returned": failure.returned,
        "comparison": comparison and {name: str(side) for name, side in vars(comparison).items()},
        "varied": failure.varied,
        "seed": failure.seed,
        "solver": failure.solver,
        "property": failure.is_property,
        "quantity": failure.quantity,
        "method": failure.method,
        "ratio": optional_text(failure.ratio),
        "timeout": failure.timeout,
        "replay": failure.replay,
        "certificate": failure.certificate,
    }
    _FORMAT.write(failure.path, fields)


def read_failure(path: Path) -> Failure:
    return _FORMAT.read(path, partial(_failure, path))


def _failure(path: Path, fields: Fields) -> Failure:
    comparison = typed(fields, "comparison", dict, NoneType)
    timeout = typed(fields, "timeout", int, float, NoneType)
    if timeout is not None and not 0 < timeout <= MAX_SECONDS:
        raise InputError(f"'timeout' is {shown(timeout)}")
    ratio = optional_exact(fields, "ratio")
    if ratio is not None and ratio < 1:
        raise InputError(f"'ratio' is {shown(fields['ratio'])}; expected at least 1")
    invariant, solver = typed(fields, "invariant", str), typed(fields, "solver", str, NoneType)
    is_property = bool(typed(fields, "property", bool, NoneType)) or invariant == PROPERTY
    if is_property and solver is None:
        raise InputError("it is the failure of a property, and 'solver' does not name that")
    quantity, method = _quantity_and_method(fields)
    if quantity is not None and saved_connectivity(fields) is not None:
        raise InputError("a 'quantity' is of tree augmentation, and goes with no 'connectivity'")
    return Failure(
        path=path,
        invariant=invariant,
        cause=typed(fields, "cause", str),
        message=typed(fields, "message", str),
        instance=listed_instance(fields.get("instance")),
        connectivity=saved_connectivity(fields),
        returned=fields.get("returned"),
        comparison=None if comparison is None else _comparison(comparison),
        varied=typed(fields, "varied", dict, NoneType),
        seed=typed(fields, "seed", int),
        solver=solver,
        is_property=is_property,
        quantity=quantity,
        method=method,
        ratio=ratio,
        timeout=timeout,
        replay=typed(fields, "replay", str),
        certificate=typed(fields, "certificate", dict, NoneType),
    )


def _quantity_and_method(fields: Fields) -> tuple[str | None, str | None]:
    quantity, method = (typed(fields, name, str, NoneType) for name in ("quantity", "method"))
    if quantity is not None or fields["invariant"] not in (PROVED_BOUND, RECOMPUTED):
        return quantity, method
    # Older files name them only in the cause, as in "the ratio of rewire against 1".
    if named := _QUANTITY_IN_CAUSE.match(typed(fields, "cause", str)):
        return named[1], named[2]
    raise InputError("'quantity' does not say which value was wrong")


def _comparison(fields: Fields) -> Comparison:
    what, left, relation, right = (
        typed(fields, name, str) for name in ("what", "left", "relation", "right")
    )
    if relation not in ("<=", ">=", "=="):
        raise InputError(f"'relation' is {shown(relation)}")
    return Comparison(what, exact(left), relation, exact(right))
