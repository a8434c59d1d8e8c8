"""The checks of `tapcert fuzz`, for your own test suite. They work under pytest-xdist.

A solver is a function, the text `"module:function"`, or with `command` a shell command. With
neither, tapcert's built-in methods are checked against every invariant. `docs/fuzzing.md` has the
details. A property is a function of one instance, or again the text `"module:function"`.
"""

import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tapcert.errors import InputError, printable, shown
from tapcert.fuzzing.campaign.coordinator import CampaignSettings, run_campaign
from tapcert.fuzzing.campaign.results import Results
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import Finding
from tapcert.fuzzing.isolation.posix import require_posix
from tapcert.fuzzing.isolation.properties import REJECTED, UNCHECKED, require_asserts
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.solvers import Solver, named_solver, pickled_solver
from tapcert.fuzzing.judging.judge import judge
from tapcert.fuzzing.judging.promises import check_testable
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements, checked_requirements
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import AnyPath

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["check_instance", "check_property", "check_solver"]


def check_solver(
    solver: Callable[..., object] | str | None = None,
    *,
    command: str | None = None,
    connectivity: int | None = None,
    ratio: float | Fraction | str | None = None,
    also: Iterable[str] = (),
    timeout: float | None = None,
    weighted: bool = False,
    parallel_links: bool = False,
    max_nodes: int | None = None,
    max_links: int | None = None,
    min_cost: int | None = None,
    max_cost: int | None = None,
    examples: int = 200,
    seed: int = 0,
    out: AnyPath | None = None,
) -> None:
    """Fuzz a solver, and raise `AssertionError` with each failure, shrunk.

    The arguments are the options of `tapcert fuzz`. Failures are kept only if `out` is given.

    >>> def buy_everything(tree, links):
    ...     return [(u, v) for u, v, cost in links]
    >>> check_solver(buy_everything, examples=20)
    """
    __tracebackhide__ = True
    require_posix("check_solver")
    requirements = checked_requirements(
        _solver(solver, command), ratio, timeout, also, connectivity
    )
    limits = DrawLimits(weighted, parallel_links, max_nodes, max_links, min_cost, max_cost)
    _check_campaign(run_campaign, requirements, limits, examples, seed, out)


def check_property(
    function: Callable[[Instance], object] | str,
    strategy: "SearchStrategy[Instance] | None" = None,
    examples: int = 200,
    *,
    connectivity: int | None = None,
    timeout: float | None = None,
    weighted: bool = False,
    parallel_links: bool = False,
    max_nodes: int | None = None,
    max_links: int | None = None,
    min_cost: int | None = None,
    max_cost: int | None = None,
    seed: int = 0,
    out: AnyPath | None = None,
) -> None:
    """Test a property of instances, and raise `AssertionError` with a shrunk counterexample.

    The function fails by returning False or raising `AssertionError`. The keywords are the options
    of `tapcert fuzz`. A Hypothesis `strategy` replaces tapcert's draws and their limits, and the
    counterexample is then one of its own draws.

    >>> check_property(lambda instance: len(instance.nodes) < 5, examples=20)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: property: ...<lambda> returned False
      Instance(edges=[...], links=[...]...)
    """
    __tracebackhide__ = True
    require_posix("check_property")
    requirements = checked_requirements(
        _property(function), timeout=timeout, connectivity=connectivity
    )
    limits = DrawLimits(weighted, parallel_links, max_nodes, max_links, min_cost, max_cost)
    if strategy is None:
        _check_campaign(run_campaign, requirements, limits, examples, seed, out)
        return
    from tapcert.fuzzing.campaign.own_strategy import run_own_strategy

    _check_campaign(partial(run_own_strategy, strategy), requirements, limits, examples, seed, out)


def check_instance(
    instance: Instance,
    solver: Callable[..., object] | str | None = None,
    *,
    command: str | None = None,
    property: Callable[[Instance], object] | str | None = None,
    connectivity: int | None = None,
    ratio: float | Fraction | str | None = None,
    also: Iterable[str] = (),
    timeout: float | None = None,
    seed: int = 0,
) -> None:
    """Check a solver or a property on one instance, and raise `AssertionError` if it fails."""
    __tracebackhide__ = True
    require_posix("check_instance")
    if property is not None and (solver is not None or command is not None):
        raise InputError("name either a property or a solver, not both")
    subject = _solver(solver, command) if property is None else _property(property)
    requirements = checked_requirements(subject, ratio, timeout, also, connectivity)
    if not isinstance(instance, Instance):
        raise InputError(f"expected a tapcert.Instance, not {shown(instance)}")
    if property is None:
        check_testable(instance, builtin=requirements.solver is None, connectivity=connectivity)
    with closing(Runner(requirements.solver)) as runner:
        judgement = judge(runner, requirements, instance, seed, measure=ratio is not None)
    if REJECTED in judgement.cases:
        warnings.warn(f"nothing was checked: the instance was {REJECTED}", stacklevel=2)
    if UNCHECKED in judgement.cases:
        warnings.warn(f"the property {UNCHECKED}", stacklevel=2)
    _raise_on(judgement.findings, saved=False)


def _check_campaign(
    run: Callable[[CampaignSettings], Results],
    requirements: Requirements,
    limits: DrawLimits,
    examples: int,
    seed: int,
    out: AnyPath | None,
) -> None:
    __tracebackhide__ = True
    if examples is None or seed is None:
        raise InputError("examples and seed must be integers, not None")
    with tempfile.TemporaryDirectory() as scratch:
        results = run(CampaignSettings(requirements, Path(out or scratch), examples, seed, limits))
    if not results.summary.examples and not results.replays:
        warnings.warn("nothing was checked: no draws, and no saved failure", stacklevel=3)
    for doubt in results.summary.doubts:
        warnings.warn(doubt, stacklevel=3)
    _raise_on(results.failures.values(), saved=bool(out))
    results.summary.refuse_if_vacuous()


def _property(function: object) -> Solver | None:
    if isinstance(function, str):
        return _on_callers_path(named_solver(None, None, function))
    require_asserts()
    return pickled_solver(function, "--property")


def _on_callers_path(named: Solver | None) -> Solver | None:
    return named and replace(named, path=(named.folder, *sys.path))


def _solver(solver: object, command: str | None) -> Solver | None:
    if solver is None or isinstance(solver, str):
        return _on_callers_path(named_solver(solver, command))
    if command is not None:
        raise InputError("name either a solver or a command, not both")
    return pickled_solver(solver)


def _raise_on(findings: Iterable[Finding], *, saved: bool) -> None:
    __tracebackhide__ = True
    lines = []
    for finding in findings:
        lines += [f"{finding.invariant}: {finding.text}", f"  {finding.instance}"]
        if finding.returned is not None:
            lines.append(f"  returned {finding.returned}")
        if saved and isinstance(finding, Failure):
            lines.append(f"  replay: {finding.replay}")
    if lines:
        raise AssertionError("\n".join(map(printable, lines)))
