"""`tapcert export`."""

from pathlib import Path
from typing import Annotated, Literal

import click

from tapcert.api.verifying import read_certificate
from tapcert.cli.options.files import check_outputs
from tapcert.cli.options.instance import OwnFiles, checks_instance
from tapcert.cli.parsing.signature import Argument, Option
from tapcert.errors import printable
from tapcert.verifier.verdict import described


@checks_instance
def export(
    own: OwnFiles,
    certificate: Annotated[Path, Argument(metavar="CERTIFICATE", readable=False)],
    output: Annotated[Path, Option("-o", "--output", metavar="FILE", help="The file to write.")],
    form: Annotated[Literal["vipr"], Option("--format", help="The checker's format.")] = "vipr",
) -> None:
    """Verify a certificate, and rewrite it for a checker that is not ours.

    \b
    Example:
      tapcert export network.cert.json --format vipr -o network.vipr
    """
    from tapcert.outputs.atomic import write_named
    from tapcert.outputs.vipr.translation import as_vipr

    check_outputs([output], [certificate, *own.files])
    document, verdict = read_certificate(certificate, own.for_verifier)
    if not verdict:
        click.echo(printable(f"{certificate}: {verdict}"), err=True)
        raise SystemExit(verdict.exit_code)
    write_named(output, as_vipr(document).encode())
    # A pipe may be standard output itself, where this line would end up inside the export.
    click.echo(printable(f"{output}: {described(verdict)}"), err=not output.is_file())
