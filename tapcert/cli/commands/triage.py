"""`tapcert triage`."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import click

from tapcert.cli.options.solver import (
    AlsoOption,
    CommandOption,
    JunitOption,
    PropertyOption,
    SolverOption,
)
from tapcert.cli.parsing.signature import Argument, Option
from tapcert.errors import InputError, printable

if TYPE_CHECKING:
    from tapcert.fuzzing.junit import Case
    from tapcert.fuzzing.triage.replay import Replay

_MOST_RUNS = 10**6


def triage(
    folder: Annotated[
        Path, Argument(metavar="DIR", help="A folder of saved failures, or one of its files.")
    ],
    solver: SolverOption = None,
    command: CommandOption = None,
    conjecture: PropertyOption = None,
    ids: Annotated[
        list[str] | None, Option("--id", metavar="ID", help="Only this failure. Repeatable.")
    ] = None,
    ratio: Annotated[str | None, Option(metavar="R", help="[default: as saved]")] = None,
    timeout: Annotated[float | None, Option(metavar="SECONDS", help="[default: as saved]")] = None,
    also: AlsoOption = None,
    runs: Annotated[
        int | None, Option(metavar="N", help="Replays of each.  [default: 3 to 20, by speed]")
    ] = None,
    bisect: Annotated[
        bool, Option("--bisect", help="Exit 125 in place of 2, so that git bisect run skips.")
    ] = False,
    as_pytest: Annotated[
        bool, Option("--pytest", help="Print the failures as pytest tests, and replay nothing.")
    ] = False,
    promote_to: Annotated[
        Path | None,
        Option("--promote", metavar="DIR", help="Also copy the failures into this folder."),
    ] = None,
    junit: JunitOption = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON list.")] = False,
) -> None:
    """Replay saved failures, and mark each failing, fixed or flaky.

    Exits 1 if any is failing or flaky. Nothing is deleted, and only the command line
    chooses the solver or the property.

    \b
    Examples:
      tapcert triage tapcert-fuzz --solver my_module:augment
      tapcert triage tapcert-fuzz --solver my_module:augment --id 1a2b3c4d --pytest
      tapcert triage tapcert-fuzz --solver my_module:augment --promote regressions
      tapcert triage tapcert-fuzz --property my_module:conjecture
      git bisect run tapcert triage ../failures --solver my_module:augment --bisect
    """
    from tapcert.fuzzing.failures.folder import promote
    from tapcert.fuzzing.isolation.posix import require_posix
    from tapcert.fuzzing.isolation.solvers import named_solver
    from tapcert.fuzzing.judging.requirements import check_integer, checked_requirements
    from tapcert.fuzzing.junit import start_junit
    from tapcert.fuzzing.triage.pytest_case import pytest_source
    from tapcert.fuzzing.triage.replay import Replay, replay_all, select_failures
    from tapcert.worst_case.recomputing import check_recomputable, recompute

    if not as_pytest:
        require_posix("triage")
    named = named_solver(solver, command, conjecture)
    requirements = checked_requirements(named, ratio, timeout, also or ())
    check_integer("runs", runs, 1, _MOST_RUNS)
    if as_pytest and (as_json or junit or promote_to or bisect):
        raise InputError("--pytest goes with none of --json, --junit, --promote and --bisect")
    failures = select_failures(folder, ids or (), requirements)
    for failure in failures:
        check_recomputable(failure)
    if not failures and (bisect or as_pytest):
        raise InputError(f"{folder} holds no saved failure")
    if as_pytest:
        click.echo(pytest_source(failures, requirements), nl=False)
        return
    if junit:
        start_junit(junit, "triage")
    replays = [Replay(failure) for failure in failures]
    try:
        for position, replay in enumerate(replay_all(failures, requirements, runs, recompute)):
            replays[position] = replay
    except KeyboardInterrupt:
        _report(replays, folder, junit, as_json)
        raise
    if promote_to:
        for failure in failures:
            copy = promote(failure, promote_to, requirements.for_replay(failure).origin.flags)
            click.echo(printable(f"promoted {failure.id} to {copy.path}"), err=True)
    _report(replays, folder, junit, as_json)
    if any(replay.findings for replay in replays):
        raise SystemExit(1)


def _report(replays: Sequence["Replay"], folder: Path, junit: Path | None, as_json: bool) -> None:
    from tapcert.fuzzing.junit import Case, write_junit

    if junit:
        nothing = Case("run", "every check", "skipped", f"{folder} holds no saved failure")
        write_junit(junit, "triage", [_as_case(replay) for replay in replays] or [nothing])
    if as_json:
        click.echo(json.dumps([_as_json(replay) for replay in replays]))
    else:
        click.echo("\n".join(map(printable, _as_lines(replays, folder))))


def _as_case(replay: "Replay") -> "Case":
    from tapcert.fuzzing.junit import case_of

    if replay.status == "unjudged":
        return case_of(replay.failure, "error", "unjudged: triage was interrupted")
    message = f"{replay.status}: {replay.text}"
    return case_of(
        replay.failure, "failure" if replay.findings else "passed", message, replay.seconds
    )


def _as_json(replay: "Replay") -> dict[str, object]:
    return {
        "id": replay.failure.id,
        "path": str(replay.failure.path),
        "invariant": replay.failure.invariant,
        "status": replay.status,
        "message": replay.message,
        "runs": replay.runs,
        "failed_runs": len(replay.findings),
    }


def _as_lines(replays: Sequence["Replay"], folder: Path) -> Iterator[str]:
    for invariant, group in groupby(replays, lambda replay: replay.failure.invariant):
        yield invariant
        for replay in group:
            was = "was: " * (not replay.findings)
            yield f"  {replay.status:7} {replay.failure.id}  {was}{replay.text}"
    counts = Counter(replay.status for replay in replays)
    tally = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    if counts["unjudged"]:
        tally = f"INCOMPLETE: it was interrupted, with {tally}"
    yield tally or f"{folder} holds no saved failure"
