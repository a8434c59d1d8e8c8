"""The options that `fuzz` and `triage` share."""

from pathlib import Path
from typing import Annotated

from tapcert.cli.parsing.signature import Option

SolverOption = Annotated[
    str | None,
    Option(metavar="MODULE:FUNCTION", help="f(graph, links), imported from the working directory."),
]
CommandOption = Annotated[
    str | None,
    Option(metavar="CMD", help="A shell command: instance file in, [[u, v], ...] out."),
]
PropertyOption = Annotated[
    str | None,
    Option(
        "--property",
        metavar="MODULE:FUNCTION",
        help="f(instance), which fails by returning False or raising AssertionError.",
    ),
]
AlsoOption = Annotated[
    list[str] | None,
    Option(
        metavar="CHECK", help="The cost must survive renaming, reordering or scaling. Repeatable."
    ),
]
JunitOption = Annotated[Path | None, Option(metavar="FILE", help="Also write JUnit XML.")]
