"""Writes JUnit XML, as continuous-integration servers read it."""

from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple
from xml.etree import ElementTree

from tapcert.errors import printable
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.outputs.atomic import AnyPath, is_stream, write_atomically

Outcome = Literal["passed", "failure", "error", "skipped"]


class Case(NamedTuple):
    """One test case. Unless it passed, `message` says why, and `details` are further lines."""

    group: str
    name: str
    outcome: Outcome
    message: str = ""
    seconds: float = 0
    details: tuple[str, ...] = ()


def case_of(failure: Failure, outcome: Outcome, message: str, seconds: float = 0) -> Case:
    target = [f"connectivity {failure.connectivity}"] * (failure.connectivity is not None)
    details = (repr(failure.instance), *target, str(failure.path), failure.replay)
    return Case(failure.invariant, failure.id, outcome, message, seconds, details)


def start_junit(path: AnyPath, command: str) -> None:
    """Record an error for now, so that a run that is killed leaves no earlier run's pass."""
    if not is_stream(path):
        unfinished = Case("run", "every check", "error", f"tapcert {command} did not finish")
        write_junit(path, command, [unfinished])


def write_junit(path: AnyPath, command: str, cases: Iterable[Case]) -> None:
    listed = list(cases)
    counts = Counter(case.outcome for case in listed)
    totals = {
        "tests": str(len(listed)),
        "failures": str(counts["failure"]),
        "errors": str(counts["error"]),
        "skipped": str(counts["skipped"]),
        "time": f"{sum(case.seconds for case in listed):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name=f"tapcert {command}")
    suite.extend([_element(command, case) for case in listed])
    ElementTree.indent(root)
    write_atomically(path, ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")


def _element(command: str, case: Case) -> ElementTree.Element:
    # XML cannot hold most control characters, and a solver's message may have any.
    element = ElementTree.Element(
        "testcase",
        classname=printable(f"tapcert.{command}.{case.group}"),
        name=printable(case.name),
        time=f"{case.seconds:.3f}",
    )
    if case.outcome != "passed":
        reason = ElementTree.SubElement(element, case.outcome, message=printable(case.message))
        if case.outcome != "skipped":
            reason.set("type", printable(case.group))
        reason.text = "\n".join(map(printable, case.details))
    return element
