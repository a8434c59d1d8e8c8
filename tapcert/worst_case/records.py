"""Turns a reading into a record: its value is found again as a user would find it, with a proof."""

import hashlib
import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from tapcert.api.bounds import bounds
from tapcert.api.solving import solve
from tapcert.fuzzing.documents import listed_instance
from tapcert.fuzzing.finding import RECOMPUTED, Size, size_of
from tapcert.invariants.comparison import equal
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import write_atomically
from tapcert.outputs.certificate import instance_as_json, save_certificate
from tapcert.worst_case.measuring import Meter, Reading, cover_cost
from tapcert.worst_case.subject import Subject

_DIGEST_DIGITS = 8

_Stamp = tuple[int, int] | None


@dataclass(frozen=True)
class Record:
    """An instance and its value. The verifier has accepted `certificate` as proving `optimum`."""

    instance: Instance
    value: Fraction
    optimum: Fraction
    certificate: dict[str, Any]

    @property
    def size(self) -> Size:
        return size_of(self.instance)

    def beats(self, other: "Record | None") -> bool:
        """A higher value wins, and then a smaller instance."""
        return other is None or (self.value, other.size) >= (other.value, self.size)


def confirmed(reading: Reading, meter: Meter) -> Record:
    """Compute the value again, from the text of the instance's file, by `solve` and `bounds`."""
    subject = meter.subject
    instance = listed_instance(json.loads(_file_text(reading.instance)))
    with meter.guarded(instance) as deadline:
        best = solve(instance, time_limit=deadline.remaining)
        meter.require(
            instance, "certificate", equal("the proved bound", best.lower_bound, best.cost)
        )
        if subject.method is not None:
            paid = solve(instance, method=subject.method, time_limit=deadline.remaining).cost
            value = paid / best.cost
        elif subject.is_builtin:
            name = subject.quantity.replace("-gap", "_lp")
            value = best.cost / getattr(bounds(instance, time_limit=deadline.remaining), name)
    if not subject.is_builtin:
        # A named solver may be randomised, so its second answer counts, whatever the first was.
        value = cover_cost(instance, meter.solver_cover(instance)) / best.cost
    meter.require_possible(instance, value)
    if subject.is_builtin:
        meter.require(instance, RECOMPUTED, equal(f"the {subject.title}", value, reading.value))
    return Record(instance, value, best.cost, best.certificate)


class RecordFiles:
    """Saves each record of one search in place of its last, and touches no other file.

    The names depend on the content, so a file of that name from another search holds the same.
    It may be that search's result, so a file that another has written, before or since, stays.
    """

    def __init__(self, folder: Path, subject: Subject) -> None:
        self._folder = folder
        self._stem = subject.method or ("solver" if not subject.is_builtin else subject.quantity)
        self._created: dict[Path, _Stamp] = {}

    def save(self, record: Record) -> tuple[Path, Path]:
        """Return the paths of the instance and of the certificate."""
        text, value = _file_text(record.instance), record.value
        digest = hashlib.sha256(text).hexdigest()[:_DIGEST_DIGITS]
        name = f"{self._stem}-{value.numerator}-{value.denominator}-{digest}"
        # `tapcert solve NAME.json` writes NAME.cert.json, and must not replace the proof.
        paths = self._folder / f"{name}.json", self._folder / f"{name}.optimum.cert.json"
        own = {path for path, stamp in self._created.items() if _stamp(path) == stamp}
        new = {path for path in paths if path in own or not path.exists()}
        save_certificate(record.certificate, paths[1])
        write_atomically(paths[0], text)
        self._created = {path: _stamp(path) for path in new}
        for path in own - new:
            path.unlink(missing_ok=True)
        return paths


def _stamp(path: Path) -> _Stamp:
    """Each atomic write changes this."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def _file_text(instance: Instance) -> bytes:
    return f"{json.dumps(instance_as_json(instance))}\n".encode()
