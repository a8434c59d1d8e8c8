"""`tapcert verify`."""

import json
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from tapcert.api.verifying import verify_paths
from tapcert.errors import InputError, printable
from tapcert.verifier import Verdict


def verify(
    paths: Annotated[
        list[Path],
        Argument(metavar="PATH...", readable=False, help="Certificates, or folders of them."),
    ],
    instance: Annotated[
        Path | None, Option(metavar="FILE", help="The network that they must be about.")
    ] = None,
    links: Annotated[
        str | None, Option(metavar="SOURCE", help="The links of --instance, as for solve.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON list.")] = False,
) -> None:
    """Check certificates in exact arithmetic.

    Exits 1 if one is false, and 2 if one is unreadable, malformed or past a limit.

    \b
    Examples:
      tapcert verify network.cert.json
      tapcert verify network.cert.json --instance network.json
      tapcert verify network.cert.json --instance network.graphml --links quotes.csv
      tapcert verify certificates/valid --json
    """
    if links is not None and instance is None:
        raise InputError("--links needs --instance")
    results = verify_paths(paths, instance, links)
    if as_json:
        typer.echo(json.dumps([_as_json(*result) for result in results]))
    else:
        typer.echo("\n".join(printable(f"{path}: {verdict}") for path, verdict in results))
        if len(results) > 1:
            typer.echo(f"{sum(verdict.valid for _, verdict in results)} of {len(results)} valid")
    raise typer.Exit(max(verdict.exit_code for _, verdict in results))


def _as_json(path: Path, verdict: Verdict) -> dict[str, object]:
    numbers = {"cost": verdict.cost, "lower_bound": verdict.lower_bound}
    return {
        "path": str(path),
        "valid": verdict.valid,
        "reason": verdict.reason,
        "code": verdict.code,
        **{key: None if number is None else str(number) for key, number in numbers.items()},
    }
