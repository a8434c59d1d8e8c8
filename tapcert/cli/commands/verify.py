"""`tapcert verify`."""

import json
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import click

from tapcert.api.verifying import verify_paths
from tapcert.cli.options.instance import OwnFiles, checks_instance
from tapcert.cli.parsing.signature import Argument, Option
from tapcert.errors import InputError, printable, shown
from tapcert.verifier import Verdict
from tapcert.verifier.syntax.grammar import parse_gap
from tapcert.verifier.verdict import NO_DEMANDS, CheckError, Demands, described, exit_code


@checks_instance
def verify(
    own: OwnFiles,
    paths: Annotated[
        list[str],
        Argument(metavar="PATH...", help="Certificates, or folders of them."),
    ],
    gap: Annotated[
        str | None,
        Option(metavar="G", help="Exit 1 unless cost <= (1 + G) * lower bound; 0.05 is 5%."),
    ] = None,
    complete: Annotated[
        bool, Option("--complete", help="Exit 1 if a certificate is partial.")
    ] = False,
    connectivity: Annotated[
        int | None, Option(metavar="K", help="Exit 1 unless a certificate is for connectivity K.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON list.")] = False,
) -> None:
    """Check certificates in exact arithmetic.

    Exits 1 if one is false or fails --gap, --complete or --connectivity, and 2 if one is
    unreadable, malformed or past a limit. --links and the options after it say how to read
    --instance. A verdict that names no connectivity is for 2.

    \b
    Examples:
      tapcert verify network.cert.json
      tapcert verify network.cert.json --instance network.json --gap 0 --complete
      tapcert verify network.cert.json --instance network.graphml --links quotes.csv
      tapcert verify certificates/valid --json
    """
    if "" in paths:  # An unset shell variable, which Path would take for the working directory.
        raise InputError("a PATH is empty; the working directory is .")
    if connectivity is not None and connectivity < 1:
        raise InputError(f"the connectivity must be 1 or more, not {connectivity}")
    demands = Demands(None if gap is None else _gap(gap), complete, connectivity)
    results = verify_paths(map(Path, paths), own.for_verifier)
    codes = [exit_code(verdict, demands) for _, verdict in results]
    if as_json:
        entries = [
            {**_as_json(path, verdict, accepted=code == 0), "notes": own.notes}
            for (path, verdict), code in zip(results, codes, strict=True)
        ]
        click.echo(json.dumps(entries))
    else:
        lines = [f"{path}: {described(v, demands)}" for path, v in results]
        if len(results) > 1:
            valid = f"{sum(verdict.valid for _, verdict in results)} of {len(results)} valid"
            lines.append(valid + f", {codes.count(0)} accepted" * (demands != NO_DEMANDS))
        click.echo("\n".join(map(printable, lines)))
    raise SystemExit(max(codes))


def _gap(text: str) -> Fraction:
    try:
        return parse_gap(text)
    except CheckError:
        raise InputError(
            f"--gap takes a number of 0 or more, such as 0.01 for 1%, not {shown(text)}"
        ) from None


def _as_json(path: Path, verdict: Verdict, *, accepted: bool) -> dict[str, object]:
    numbers = {"cost": verdict.cost, "lower_bound": verdict.lower_bound, "gap": verdict.gap}
    claim = {
        **{key: None if number is None else str(number) for key, number in numbers.items()},
        "optimal": verdict.optimal,
        "partial": verdict.partial,
        "connectivity": verdict.connectivity,
        "reached": verdict.reached,
        "instance_checked": verdict.instance_checked,
        "unconfirmed_labels": verdict.unconfirmed_labels,
    }
    return {
        "verdict": verdict.kind,
        "path": str(path),
        "valid": verdict.valid,
        "accepted": accepted,
        "reason": verdict.reason,
        "code": verdict.code,
        **(claim if verdict.valid else dict.fromkeys(claim)),
    }
