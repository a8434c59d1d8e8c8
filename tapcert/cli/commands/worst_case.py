"""`tapcert worst-case`."""

import json
import random
import threading
import time
from pathlib import Path
from typing import Annotated

import click

from tapcert.cli.options.search import AsJson
from tapcert.cli.options.solver import CommandOption, SolverOption
from tapcert.cli.parsing.signature import Argument, Option
from tapcert.model.stopping import hear_ctrl_c, on_next_signal


def worst_case(
    quantity: Annotated[
        str, Argument(metavar="QUANTITY", help="ratio, cut-gap, odd-gap or wide-gap.")
    ],
    method: Annotated[
        str | None,
        Option("--method", metavar="METHOD", help="As in solve, for ratio.  [default: rewire]"),
    ] = None,
    solver: SolverOption = None,
    command: CommandOption = None,
    timeout: Annotated[
        float | None,
        Option(metavar="SECONDS", help="For one answer.  [default: 2, or 120 with no solver]"),
    ] = None,
    weighted: Annotated[bool, Option("--weighted", help="Allow costs other than 1.")] = False,
    max_nodes: Annotated[int, Option(metavar="N", help="From 3 to 32.")] = 16,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="For the whole command; inf for no limit.")
    ] = 60,
    target: Annotated[
        str | None, Option(metavar="VALUE", help="Stop once this is reached, such as 6/5.")
    ] = None,
    seed: Annotated[int | None, Option(metavar="N", help="[default: a random one]")] = None,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Workers.  [default: all cores, or the whole cluster]")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    ] = None,
    out: Annotated[
        Path, Option(metavar="DIR", help="The instance and its certificate are saved here.")
    ] = Path("tapcert-worst-case"),
    as_json: AsJson = False,
) -> None:
    """Search for the instance with the highest ratio or integrality gap.

    `ratio` is a solver's cost over the optimum, and a gap is the optimum over an LP's value.
    Ctrl-C ends the search and keeps the best instance.

    \b
    Examples:
      tapcert worst-case cut-gap
      tapcert worst-case ratio --method rewire --weighted --time-limit 300
      tapcert worst-case ratio --solver my_module:augment --target 3/2
    """
    started = click.get_current_context().obj or time.monotonic()
    from tapcert.cli.display import worst_case as output
    from tapcert.fuzzing.isolation.posix import require_posix
    from tapcert.fuzzing.isolation.solvers import named_solver
    from tapcert.fuzzing.judging.requirements import checked_requirements
    from tapcert.worst_case.coordinator import SearchSettings, checked_target, run_search
    from tapcert.worst_case.subject import checked_subject

    require_posix("worst-case")
    requirements = checked_requirements(named_solver(solver, command), timeout=timeout)
    settings = SearchSettings(
        checked_subject(quantity, method, requirements, weighted, max_nodes),
        out,
        seed=random.randrange(2**32) if seed is None else seed,
        time_limit=time_limit,
        target=checked_target(target),
        jobs=jobs,
        scheduler=scheduler,
        elapsed=time.monotonic() - started,
    )
    interrupted = threading.Event()
    hear_ctrl_c()
    on_next_signal(interrupted.set)  # A mere flag cannot interrupt a save.
    with output.progress() as watch:
        outcome = run_search(settings, watch, interrupted.is_set)
    click.echo(json.dumps(output.as_json(outcome)) if as_json else output.as_text(outcome))
    if outcome.failures:
        raise SystemExit(1)
