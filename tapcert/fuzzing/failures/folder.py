"""Keeps a folder of saved failures, with the smallest one for each invariant and cause."""

import hashlib
import itertools
import os
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from tapcert.errors import InputError
from tapcert.fuzzing.documents import ensure_folder
from tapcert.fuzzing.failures.failure_file import SUFFIX, Failure, read_failure, write_failure
from tapcert.fuzzing.finding import Finding, audited, finding_of
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import AnyPath
from tapcert.outputs.certificate import save_certificate

if TYPE_CHECKING:
    from tapcert.invariants.audit import Violation

_ID_DIGITS = 8


@dataclass(frozen=True)
class Origin:
    """The solver that failed, and its requirements. `flags` name the solver on a command line."""

    solver: str | None = None
    flags: Sequence[str] = ()
    ratio: Fraction | None = None
    timeout: float | None = None
    is_property: bool = False
    connectivity: int | None = None


def load_failures(directory: AnyPath) -> list[Failure]:
    """Read the failures directly in a folder, which need not exist."""
    failures = [read_failure(path) for path in Path(directory).glob(f"*{SUFFIX}")]
    return sorted(failures, key=lambda failure: (failure.key, failure.path))


def save_violation(
    directory: AnyPath,
    instance: Instance,
    violation: "Violation",
    seed: int,
    connectivity: int | None = None,
) -> Path:
    """Save a violation of `audit`, unless one as small and of the same cause still fails."""
    finding = finding_of(violation, instance, seed)

    def competes(saved: Failure) -> bool:
        if finding.size < saved.size or saved.instance == instance:
            return True
        violations = audited(saved.instance, saved.seed, connectivity).violations
        return saved.key in {finding_of(each, saved.instance, seed).key for each in violations}

    return save_finding(directory, finding, Origin(connectivity=connectivity), competes).path


def save_finding(
    directory: AnyPath, finding: Finding, origin: Origin, competes: Callable[[Failure], bool]
) -> Failure:
    """Save a finding, and return the failure that the folder then holds for it.

    If a saved failure has the same key and `competes` accepts it, the smaller of the two is kept.
    Otherwise the finding gets a new file, so that a fixed case cannot hide one that still fails.
    """
    fields = {name: getattr(finding, name) for name in Finding.__dataclass_fields__}
    folder = ensure_folder(directory)
    with _locked(folder):
        path, rival = _place(folder, finding, origin, competes)
        if rival is not None and rival.size < finding.size:
            return rival
        name = path.name.removesuffix(SUFFIX)
        failure = Failure(
            **fields,
            path=path,
            solver=origin.solver,
            is_property=origin.is_property,
            connectivity=origin.connectivity,
            ratio=origin.ratio,
            timeout=origin.timeout,
            replay=shlex.join(["tapcert", "triage", str(folder), "--id", name, *origin.flags]),
        )
        _write(failure)
        return failure


def promote(failure: Failure, directory: AnyPath, flags: Sequence[str]) -> Failure:
    """Copy a failure into a folder of regressions, where it replaces no other case."""
    origin = Origin(
        failure.solver,
        flags,
        failure.ratio,
        failure.timeout,
        failure.is_property,
        failure.connectivity,
    )

    def is_same(saved: Failure) -> bool:
        return (saved.instance, saved.ratio) == (failure.instance, failure.ratio)

    return save_finding(directory, failure, origin, is_same)


def certificate_path(failure: Failure) -> Path:
    return failure.path.with_name(f"{failure.id}.cert.json")


def _write(failure: Failure) -> None:
    # This copy is only for `tapcert verify`. The failure embeds its own, so an interruption
    # between the two writes leaves each file consistent.
    if failure.certificate is not None:
        save_certificate(failure.certificate, certificate_path(failure))
    write_failure(failure)


def _place(
    folder: Path, finding: Finding, origin: Origin, competes: Callable[[Failure], bool]
) -> tuple[Path, Failure | None]:
    """Choose the finding's file, and return it with the competing failure in it, if any.

    Each key has a fixed sequence of ids. The first that is free or holds a competitor is chosen.
    """
    name: tuple[object, ...] = (origin.solver is None, finding.key)
    if origin.connectivity is not None:
        name += ("connectivity", origin.connectivity)
    for attempt in itertools.count():
        digest = hashlib.sha256(ascii((*name, attempt)).encode()).hexdigest()
        path = folder / f"{digest[:_ID_DIGITS]}{SUFFIX}"
        if not os.path.lexists(path):
            break
        try:
            saved = read_failure(path)
        except InputError:
            continue
        is_alike = (saved.key, saved.is_property) == (finding.key, origin.is_property)
        same_value = (saved.quantity, saved.method) == (finding.quantity, finding.method)
        same_target = saved.connectivity == origin.connectivity
        if is_alike and same_value and same_target and competes(saved):
            return path, saved
    return path, None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Lock the folder itself, which leaves no file behind and ends with the holder's process."""
    import fcntl  # Windows lacks it, and must still read a folder.

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
