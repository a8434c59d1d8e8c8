"""The options that `solve` and `certify` share: how long to search, and what to write."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import click

from tapcert.cli.options.network import note
from tapcert.cli.parsing.signature import Option

if TYPE_CHECKING:
    from tapcert.api.task import Task
    from tapcert.methods.answer import Options
    from tapcert.model.instance import Instance, Link

Connectivity = Annotated[
    int | None,
    Option(
        metavar="K",
        help="Survive the failure of any K - 1 edges or links: 1 joins islands, and 2 also leaves "
        "no bridge.  [default: 2, for a connected network only]",
    ),
]
Gap = Annotated[
    str, Option(metavar="G", help="auto stops once cost <= (1 + G) * lower bound; 0.05 is 5%.")
]
TimeLimit = Annotated[
    float, Option(metavar="SECONDS", help="For the whole command; inf for no limit.")
]
Partial = Annotated[
    bool, Option("--partial", help="If the links are too few, do all that they can.")
]
Seed = Annotated[int, Option(metavar="N", help="Seeds every random choice.")]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
Csv = Annotated[Path | None, Option(metavar="FILE", help="Also write the plan's links as CSV.")]
GraphMl = Annotated[
    Path | None, Option(metavar="FILE", help="Also write the augmented network as GraphML.")
]
GeoJson = Annotated[
    Path | None, Option(metavar="FILE", help="Also write the plan's links as GeoJSON, for a map.")
]
Candidates = Annotated[
    Path | None, Option(metavar="FILE", help="Write every candidate as a CSV that --links reads.")
]


def announced_task(
    instance: "Instance", connectivity: int | None, options: "Options", as_json: bool
) -> tuple["Task", "Options"]:
    """Prepare a search that a signal may end, and show what it is about."""
    from tapcert.api.solving import pose
    from tapcert.cli.display.overview import overview_lines

    task, options = pose(instance, connectivity, replace(options, interruptible=True))
    for sentence in task.instance.notes[len(instance.notes) :]:
        note(sentence)
    if not as_json:
        click.echo("\n".join(overview_lines(task)))
    return task, options


@dataclass(frozen=True)
class FurtherFiles:
    """The files that a user may ask for beside the certificate."""

    csv: Path | None
    graphml: Path | None
    geojson: Path | None
    candidates: Path | None

    @property
    def paths(self) -> list[Path]:
        return [path for path in vars(self).values() if path]

    def before_search(self, instance: "Instance", decimal: str | None) -> list[str]:
        """Write the candidates, which are of most use when no plan follows. Return any notes."""
        if not self.paths:
            return []
        from tapcert.outputs.atomic import write_named
        from tapcert.outputs.candidates import candidates_as_csv
        from tapcert.outputs.geojson import geojson_notes

        notes = geojson_notes(instance) if self.geojson else []
        for sentence in notes:
            note(sentence)
        if self.candidates:
            write_named(self.candidates, candidates_as_csv(instance, decimal == "comma"))
        return notes

    def write_plan(self, instance: "Instance", links: Sequence["Link"]) -> None:
        if not self.paths:
            return
        from tapcert.outputs.atomic import write_named
        from tapcert.outputs.geojson import links_as_geojson
        from tapcert.outputs.plans import augmented_graphml, links_as_csv

        for path, render in (
            (self.csv, links_as_csv),
            (self.graphml, augmented_graphml),
            (self.geojson, links_as_geojson),
        ):
            if path:
                write_named(path, render(instance, links))
