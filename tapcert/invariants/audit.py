"""Checks every invariant on one instance. pytest and `tapcert fuzz` both call this."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tapcert.invariants.cases import cases_of
from tapcert.invariants.comparison import Comparison
from tapcert.invariants.runs import Runs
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
    """The outcome of checking one instance. It keeps the first violation of each invariant.

    `checked` names the invariants that compared something. `slacks` has the least slack of each
    invariant's inequalities, not counting 0 <= 0. `ratio` is the cost of `rewire` over the
    optimum.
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
                with self.reporting_errors_as(name):
                    for comparison in check(subject):
                        self._record(name, comparison)

    @contextmanager
    def reporting_errors_as(self, invariant: str) -> Iterator[None]:
        """Report any exception in the block as a violation of `invariant`."""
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
    result, runs = Audit(), Runs(instance, seed)
    for stage in _check_rewiring, _check_reduction, _check_answers:
        with result.reporting_errors_as("crash"):
            stage(result, runs)
    return result


def _check_rewiring(result: Audit, runs: Runs) -> None:
    result.check(POINTS, runs.points)
    analyses = runs.derandomised
    result.check(MATCHINGS, (group for analysis in analyses for group in analysis.groups.values()))
    result.check(ROUNDINGS, [*analyses, runs.sampled])
    result.check(GUARANTEES, analyses)
    instance = analyses[0].instance
    if instance.tops and not instance.groups.has_free_links:
        result.check(WEIGHTED_GUARANTEES, analyses)
        result.check(UNIT_GUARANTEES, analyses if instance.groups.are_equal else [])


def _check_reduction(result: Audit, runs: Runs) -> None:
    result.check(DECOMPOSITIONS, runs.decompositions)
    result.check(REDUCTIONS, runs.reductions)


def _check_answers(result: Audit, runs: Runs) -> None:
    solved = runs.solved
    result.check(OPTIMA, [solved])
    result.cases = cases_of(runs)
    result.ratio = Fraction(solved.cost("rewire"), solved.optimum) if solved.optimum else None
    for name, answer in {**solved.answers, "rewire sampled": runs.sampled_answer}.items():
        document = certificate(runs.network, answer, name.split()[0])
        verdict = verify_document(document)
        if verdict.valid:
            result.certificates[name] = document
        else:
            result.report(Violation("certificate", f"{name} was rejected: {verdict.reason}"))
