"""`tapcert solve`."""

import json
import time
from pathlib import Path
from typing import Annotated

import click

from tapcert.cli.options import search
from tapcert.cli.options.files import check_outputs
from tapcert.cli.options.network import NetworkOptions, note, reads_network
from tapcert.cli.parsing.signature import Option
from tapcert.errors import printable


@reads_network
def solve(
    source: NetworkOptions,
    connectivity: search.Connectivity = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, rewire, reduce, mip or two-approx.")
    ] = "auto",
    gap: search.Gap = "0",
    time_limit: search.TimeLimit = 60,
    partial: search.Partial = False,
    k: Annotated[
        int | None,
        Option("--k", metavar="K", help="The width for reduce, not a connectivity.  [default: 17]"),
    ] = None,
    randomized: Annotated[
        bool, Option("--randomized", help="rewire samples, and does not derandomise.")
    ] = False,
    seed: search.Seed = 0,
    output: Annotated[
        Path | None,
        Option(
            "-o", "--output", metavar="FILE", help="The certificate.  [default: NETWORK.cert.json]"
        ),
    ] = None,
    csv: search.Csv = None,
    graphml: search.GraphMl = None,
    geojson: search.GeoJson = None,
    candidates: search.Candidates = None,
    as_json: search.AsJson = False,
) -> None:
    """Choose the links to add, and write a certificate.

    \b
    Examples:
      tapcert solve network.json
      tapcert solve network.json --gap 0.01 --time-limit 10 -o plan.cert.json.gz
      tapcert solve cables.csv --links quotes.csv --cost price --csv plan.csv
      tapcert solve network.graphml --links nearest:4 --links parallel --geojson plan.geojson
      tapcert solve network.gml --links all --connectivity 3 --json
    """
    started = click.get_current_context().obj or time.monotonic()
    from tapcert.api.result import priced_links
    from tapcert.api.settings import checked_connectivity, checked_options
    from tapcert.cli.display import summary
    from tapcert.cli.display.progress import guard_the_answer, shown_progress
    from tapcert.cli.display.stall import StallWatch
    from tapcert.inputs.reading import stem
    from tapcert.model.instance import with_notes

    elapsed = time.monotonic() - started
    connectivity = checked_connectivity(connectivity)
    ignored: list[str] = []
    options = checked_options(
        method,
        gap=gap,
        time_limit=time_limit,
        k=k,
        randomized=randomized,
        seed=seed,
        elapsed=elapsed,
        note=ignored.append,
    )
    for sentence in ignored:
        note(sentence)
    output = output or Path(f"{stem(source.network)}.cert.json")
    further = search.FurtherFiles(csv, graphml, geojson, candidates)
    check_outputs([output, *further.paths], source.files)
    instance = source.load()
    instance = with_notes(instance, [*ignored, *further.before_search(instance, source.decimal)])
    task, options = search.announced_task(instance, connectivity, options, as_json)
    instance = task.instance
    if not partial and (error := task.infeasible()):
        if as_json:
            fields = summary.no_plan_as_json(
                "infeasible", error.uncoverable, method, instance.notes
            )
            click.echo(json.dumps(fields | summary.task_as_json(task, error.weakest_cut)))
        raise error

    with shown_progress(StallWatch(options.gap)) as progress:
        verified = task.search(method, options, progress)
    guard_the_answer()
    result = verified(method)
    result.save(output)
    further.write_plan(instance, priced_links(result))
    if as_json:
        fields = summary.as_json(result, output)
        click.echo(json.dumps(fields | summary.task_as_json(task, result.weakest_cut)))
    else:
        notes_of_run = map(printable, result.notes[len(instance.notes) :])
        click.echo("\n".join([*summary.as_lines(result, instance, output), *notes_of_run]))
