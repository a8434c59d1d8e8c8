"""A folder of saved failures: one for each invariant and cause, and the smallest of those."""

import fcntl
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
from tapcert.fuzzing.drawing.certificates import ensure_folder
from tapcert.fuzzing.failures.failure_file import SUFFIX, Failure, read_failure, write_failure
from tapcert.fuzzing.finding import Finding, finding_of
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import AnyPath
from tapcert.outputs.certificate import save_certificate

if TYPE_CHECKING:
    from tapcert.invariants.audit import Violation

_ID_DIGITS = 8


@dataclass(frozen=True)
class Origin:
    """Whose failure it is, and on what terms. `flags` name the solver on a command line."""

    solver: str | None = None
    flags: Sequence[str] = ()
    ratio: Fraction | None = None
    timeout: float | None = None


def load_failures(directory: AnyPath) -> list[Failure]:
    """The failures directly in a folder, which need not exist."""
    failures = [read_failure(path) for path in Path(directory).glob(f"*{SUFFIX}")]
    return sorted(failures, key=lambda failure: (failure.key, failure.path))


def save_violation(
    directory: AnyPath, instance: Instance, violation: "Violation", seed: int
) -> Path:
    """Save a violation of `audit`, unless one as small and of the same cause still fails."""
    from tapcert.invariants.audit import audit

    finding = finding_of(violation, instance, seed)

    def competes(saved: Failure) -> bool:
        if finding.size < saved.size or saved.instance == instance:
            return True
        violations = audit(saved.instance, saved.seed).violations
        return saved.key in {finding_of(each, saved.instance, seed).key for each in violations}

    return save_finding(directory, finding, Origin(), competes).path


def save_finding(
    directory: AnyPath, finding: Finding, origin: Origin, competes: Callable[[Failure], bool]
) -> Failure:
    """Keep the smaller of this and a saved failure of its cause that `competes` with it.

    Any other stays as it is, beside the new one: a fixed case must not hide a live one.
    """
    fields = {name: getattr(finding, name) for name in Finding.__dataclass_fields__}
    folder = ensure_folder(directory)
    with _locked(folder):
        path, rival = _place(folder, finding, origin.solver is None, competes)
        if rival is not None and rival.size < finding.size:
            return rival
        name = path.name.removesuffix(SUFFIX)
        failure = Failure(
            **fields,
            path=path,
            solver=origin.solver,
            ratio=origin.ratio,
            timeout=origin.timeout,
            replay=shlex.join(["tapcert", "triage", str(folder), "--id", name, *origin.flags]),
        )
        _write(failure)
        return failure


def promote(failure: Failure, directory: AnyPath, flags: Sequence[str]) -> Failure:
    """Copy a failure into a folder of regressions, where it replaces no other case."""
    origin = Origin(failure.solver, flags, failure.ratio, failure.timeout)

    def is_same(saved: Failure) -> bool:
        return (saved.instance, saved.ratio) == (failure.instance, failure.ratio)

    return save_finding(directory, failure, origin, is_same)


def certificate_path(failure: Failure) -> Path:
    return failure.path.with_name(f"{failure.id}.cert.json")


def _write(failure: Failure) -> None:
    # The failure embeds its certificate, so this copy for `tapcert verify` may run ahead of it.
    if failure.certificate is not None:
        save_certificate(failure.certificate, certificate_path(failure))
    write_failure(failure)


def _place(
    folder: Path, finding: Finding, ours: bool, competes: Callable[[Failure], bool]
) -> tuple[Path, Failure | None]:
    """The first file in this cause's sequence of ids that is free or holds a rival."""
    for attempt in itertools.count():
        digest = hashlib.sha256(ascii((ours, finding.key, attempt)).encode()).hexdigest()
        path = folder / f"{digest[:_ID_DIGITS]}{SUFFIX}"
        if not os.path.lexists(path):
            break
        try:
            saved = read_failure(path)
        except InputError:
            continue
        if saved.key == finding.key and competes(saved):
            return path, saved
    return path, None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """A lock on the folder itself leaves no file behind, and dies with its holder."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
