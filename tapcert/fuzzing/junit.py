"""Writes JUnit XML, as continuous-integration servers read it."""

from collections.abc import Iterable
from typing import NamedTuple
from xml.etree import ElementTree

from tapcert.errors import printable
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.outputs.atomic import AnyPath, write_atomically


class Case(NamedTuple):
    """One test case. It passed if it has no `failure_message`. `details` are lines of text."""

    group: str
    name: str
    seconds: float = 0
    failure_message: str | None = None
    details: tuple[str, ...] = ()


def case_of(failure: Failure, failure_message: str | None, seconds: float = 0) -> Case:
    details = (repr(failure.instance), str(failure.path), failure.replay)
    return Case(failure.invariant, failure.id, seconds, failure_message, details)


def write_junit(path: AnyPath, command: str, cases: Iterable[Case]) -> None:
    listed = list(cases)
    totals = {
        "tests": str(len(listed)),
        "failures": str(sum(case.failure_message is not None for case in listed)),
        "errors": "0",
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
    if case.failure_message is not None:
        failure = ElementTree.SubElement(
            element, "failure", message=printable(case.failure_message), type=printable(case.group)
        )
        failure.text = "\n".join(map(printable, case.details))
    return element
