"""`tapcert verify`."""

import json
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from tapcert.verifier import Verdict
from tapcert.verifier.batch import line, verify_paths


def verify(
    paths: Annotated[
        list[Path],
        Argument(metavar="PATH...", readable=False, help="Certificates, or folders of them."),
    ],
    instance: Annotated[
        Path | None, Option(metavar="FILE", help="The JSON instance that they must be about.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON list.")] = False,
) -> None:
    """Check certificates in exact arithmetic.

    Exits 1 if one is false, and 2 if one is unreadable, malformed or past a limit.

    \b
    Examples:
      tapcert verify network.cert.json
      tapcert verify network.cert.json --instance network.json
      tapcert verify certificates/valid --json
    """
    results = verify_paths(paths, instance)
    if as_json:
        typer.echo(json.dumps([_as_json(*result) for result in results]))
    else:
        typer.echo("\n".join(line(*result) for result in results))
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
