"""What a worker does: climb until it is stopped, or shrink a record or a failure."""

import itertools
import random
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from fractions import Fraction

from tapcert.fuzzing.finding import Finding, Key
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.sandbox import Send
from tapcert.fuzzing.shrinking.shrinker import Shrinker
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.worst_case.climbing import climb
from tapcert.worst_case.measuring import FailedError, Meter
from tapcert.worst_case.records import Record, confirmed
from tapcert.worst_case.subject import Subject


@dataclass(frozen=True)
class Task:
    """It takes the same steps whenever and wherever it runs, for as long as it is let."""

    number: int
    subject: Subject
    seed: int


@dataclass(frozen=True)
class ShrinkTask(Task):
    start: Record | Finding
    seconds: float


@dataclass(frozen=True)
class Progress:
    """The instances that a task has measured so far, and the climbs that it has begun."""

    instances: int
    climbs: int


@dataclass(frozen=True)
class Shrunk:
    """No edit makes the failure with this key any smaller or, given None, the record."""

    key: Key | None


Message = Progress | Record | Finding | Shrunk


def run_climbs(task: Task, send: Send) -> None:
    """Climb again and again. Only a failure ends this."""
    rng, best, instances = random.Random(f"{task.seed}/{task.number}"), Fraction(0), 0
    with _meter(task, send) as meter:
        for climbs in itertools.count(1):
            for reading in climb(meter, rng):
                instances += 1
                send(Progress(instances, climbs))
                if reading.value > best and (record := confirmed(reading, meter)).value > best:
                    best = record.value
                    send(record)


def run_shrink(task: ShrinkTask, send: Send) -> None:
    deadline, start = Deadline(task.seconds), task.start
    with _meter(task, send) as meter:
        if isinstance(start, Finding):
            shrinker = Shrinker(start, _failure_probe(start, meter, send), deadline)
        else:
            shrinker = Shrinker(_stand_in(start), _record_probe(start, meter, send), deadline)
        if shrinker.finish(task.subject.editor, smaller=lambda instance: None):
            send(Shrunk(start.key if isinstance(start, Finding) else None))


@contextmanager
def _meter(task: Task, send: Send) -> Iterator[Meter]:
    with closing(Runner(task.subject.requirements.solver)) as runner:
        try:
            yield Meter(task.subject, runner, task.seed)
        except FailedError as failure:
            send(failure.finding)


def _record_probe(best: Record, meter: Meter, send: Send) -> Callable[[Instance], Finding | None]:
    def probe(instance: Instance) -> Finding | None:
        nonlocal best
        if not meter.subject.admits(instance):
            return None
        reading = meter.measure(instance)
        if reading.value < best.value or not (record := confirmed(reading, meter)).beats(best):
            return None
        best = record
        send(record)
        return _stand_in(record)

    return probe


def _failure_probe(
    sought: Finding, meter: Meter, send: Send
) -> Callable[[Instance], Finding | None]:
    def probe(instance: Instance) -> Finding | None:
        try:
            if meter.subject.admits(instance):
                confirmed(meter.measure(instance), meter)
        except FailedError as failure:
            if failure.finding.key == sought.key:
                send(failure.finding)
                return failure.finding
        return None

    return probe


def _stand_in(record: Record) -> Finding:
    """The shrinker holds findings, of which it reads only the instance and the seed."""
    return Finding(invariant="", cause="", message="", instance=record.instance, seed=0)
