"""Checks every invariant on one instance. pytest and `tapcert fuzz` both call this."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tapcert.invariants.cases import cases_of
from tapcert.invariants.comparison import Comparison
from tapcert.invariants.runs import Evidence
from tapcert.invariants.statements.decompositions import DECOMPOSITIONS
from tapcert.invariants.statements.guarantees import (
    GUARANTEES,
    UNIT_GUARANTEES,
    WEIGHTED_GUARANTEES,
)
from tapcert.invariants.statements.matchings import MATCHINGS
from tapcert.invariants.statements.optimum import OPTIMA
from tapcert.invariants.statements.points import POINTS
from tapcert.invariants.statements.reductions import REDUCTIONS
from tapcert.invariants.statements.roundings import ROUNDINGS
from tapcert.invariants.suite import Subject, Suite
from tapcert.model.instance import Instance
from tapcert.outputs.certificate import certificate
from tapcert.verifier import verify_document

_SUITES: tuple[Suite[Any], ...] = (
    POINTS,
    MATCHINGS,
    ROUNDINGS,
    GUARANTEES,
    UNIT_GUARANTEES,
    WEIGHTED_GUARANTEES,
    DECOMPOSITIONS,
    REDUCTIONS,
    OPTIMA,
)
INVARIANTS = (*(name for suite in _SUITES for name in suite.checks), "certificate", "crash")


@dataclass(frozen=True)
class Violation:
    invariant: str
    message: str
    comparison: Comparison | None = None


@dataclass
class Audit:
    """`ratio` is the cost of `rewire` over the optimum.

    `checked` names the invariants that compared something, and `slacks` has the least slack of
    those that hold an inequality, apart from 0 <= 0. An invariant is violated at most once.
    """

    violations: list[Violation] = field(default_factory=list)
    checked: set[str] = field(default_factory=set)
    slacks: dict[str, Fraction] = field(default_factory=dict)
    cases: frozenset[str] = frozenset()
    ratio: Fraction | None = None
    certificates: dict[str, dict[str, Any]] = field(default_factory=dict)

    def check(self, suite: Suite[Subject], subjects: Iterable[Subject]) -> None:
        for subject in subjects:
            for name, check in suite.checks.items():
                with self.blaming(name):
                    for comparison in check(subject):
                        self._record(name, comparison)

    @contextmanager
    def blaming(self, invariant: str) -> Iterator[None]:
        """Whatever is raised is a finding about the code under test."""
        try:
            yield
        except Exception as error:
            self.report(Violation(invariant, f"{type(error).__name__}: {error}"))

    def report(self, violation: Violation) -> None:
        if all(violation.invariant != earlier.invariant for earlier in self.violations):
            self.violations.append(violation)

    def _record(self, name: str, comparison: Comparison) -> None:
        self.checked.add(name)
        if comparison.relation != "==" and (comparison.left or comparison.right):
            slack = comparison.slack
            if name not in self.slacks or slack < self.slacks[name]:
                self.slacks[name] = Fraction(slack)
        if not comparison.holds:
            self.report(Violation(name, str(comparison), comparison))


def audit(instance: Instance, seed: int = 0) -> Audit:
    """The same instance and seed always give the same result."""
    result, evidence = Audit(), Evidence(instance, seed)
    for stage in _check_rewiring, _check_reduction, _check_answers:
        with result.blaming("crash"):
            stage(result, evidence)
    return result


def _check_rewiring(result: Audit, evidence: Evidence) -> None:
    result.check(POINTS, evidence.points)
    studies = evidence.derandomised
    result.check(MATCHINGS, (group for study in studies for group in study.groups.values()))
    result.check(ROUNDINGS, [*studies, evidence.sampled])
    result.check(GUARANTEES, studies)
    instance = studies[0].instance
    if instance.tops and not instance.groups.has_free_links:
        result.check(WEIGHTED_GUARANTEES, studies)
        result.check(UNIT_GUARANTEES, studies if instance.groups.are_equal else [])


def _check_reduction(result: Audit, evidence: Evidence) -> None:
    result.check(DECOMPOSITIONS, evidence.decompositions)
    result.check(REDUCTIONS, evidence.reductions)


def _check_answers(result: Audit, evidence: Evidence) -> None:
    solved = evidence.solved
    result.check(OPTIMA, [solved])
    result.cases = cases_of(evidence)
    result.ratio = Fraction(solved.cost("rewire"), solved.optimum) if solved.optimum else None
    for name, answer in {**solved.answers, "rewire sampled": evidence.sampled_answer}.items():
        document = certificate(evidence.network, answer, name.split()[0])
        verdict = verify_document(document)
        if verdict.valid:
            result.certificates[name] = document
        else:
            result.report(Violation("certificate", f"{name} was rejected: {verdict.reason}"))
