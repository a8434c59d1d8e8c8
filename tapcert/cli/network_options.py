"""The options that say which network to read, shared by `solve` and `bounds`."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer
from typer import Argument, Option

from tapcert.errors import InputError, printable, shown

if TYPE_CHECKING:
    from tapcert.formats.reading import Loaded


@dataclass(frozen=True)
class NetworkOptions:
    network: Annotated[
        Path,
        Argument(
            metavar="NETWORK", help="JSON, GraphML, GML, METIS or an edge list; may be gzipped."
        ),
    ]
    links: Annotated[
        str | None, Option(metavar="SOURCE", help="The candidate links: a file, nearest:K or all.")
    ] = None
    root: Annotated[str | None, Option(metavar="NODE", help="Root the tree at this node.")] = None
    cost: Annotated[
        str | None,
        Option(metavar="NAME", help="The cost's column or attribute in the links file, or none."),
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
        Option("--header/--no-header", help="Settle a row that could be a header or an edge."),
    ] = None
    two_way: Annotated[
        Literal["merge", "keep"] | None,
        Option(help="Whether an edge listed both ways is one edge or two."),
    ] = None

    @property
    def files(self) -> list[Path]:
        """The network's file, then that of the links if they have one."""
        computed = self.links in (None, "all") or str(self.links).startswith("nearest:")
        return [self.network] if computed else [self.network, Path(str(self.links))]

    def load(self) -> "Loaded":
        """Read the files, and say on standard error what was assumed."""
        from tapcert.formats.graph_file import Hints
        from tapcert.formats.reading import load

        if self.lonlat and self.xy:
            raise InputError("pass --lonlat or --xy, not both")
        if self.cost is not None and len(self.files) == 1:
            raise InputError("--cost applies to a file given with --links")
        hints = Hints(
            cost=self.cost,
            xy=_two_names("--xy", self.xy),
            lonlat=_two_names("--lonlat", self.lonlat),
            encoding=self.encoding,
            decimal=self.decimal,
            header=self.header,
            two_way=self.two_way,
            note=note,
        )
        return load(self.network, self.links, self.root, hints)


def reads_network(command: Callable[..., None]) -> Callable[..., None]:
    """Spread a command's first parameter, a `NetworkOptions`, into its command-line options."""
    shared = inspect.signature(NetworkOptions).parameters
    _, *own = inspect.signature(command).parameters.values()
    network, links, *rare = shared.values()

    @wraps(command)
    def spread(**arguments: Any) -> None:
        source = NetworkOptions(**{name: arguments.pop(name) for name in shared})
        command(source, **arguments)

    parameters = [network, links, *own, *rare]
    vars(spread)["__signature__"] = inspect.Signature(parameters)
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread


def note(sentence: str) -> None:
    typer.echo(f"note: {printable(sentence)}", err=True)


def _two_names(flag: str, value: str | None) -> tuple[str, str] | None:
    if value is None:
        return None
    first, _, second = value.partition(",")
    if not first or not second or "," in second:
        raise InputError(f"{flag} takes two names with a comma between them, not {shown(value)}")
    return first, second
