"""`tapcert bounds`."""

import json
from typing import Annotated

import click

from tapcert.cli.options import search
from tapcert.cli.options.network import NetworkOptions, reads_network
from tapcert.cli.parsing.signature import Option
from tapcert.verifier.text import number_text

_TITLES = {"cut_lp": "cut LP", "odd_lp": "odd-cut LP", "wide_lp": "k-wide LP", "optimum": "optimum"}


@reads_network
def bounds(
    source: NetworkOptions,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="For all four values; inf for no limit.")
    ] = 60,
    partial: search.Partial = False,
    as_json: search.AsJson = False,
) -> None:
    """Print the exact values of the paper's three LPs, and the optimum.

    They are those of leaving a connected network without a bridge.

    \b
    Examples:
      tapcert bounds network.json
      tapcert bounds network.json --root 0 --json
    """
    from tapcert.api.bounds import attempt_all
    from tapcert.api.settings import checked_options
    from tapcert.api.solving import BridgeTask
    from tapcert.cli.display.overview import overview_lines
    from tapcert.model.network import contract

    options = checked_options("auto", time_limit=time_limit)
    instance = source.load()
    if not as_json:
        click.echo("\n".join(overview_lines(BridgeTask(contract(instance)))))
    found = attempt_all(instance, options.deadline, partial)
    if as_json:
        values = {name: None if b.value is None else str(b.value) for name, b in found.items()}
        reasons = {f"{name}_reason": b.reason for name, b in found.items() if b.reason}
        notes = {"notes": instance.notes} if instance.notes else {}
        click.echo(json.dumps({**values, **reasons, **notes}))
        return
    for name, bound in found.items():
        text = f"out of reach: {bound.reason}" if bound.value is None else number_text(bound.value)
        click.echo(f"{_TITLES[name]:12}{text}")
