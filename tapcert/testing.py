"""The checks of `tapcert fuzz`, for your own test suite. Both functions work under pytest-xdist.

A solver is a function, the text `"module:function"`, or with `command` a shell command. With
neither, tapcert's built-in methods are checked against every invariant. `docs/fuzzing.md` has the
details.
"""

import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from tapcert.errors import InputError, printable, shown
from tapcert.fuzzing.campaign.coordinator import CampaignSettings, run_campaign
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import Finding
from tapcert.fuzzing.isolation.posix import require_posix
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.solvers import Solver, named_solver, pickled_solver
from tapcert.fuzzing.judging.judge import check_testable, judge
from tapcert.fuzzing.judging.requirements import DrawLimits, checked_requirements
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import AnyPath

__all__ = ["check_instance", "check_solver"]


def check_solver(
    solver: Callable[..., object] | str | None = None,
    *,
    command: str | None = None,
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
    requirements = checked_requirements(_solver(solver, command), ratio, timeout, also)
    if examples is None or seed is None:
        raise InputError("examples and seed must be integers, not None")
    limits = DrawLimits(weighted, parallel_links, max_nodes, max_links, min_cost, max_cost)
    with tempfile.TemporaryDirectory() as scratch:
        results = run_campaign(
            CampaignSettings(requirements, Path(out or scratch), examples, seed, limits)
        )
    if not results.summary.examples and not results.replays:
        warnings.warn("nothing was checked: no draws, and no saved failure", stacklevel=2)
    _raise_on(results.failures.values(), saved=bool(out))


def check_instance(
    instance: Instance,
    solver: Callable[..., object] | str | None = None,
    *,
    command: str | None = None,
    ratio: float | Fraction | str | None = None,
    also: Iterable[str] = (),
    timeout: float | None = None,
    seed: int = 0,
) -> None:
    """Check a solver on one feasible instance, and raise `AssertionError` if it fails."""
    __tracebackhide__ = True
    require_posix("check_instance")
    requirements = checked_requirements(_solver(solver, command), ratio, timeout, also)
    if not isinstance(instance, Instance):
        raise InputError(f"expected a tapcert.Instance, not {shown(instance)}")
    check_testable(instance, builtin=requirements.solver is None)
    with closing(Runner(requirements.solver)) as runner:
        findings = judge(runner, requirements, instance, seed, measure=ratio is not None).findings
    _raise_on(findings, saved=False)


def _solver(solver: object, command: str | None) -> Solver | None:
    if solver is None or isinstance(solver, str):
        named = named_solver(solver, command)
        return named and replace(named, path=(named.folder, *sys.path))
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
