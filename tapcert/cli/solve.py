"""`tapcert solve`."""

import json
from pathlib import Path
from typing import Annotated

import typer


def solve(
    network: Path,
    method: str = "auto",
    gap: str = "0",
    time_limit: float = 60,
    partial: bool = False,
    k: int | None = None,
    randomized: bool = False,
    seed: int = 0,
    output: Annotated[Path | None, typer.Option("-o", "--output")] = None,
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """Choose the links to add, and write a certificate."""
    from tapcert.api.settings import checked_options
    from tapcert.api.solving import solve_instance
    from tapcert.formats.reading import read_instance

    options = checked_options(
        method, gap=gap, time_limit=time_limit, k=k, randomized=randomized, seed=seed
    )
    result = solve_instance(read_instance(network), method, options, partial=partial)
    result.save(output or f"{network.stem}.cert.json")
    fields = {
        "status": result.status,
        "cost": str(result.cost),
        "lower_bound": str(result.lower_bound),
    }
    pairs = {"links": result.links, "uncoverable": result.uncoverable}
    typer.echo(json.dumps({**result.details, **fields, **pairs} if as_json else fields))
