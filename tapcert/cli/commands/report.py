"""`tapcert report`."""

import os
from pathlib import Path
from typing import Annotated

import click

from tapcert.api.verifying import read_certificate
from tapcert.cli.options.files import check_outputs
from tapcert.cli.options.instance import OwnFiles, checks_instance
from tapcert.cli.parsing.signature import Argument, Option
from tapcert.errors import InputError, printable
from tapcert.verifier.verdict import described


@checks_instance
def report(
    own: OwnFiles,
    source: Annotated[
        Path,
        Argument(
            metavar="CERTIFICATE_OR_DIR",
            readable=False,
            help="A certificate, or a folder that fuzz wrote.",
        ),
    ],
    output: Annotated[Path, Option("-o", "--output", metavar="PAGE", help="The page to write.")],
) -> None:
    """Write one HTML page that works offline.

    A false certificate gets a page that says so, and exit code 1.

    \b
    Examples:
      tapcert report network.cert.json -o network.html
      tapcert report network.cert.json -o network.html --instance network.json
      tapcert report tapcert-fuzz -o campaign.html
    """
    from tapcert.outputs.atomic import write_named

    is_folder = os.path.isdir(source)  # noqa: PTH112 - Path.is_dir raises for a name too long.
    if is_folder and own.network:
        raise InputError("--instance is for the page of a certificate, not for that of a folder")
    check_outputs([output], list(source.glob("*.json")) if is_folder else [source, *own.files])
    page, remark, exit_code = _of_folder(source) if is_folder else _of_certificate(source, own)
    write_named(output, page.encode())
    click.echo(printable(f"{output}: {remark}"))
    raise SystemExit(exit_code)


def _of_folder(folder: Path) -> tuple[str, str, int]:
    from tapcert.reports.campaign_page import campaign_page

    return campaign_page(folder.resolve().name, folder), "written", 0


def _of_certificate(file: Path, own: OwnFiles) -> tuple[str, str, int]:
    from tapcert.reports.certificate_page import certificate_page

    document, verdict = read_certificate(file, own.for_verifier)
    if verdict.exit_code == 2:
        raise InputError(printable(f"{file}: {verdict.reason}"))
    title = file.name.removesuffix(".gz").removesuffix(".cert.json")
    page = certificate_page(title, document, verdict, own.instance)
    return page, described(verdict), verdict.exit_code
