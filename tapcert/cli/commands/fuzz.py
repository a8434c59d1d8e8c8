"""`tapcert fuzz`."""

import json
import random
import threading
from pathlib import Path
from typing import Annotated

import click

from tapcert.cli.options.solver import (
    AlsoOption,
    CommandOption,
    JunitOption,
    PropertyOption,
    SolverOption,
)
from tapcert.cli.parsing.signature import Option
from tapcert.model.stopping import hear_ctrl_c, on_next_signal

_EXTERNAL_EXAMPLES = 2000
_BUILTIN_EXAMPLES = 200
_INTERRUPTED = 130


def fuzz(
    solver: SolverOption = None,
    command: CommandOption = None,
    conjecture: PropertyOption = None,
    connectivity: Annotated[
        int | None,
        Option(metavar="K", help="Draw graphs of edge connectivity K - 1, which must reach K."),
    ] = None,
    ratio: Annotated[
        str | None, Option(metavar="R", help="The cost may be at most R times the optimum.")
    ] = None,
    also: AlsoOption = None,
    timeout: Annotated[
        float | None,
        Option(metavar="SECONDS", help="For one answer.  [default: 2, or 30 for a property]"),
    ] = None,
    weighted: Annotated[bool, Option("--weighted", help="Draw costs other than 1.")] = False,
    parallel_links: Annotated[
        bool, Option("--parallel-links", help="Draw links parallel to edges and to each other.")
    ] = False,
    max_nodes: Annotated[int | None, Option(metavar="N", help="[default: 24]")] = None,
    max_links: Annotated[int | None, Option(metavar="N", help="[default: 80]")] = None,
    min_cost: Annotated[int | None, Option(metavar="N", help="[default: 1]")] = None,
    max_cost: Annotated[int | None, Option(metavar="N", help="[default: 1000000]")] = None,
    examples: Annotated[
        int | None, Option(metavar="N", help="Draws.  [default: 2000, or 200 with no solver]")
    ] = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Stop then. Alone, it draws until then.")
    ] = None,
    shrink_time: Annotated[
        float, Option(metavar="SECONDS", help="For shrinking one failure.")
    ] = 60,
    fail_fast: Annotated[
        bool, Option("--fail-fast", help="Stop once a failure is shrunk.")
    ] = False,
    keep_going: Annotated[
        bool, Option("--keep-going", help="Go on after a hang, and after many deaths.")
    ] = False,
    seed: Annotated[int | None, Option(metavar="N", help="[default: a random one]")] = None,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Workers.  [default: 1, or the whole cluster]")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    ] = None,
    out: Annotated[
        Path, Option(metavar="DIR", help="Failures are saved here, and replayed from here first.")
    ] = Path("tapcert-fuzz"),
    junit: JunitOption = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Look for instances on which a solver or a property fails, shrink them and save them.

    With neither named, tapcert's own methods are checked against every invariant.

    \b
    Examples:
      tapcert fuzz --solver my_module:augment --weighted --ratio 2
      tapcert fuzz --solver my_module:augment --connectivity 3
      tapcert fuzz --command "./augment --quiet" --jobs 4 --time-limit 600
      tapcert fuzz --property my_module:conjecture --max-nodes 12 --fail-fast
      tapcert fuzz --examples 1000 --scheduler tcp://127.0.0.1:8786
    """
    from tapcert.cli.display import campaign as output
    from tapcert.fuzzing.campaign.coordinator import CampaignSettings, run_campaign
    from tapcert.fuzzing.campaign.summary import INTERRUPTED
    from tapcert.fuzzing.documents import ensure_folder
    from tapcert.fuzzing.isolation.posix import require_posix
    from tapcert.fuzzing.isolation.solvers import named_solver
    from tapcert.fuzzing.judging.requirements import DrawLimits, checked_requirements
    from tapcert.fuzzing.junit import start_junit, write_junit

    require_posix("fuzz")
    named = named_solver(solver, command, conjecture)
    requirements = checked_requirements(named, ratio, timeout, also or (), connectivity)
    if examples is None and time_limit is None:
        examples = _BUILTIN_EXAMPLES if requirements.solver is None else _EXTERNAL_EXAMPLES
    settings = CampaignSettings(
        requirements,
        out,
        examples,
        seed=random.randrange(2**32) if seed is None else seed,
        limits=DrawLimits(weighted, parallel_links, max_nodes, max_links, min_cost, max_cost),
        jobs=jobs,
        scheduler=scheduler,
        time_limit=time_limit,
        shrink_seconds=shrink_time,
        keep_going=keep_going,
        fail_fast=fail_fast,
    )
    ensure_folder(out)
    interrupted = threading.Event()
    hear_ctrl_c()
    on_next_signal(interrupted.set)  # A mere flag cannot interrupt a save.
    if junit:
        start_junit(junit, "fuzz")
    with output.progress_bar(examples) as watch:
        results = run_campaign(settings, watch, interrupted.is_set)
    if junit:
        write_junit(junit, "fuzz", output.as_cases(results))
    for doubt in results.summary.doubts:
        click.echo(f"tapcert: warning: {doubt}", err=True)
    click.echo(json.dumps(output.as_json(results)) if as_json else output.as_text(results))
    if results.failures or results.summary.ended == INTERRUPTED:
        raise SystemExit(1 if results.failures else _INTERRUPTED)
    results.summary.refuse_if_vacuous()
