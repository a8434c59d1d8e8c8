"""Computes a saved failure's quantity again, with every check that the search made."""

from functools import partial

from tapcert.errors import InputError
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import Finding
from tapcert.fuzzing.isolation.answers import Fault
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.judge import fault_finding
from tapcert.fuzzing.judging.promises import is_like_a_draw
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.worst_case.measuring import FailedError, Meter
from tapcert.worst_case.records import confirmed
from tapcert.worst_case.subject import MOST_NODES, Subject, checked_subject

# The meter times its two computations itself. The process is ended only if it ignores those limits.
_COMPUTATIONS = 2
_START_SECONDS = 30


def check_recomputable(failure: Failure) -> None:
    """Refuse an edited file on which correct code could fail."""
    if failure.quantity is None:
        return
    instance = failure.instance
    try:
        subject = _subject(failure, None)
        if failure.solver is not None:
            raise InputError("a quantity is for faults in tapcert's own code, and it has a solver")
        if instance.root is None or not is_like_a_draw(instance) or not subject.admits(instance):
            raise InputError("its instance is not a rooted tree within the limits of worst-case")
    except InputError as error:
        raise InputError(f"cannot replay {failure.path}: {error}") from None


def recompute(runner: Runner, failure: Failure, seconds: float) -> list[Finding]:
    """Return what is wrong now. The work is done in the runner's process, which may die."""
    work = partial(_findings, failure, seconds)
    reply = runner.run(work, _COMPUTATIONS * seconds + _START_SECONDS)
    if isinstance(reply, Fault):
        return [fault_finding(reply, failure.instance, failure.seed)]
    return reply


def _findings(failure: Failure, seconds: float) -> list[Finding]:
    meter = Meter(_subject(failure, seconds), Runner(None), failure.seed)
    try:
        confirmed(meter.measure(failure.instance), meter)
    except FailedError as error:
        return [error.finding]
    return []


def _subject(failure: Failure, seconds: float | None) -> Subject:
    assert failure.quantity is not None
    requirements = Requirements(timeout=seconds)
    return checked_subject(
        failure.quantity, failure.method, requirements, weighted=True, max_nodes=MOST_NODES
    )
