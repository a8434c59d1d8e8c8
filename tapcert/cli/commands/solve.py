"""`tapcert solve`."""

import json
import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from tapcert.cli.options.network import NetworkOptions, note, reads_network
from tapcert.cli.options.outputs import check_outputs
from tapcert.errors import InfeasibleError

if TYPE_CHECKING:
    from tapcert import Instance, Result


@reads_network
def solve(
    source: NetworkOptions,
    context: typer.Context,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, rewire, reduce, mip or two-approx.")
    ] = "auto",
    gap: Annotated[
        str, Option(metavar="G", help="auto stops once cost <= (1 + G) * lower bound.")
    ] = "0",
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="For the whole command; inf for no limit.")
    ] = 60,
    partial: Annotated[
        bool, Option("--partial", help="Leave out the bridges that no link covers.")
    ] = False,
    k: Annotated[
        int | None, Option("--k", metavar="K", help="The parameter of reduce.  [default: 17]")
    ] = None,
    randomized: Annotated[
        bool, Option("--randomized", help="rewire samples, and does not derandomise.")
    ] = False,
    seed: Annotated[int, Option(metavar="N", help="Seeds every random choice.")] = 0,
    output: Annotated[
        Path | None,
        Option(
            "-o", "--output", metavar="FILE", help="The certificate.  [default: NETWORK.cert.json]"
        ),
    ] = None,
    csv: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the chosen links as CSV.")
    ] = None,
    graphml: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the augmented network as GraphML.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Choose the links to add, and write a certificate.

    \b
    Examples:
      tapcert solve network.json
      tapcert solve network.json --gap 0.01 --time-limit 10 -o plan.cert.json.gz
      tapcert solve cables.csv --links quotes.csv --cost price --csv plan.csv
      tapcert solve network.graphml --links nearest:4 --partial
      tapcert solve network.gml --links all --json
    """
    started = context.obj or time.monotonic()
    from tapcert.api.settings import checked_options
    from tapcert.api.solving import certify, find_answer
    from tapcert.cli.display import summary
    from tapcert.cli.display.progress import finishing, progress_line
    from tapcert.inputs.reading import stem

    elapsed = time.monotonic() - started
    options = checked_options(
        method,
        gap=gap,
        time_limit=time_limit,
        k=k,
        randomized=randomized,
        seed=seed,
        elapsed=elapsed,
        note=note,
    )
    options = replace(options, interruptible=True)
    output = output or Path(f"{stem(source.network)}.cert.json")
    check_outputs([path for path in (output, csv, graphml) if path], source.files)
    instance = source.load()
    try:
        with progress_line() as progress:
            found = find_answer(instance, method, options, partial=partial, progress=progress)
    except InfeasibleError as error:
        if as_json:
            typer.echo(json.dumps(summary.infeasible_as_json(error.uncoverable, method)))
        raise

    with finishing():
        result = certify(*found, method)
        result.save(output)
        _write_results(instance, result, csv, graphml)
    if as_json:
        typer.echo(json.dumps(summary.as_json(result, output)))
    else:
        typer.echo("\n".join(summary.as_lines(result, instance.labels, output)))


def _write_results(
    instance: "Instance", result: "Result", csv: Path | None, graphml: Path | None
) -> None:
    from tapcert.model.instance import Link
    from tapcert.outputs.atomic import write_named
    from tapcert.outputs.plans import augmented_graphml, links_as_csv

    priced: Any = list(zip(result.links, result.link_costs, strict=True))
    for path, render in ((csv, links_as_csv), (graphml, augmented_graphml)):
        if path:
            write_named(path, render(instance, [Link(u, v, cost) for (u, v), cost in priced]))
