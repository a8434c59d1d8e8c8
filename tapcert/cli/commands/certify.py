"""`tapcert certify`."""

import json
import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import click

from tapcert.cli.options import search
from tapcert.cli.options.files import check_outputs, only_file
from tapcert.cli.options.network import NetworkOptions, reads_network
from tapcert.cli.parsing.signature import Option

if TYPE_CHECKING:
    from tapcert.api.certifying import Assessment
    from tapcert.model.instance import Instance


@reads_network
def certify(
    source: NetworkOptions,
    plans: Annotated[
        list[Path],
        Option(
            "--plan", metavar="FILE", help="The chosen links, in any format that --links reads."
        ),
    ],
    connectivity: search.Connectivity = None,
    gap: search.Gap = "0",
    time_limit: search.TimeLimit = 60,
    partial: search.Partial = False,
    seed: search.Seed = 0,
    output: Annotated[
        Path | None,
        Option(
            "-o",
            "--output",
            metavar="FILE",
            help="The certificate.  [default: NETWORK.PLAN.cert.json]",
        ),
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="PAGE", help="Also write a page, for an unsafe plan too.")
    ] = None,
    csv: search.Csv = None,
    graphml: search.GraphMl = None,
    geojson: search.GeoJson = None,
    candidates: search.Candidates = None,
    as_json: search.AsJson = False,
) -> None:
    """Prove that a plan of yours is safe, and how far it is from the optimum.

    Exits 1 and writes no certificate if the plan leaves a bridge, or a cut too weak.

    \b
    Examples:
      tapcert certify network.json --plan plan.csv
      tapcert certify network.json --plan plan.csv --connectivity 3
      tapcert certify cables.csv --links quotes.csv --plan plan.csv --report plan.html
    """
    started = click.get_current_context().obj or time.monotonic()
    from tapcert.api.certifying import Plan, assess, search_beside
    from tapcert.api.settings import checked_connectivity, checked_options
    from tapcert.cli.display import assessment as display
    from tapcert.cli.display.progress import guard_the_answer, shown_progress
    from tapcert.cli.display.stall import StallWatch
    from tapcert.inputs.paths import file_and_sheet
    from tapcert.inputs.reading import stem
    from tapcert.model.instance import with_notes

    plan = only_file("--plan", plans)
    connectivity = checked_connectivity(connectivity)
    elapsed = time.monotonic() - started
    options = checked_options("auto", gap=gap, time_limit=time_limit, seed=seed, elapsed=elapsed)
    output = output or Path(f"{stem(source.network)}.{stem(plan)}.cert.json")
    further = search.FurtherFiles(csv, graphml, geojson, candidates)
    inputs = [*source.files, file_and_sheet(plan)[0]]
    check_outputs([output, *further.paths, *filter(None, [report])], inputs)
    instance, pairs = source.load_plan(plan, source.load())
    instance = with_notes(instance, further.before_search(instance, source.decimal))
    task, options = search.announced_task(instance, connectivity, options, as_json)
    instance = task.instance
    given = Plan.of(task, pairs, partial=partial)
    safe = given.is_safe
    if not safe and not as_json:
        click.echo("\n".join(display.unsafe_lines(given, instance)))
    if not partial and (error := task.infeasible()):
        if report:  # Or an earlier page would stand for this plan.
            excused = Plan.of(task, pairs, partial=True)
            found = search_beside(excused, task, options)
            _write_page(report, stem(plan), assess(excused, found), instance)
        if as_json:
            fields = display.unsafe_as_json(given, error.uncoverable, instance.notes)
            click.echo(json.dumps(fields | display.task_as_json(task, error.weakest_cut, given)))
        raise error

    stall = StallWatch(options.gap, given.cost if safe else None, certifiable=safe)
    with shown_progress(stall) as progress:
        searched = search_beside(given, task, options, progress)
    guard_the_answer()
    assessment = assess(given, searched)
    if safe:
        assessment.result().save(output)
    further.write_plan(instance, given.links)
    if report:
        _write_page(report, stem(plan), assessment, instance)
    if as_json:
        fields, weakest_cut = display.as_json(assessment, output), assessment.found.weakest_cut
        click.echo(json.dumps(fields | display.task_as_json(task, weakest_cut, given)))
    else:
        click.echo("\n".join(display.as_lines(assessment, instance, output)))
    raise SystemExit(0 if safe else 1)


def _write_page(path: Path, title: str, assessment: "Assessment", own: "Instance") -> None:
    from tapcert.outputs.atomic import write_named
    from tapcert.reports.certificate_page import certificate_page

    # The certificate was built from the user's files in this very run.
    verdict = replace(assessment.verdict, instance_checked=True)
    write_named(path, certificate_page(title, assessment.document, verdict, own).encode())
