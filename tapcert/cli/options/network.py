"""The options that say which network to read, shared by every command that reads one."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import click

from tapcert.cli.parsing.signature import Argument, Option, with_parameters
from tapcert.errors import printable

if TYPE_CHECKING:
    from tapcert.inputs.graph_file import Hints
    from tapcert.inputs.plans.matching import PlannedPair
    from tapcert.model.instance import Instance


@dataclass(frozen=True)
class NetworkOptions:
    network: Annotated[
        Path,
        Argument(
            metavar="NETWORK",
            help="A table of edges, a workbook (book.xlsx#Sheet), a graph file or GeoJSON.",
        ),
    ]
    links: Annotated[
        list[str] | None,
        Option(
            metavar="SOURCE",
            help="Candidate links: a file, nearest:K, parallel or all. May be repeated.",
        ),
    ] = None
    nodes: Annotated[
        Path | None, Option(metavar="FILE", help="A table of nodes, with labels and coordinates.")
    ] = None
    ends: Annotated[
        str | None, Option(metavar="A,B", help="The columns or attributes of the edges' ends.")
    ] = None
    links_ends: Annotated[
        str | None, Option(metavar="A,B", help="The same for files of links and plans.")
    ] = None
    match: Annotated[
        Literal["id", "label"] | None, Option(help="Whether other files name nodes by id or label.")
    ] = None
    root: Annotated[str | None, Option(metavar="NODE", help="Root the tree at this node.")] = None
    cost: Annotated[
        str | None,
        Option(metavar="NAME", help="The costs' column or attribute, or none for 1 each."),
    ] = None
    lonlat: Annotated[
        str | None, Option(metavar="LON,LAT", help="The attributes of longitude and latitude.")
    ] = None
    xy: Annotated[
        str | None, Option(metavar="X,Y", help="The attributes of planar coordinates.")
    ] = None
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The code page of a file that is not Unicode.")
    ] = None
    decimal: Annotated[
        Literal["point", "comma"] | None, Option(help="The decimal mark in a table.")
    ] = None
    header: Annotated[
        bool | None,
        Option("--header/--no-header", help="Whether the network's table has a header."),
    ] = None
    links_header: Annotated[
        bool | None,
        Option("--links-header/--no-links-header", help="The same for a table of links."),
    ] = None
    two_way: Annotated[
        Literal["merge", "keep"] | None,
        Option(help="Whether an edge listed both ways is one edge or two."),
    ] = None
    circuits: Annotated[
        str | None,
        Option(metavar="COLUMN", help="The column that counts each edge's parallel circuits."),
    ] = None
    junctions: Annotated[
        Literal["ends", "vertices"] | None,
        Option(help="Whether a map's lines meet only at their ends, or at any shared vertex."),
    ] = None
    snap: Annotated[
        float | None,
        Option(metavar="DISTANCE", help="Join the ends of a map's lines that are this close."),
    ] = None

    @property
    def files(self) -> list[Path]:
        """The files that are read: the network's, the links' and the nodes'."""
        from tapcert.inputs.candidates.sources import names_a_file
        from tapcert.inputs.paths import file_and_sheet

        given = [self.network, *filter(names_a_file, self.links or ()), self.nodes]
        return [file_and_sheet(path)[0] for path in given if path is not None]

    def load(self) -> "Instance":
        """Read the files, and say on standard error what was assumed."""
        from tapcert.inputs.reading import read_instance

        return read_instance(self.network, self.links, self.root, self._hints(), self.nodes)

    def load_plan(
        self, path: str | Path, instance: "Instance"
    ) -> tuple["Instance", list["PlannedPair"]]:
        """The instance with the plan's notes added to its own, and the plan's pairs."""
        from tapcert.inputs.plans.reading import read_noted_plan

        return read_noted_plan(path, instance, self._hints())

    def _hints(self) -> "Hints":
        from tapcert.api.reading import checked_hints

        sources = ("network", "links", "nodes", "root")
        return checked_hints({k: v for k, v in vars(self).items() if k not in sources}, note)


def reads_network(command: Callable[..., None]) -> Callable[..., None]:
    """Spread a command's first parameter, a `NetworkOptions`, into its command-line options."""
    shared = inspect.signature(NetworkOptions).parameters
    _, *own = inspect.signature(command).parameters.values()
    network, links, *rare = shared.values()

    @wraps(command)
    def spread(**arguments: Any) -> None:
        source = NetworkOptions(**{name: arguments.pop(name) for name in shared})
        command(source, **arguments)

    return with_parameters(spread, [network, links, *own, *rare])


def note(sentence: str) -> None:
    click.echo(f"note: {printable(sentence)}", err=True)
