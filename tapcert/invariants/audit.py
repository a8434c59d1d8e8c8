"""Checks every invariant on one instance. pytest and `tapcert fuzz` both call this."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tapcert.api.result import Result
from tapcert.errors import RejectedAnswerError
from tapcert.invariants import calls
from tapcert.invariants.cases import cases_of
from tapcert.invariants.comparison import Comparison
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.decompositions import DECOMPOSITIONS
from tapcert.invariants.statements.guarantees import (
    GUARANTEES,
    UNIT_GUARANTEES,
    WEIGHTED_GUARANTEES,
)
from tapcert.invariants.statements.instances import CONTRACTIONS, INSTANCES
from tapcert.invariants.statements.matchings import MATCHINGS
from tapcert.invariants.statements.optimum import OPTIMA
from tapcert.invariants.statements.points import POINTS
from tapcert.invariants.statements.reduce_results import REDUCE_RESULTS
from tapcert.invariants.statements.reductions import REDUCTIONS
from tapcert.invariants.statements.relaxations import RELAXATIONS
from tapcert.invariants.statements.results import (
    EXACT_RESULTS,
    RESULTS,
    TWO_APPROX_RESULTS,
    VALUES,
    Returned,
)
from tapcert.invariants.statements.rewire_results import REWIRE_RESULTS
from tapcert.invariants.statements.roundings import ROUNDINGS
from tapcert.invariants.suite import Subject, Suite
from tapcert.model.instance import Instance
from tapcert.verifier import verify_document

SUITES: tuple[Suite[Any], ...] = (
    CONTRACTIONS,
    INSTANCES,
    POINTS,
    MATCHINGS,
    ROUNDINGS,
    GUARANTEES,
    UNIT_GUARANTEES,
    WEIGHTED_GUARANTEES,
    DECOMPOSITIONS,
    REDUCTIONS,
    RELAXATIONS,
    OPTIMA,
    RESULTS,
    EXACT_RESULTS,
    TWO_APPROX_RESULTS,
    REWIRE_RESULTS,
    REDUCE_RESULTS,
    VALUES,
)
INVARIANTS = (*{name: None for suite in SUITES for name in suite.checks}, "certificate", "crash")


@dataclass(frozen=True)
class Violation:
    invariant: str
    message: str
    comparison: Comparison | None = None


@dataclass
class Audit:
    """The outcome of checking one instance. It keeps the first violation of each invariant.

    `checked` names the invariants that compared something, and `skipped` those that left out a
    comparison for want of an independent reference. `slacks` has the least slack of each
    invariant's inequalities, not counting 0 <= 0. `ratio` is the cost of `rewire` over the optimum.
    """

    violations: list[Violation] = field(default_factory=list)
    checked: set[str] = field(default_factory=set)
    skipped: set[str] = field(default_factory=set)
    slacks: dict[str, Fraction] = field(default_factory=dict)
    cases: frozenset[str] = frozenset()
    ratio: Fraction | None = None
    certificates: dict[str, dict[str, Any]] = field(default_factory=dict)

    def check(self, suite: Suite[Subject], subjects: Iterable[Subject]) -> None:
        for subject in subjects:
            for name, check in suite.checks.items():
                with self.reporting_errors_as(name):
                    try:
                        for comparison in check(subject):
                            self._record(name, comparison)
                    except OutOfReachError:
                        self.skipped.add(name)

    def verify(self, name: str, result: Result) -> None:
        """Keep the result's certificate if the verifier accepts it."""
        verdict = verify_document(result.certificate)
        if verdict.valid:
            self.certificates[name] = result.certificate
        else:
            self.report(Violation("certificate", f"{name} was rejected: {verdict.reason}"))

    @contextmanager
    def reporting_errors_as(self, invariant: str) -> Iterator[None]:
        """Report any exception in the block as a violation of `invariant`."""
        try:
            yield
        except RejectedAnswerError as error:
            self.report(Violation("certificate", str(error)))
        except Exception as error:
            self.report(Violation(invariant, f"{type(error).__name__}: {error}"))

    def report(self, violation: Violation) -> None:
        if all(violation.invariant != earlier.invariant for earlier in self.violations):
            self.violations.append(violation)

    def include(self, other: "Audit") -> None:
        """Take in what was checked on an instance that was derived from this one."""
        for violation in other.violations:
            self.report(violation)
        self.checked |= other.checked
        self.skipped |= other.skipped
        for name, slack in other.slacks.items():
            self._keep_least_slack(name, slack)

    def _keep_least_slack(self, name: str, slack: Fraction) -> None:
        self.slacks[name] = min(slack, self.slacks.get(name, slack))

    def _record(self, name: str, comparison: Comparison) -> None:
        self.checked.add(name)
        if comparison.relation != "==" and (comparison.left or comparison.right):
            self._keep_least_slack(name, Fraction(comparison.slack))
        if not comparison.holds:
            self.report(Violation(name, str(comparison), comparison))


def audit(instance: Instance, seed: int = 0) -> Audit:
    """The same instance and seed always give the same result."""
    outcome, runs = Audit(), Runs(instance, seed)
    for stage in _STAGES:
        with outcome.reporting_errors_as("crash"):
            stage(outcome, runs)
    return outcome


def _check_instance(outcome: Audit, runs: Runs) -> None:
    outcome.check(CONTRACTIONS, runs.contractions)
    outcome.check(INSTANCES, [runs.wide_instance])


def _check_rewiring(outcome: Audit, runs: Runs) -> None:
    outcome.check(POINTS, runs.points)
    analyses = runs.derandomised
    outcome.check(MATCHINGS, (group for analysis in analyses for group in analysis.groups.values()))
    outcome.check(ROUNDINGS, [*analyses, *(each for each in runs.sampled if each.sample_count > 1)])
    outcome.check(GUARANTEES, analyses)
    tree = analyses[0].tree
    if tree.edges and not tree.groups.has_free_links:
        outcome.check(WEIGHTED_GUARANTEES, analyses)
        outcome.check(UNIT_GUARANTEES, analyses if tree.groups.are_equal else [])


def _check_reduction(outcome: Audit, runs: Runs) -> None:
    outcome.check(DECOMPOSITIONS, runs.decompositions)
    outcome.check(REDUCTIONS, runs.reductions)


def _check_optima(outcome: Audit, runs: Runs) -> None:
    outcome.check(RELAXATIONS, [runs.relaxed])
    outcome.check(OPTIMA, [runs.solved])
    outcome.check(VALUES, [calls.valued(runs)])
    outcome.cases = cases_of(runs)


def _check_rewire(outcome: Audit, runs: Runs) -> None:
    result, *_ = _check_results(outcome, REWIRE_RESULTS, calls.by_rewire(runs))
    outcome.verify("rewire sampled", calls.of_sampled_mixture(runs))
    with suppress(OutOfReachError):
        outcome.ratio = result.cost / result.optimum if result.optimum else None


def _check_other_methods(outcome: Audit, runs: Runs) -> None:
    _check_results(outcome, REDUCE_RESULTS, calls.by_reduce(runs))
    _check_results(outcome, TWO_APPROX_RESULTS, calls.by_two_approx(runs))
    _check_results(outcome, EXACT_RESULTS, calls.by_exact_methods(runs))


def _check_results(
    outcome: Audit, suite: Suite[Any], results: Iterable[Returned]
) -> list[Returned]:
    """Check the results of one method, whose first is the one with default options."""
    checked = []
    for each in results:
        outcome.check(RESULTS, [each])
        outcome.check(suite, [each])
        is_first = each.method not in outcome.certificates
        outcome.verify(each.method if is_first else f"{each.method} varied", each.result)
        checked.append(each)
    return checked


_STAGES = (
    _check_instance,
    _check_rewiring,
    _check_reduction,
    _check_optima,
    _check_rewire,
    _check_other_methods,
)
