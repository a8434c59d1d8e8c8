"""`tapcert verify`."""

import inspect
import json
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from tapcert.api.verifying import verify_paths
from tapcert.cli.options.network import NetworkOptions
from tapcert.errors import InputError, printable
from tapcert.verifier import Verdict


def verify(
    paths: Annotated[
        list[str],
        Argument(metavar="PATH...", help="Certificates, or folders of them."),
    ],
    instance: Annotated[
        Path | None, Option(metavar="FILE", help="The network that they must be about.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON list.")] = False,
    **reading: Any,
) -> None:
    """Check certificates in exact arithmetic.

    Exits 1 if one is false, and 2 if one is unreadable, malformed or past a limit.
    --links and the options after it say how to read --instance, as for solve.

    \b
    Examples:
      tapcert verify network.cert.json
      tapcert verify network.cert.json --instance network.json
      tapcert verify network.cert.json --instance network.graphml --links quotes.csv
      tapcert verify certificates/valid --json
    """
    if "" in paths:  # An unset shell variable, which Path would take for the working directory.
        raise InputError("a PATH is empty; the working directory is .")
    given = [name for name, value in reading.items() if value is not None]
    if given and instance is None:
        raise InputError(f"--{given[0].replace('_', '-')} needs --instance")
    network = NetworkOptions(instance, **reading).load() if instance and given else instance
    results = verify_paths(map(Path, paths), network)
    if as_json:
        typer.echo(json.dumps([_as_json(*result) for result in results]))
    else:
        typer.echo("\n".join(printable(f"{path}: {verdict}") for path, verdict in results))
        if len(results) > 1:
            typer.echo(f"{sum(verdict.valid for _, verdict in results)} of {len(results)} valid")
    raise typer.Exit(max(verdict.exit_code for _, verdict in results))


def _signature() -> inspect.Signature:
    """`reading` stands for each option of solve that can change the edges, links or costs."""
    *own, _ = inspect.signature(verify).parameters.values()
    shared = inspect.signature(NetworkOptions).parameters.values()
    return inspect.Signature([*own, *(p for p in shared if p.name not in ("network", "root"))])


vars(verify)["__signature__"] = _signature()


def _as_json(path: Path, verdict: Verdict) -> dict[str, object]:
    numbers = {"cost": verdict.cost, "lower_bound": verdict.lower_bound}
    return {
        "path": str(path),
        "valid": verdict.valid,
        "reason": verdict.reason,
        "code": verdict.code,
        **{key: None if number is None else str(number) for key, number in numbers.items()},
    }
